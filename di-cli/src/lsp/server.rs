//! Takes the editor's messages and the surveyors' news, one at a time.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;

use crossbeam_channel::{Receiver, select};
use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::from_value;

use super::answers::{self, Needs, Refusal};
use super::client::Client;
use super::documents::Documents;
use super::places;
use super::projects::{Project, Projects};
use super::publisher::Publisher;
use super::survey::{Choices, News};
use crate::syntax::File;

pub struct Server {
    client: Client,
    documents: Documents,
    projects: Projects,
    publisher: Publisher,
    news: Receiver<(usize, News)>,
    /// The requests that wait for a survey.
    held: Vec<Request>,
    is_shut_down: bool,
}

impl Server {
    pub fn new(client: Client, choices: Choices) -> Self {
        let (sender, news) = crossbeam_channel::unbounded();
        let (documents, projects) = (Documents::default(), Projects::new(choices, sender));
        let mut server = Self {
            client,
            documents,
            projects,
            publisher: Publisher::default(),
            news,
            held: Vec::new(),
            is_shut_down: false,
        };
        server.client.roots.clone().iter().for_each(|root| server.documents.add_root(root));
        server.start_in_roots(false);
        server
    }

    /// Returns whether the editor has asked for a shutdown before the end.
    pub fn serve(mut self, messages: &Receiver<Message>) -> bool {
        loop {
            select! {
                recv(messages) -> message => match message {
                    Ok(Message::Request(request)) => self.take_request(request),
                    Ok(Message::Notification(note)) if note.method != "exit" => {
                        if let Err(error) = self.take_notification(note) {
                            self.client.log(format!("cannot read a notification: {error}"));
                        }
                    }
                    Ok(Message::Response(_)) => {}
                    Ok(Message::Notification(_)) | Err(_) => return self.is_shut_down,
                },
                recv(self.news) -> news => news.into_iter().for_each(|(number, news)| self.take_news(number, news)),
            }
        }
    }

    fn refuse(&self, id: RequestId, code: ErrorCode, message: &str) {
        self.client.send(Response::new_err(id, code as i32, message.to_owned()));
    }

    fn take_request(&mut self, request: Request) {
        match request.method.as_str() {
            _ if self.is_shut_down => {
                return self.refuse(request.id, ErrorCode::InvalidRequest, "the server is shut down");
            }
            "shutdown" => {
                self.release(|_| true, ErrorCode::RequestCanceled, "the server is shutting down");
                self.is_shut_down = true;
                return self.client.send(Response::new_ok(request.id, ()));
            }
            "workspace/symbol" => self.start_in_roots(true),
            // A file that isn't open may have changed a moment ago.
            "textDocument/rename" => self.projects.tell_all(&self.documents),
            _ => {}
        }
        if let Some(path) = subject(&request).filter(|path| self.documents.get(path).is_none()) {
            self.start_for_file(&path);
        }
        self.answer_or_hold(request);
    }

    fn answer_or_hold(&mut self, request: Request) {
        let open = |path: &PathBuf| Some(Arc::clone(&self.documents.get(path)?.file));
        let file = subject(&request).and_then(|path| open(&path).or_else(|| File::read(&path).map(Arc::new)));
        let project = file.as_ref().and_then(|file| self.projects.owner(file));
        let must_wait = match (answers::needs(&request, file.as_deref()), &file) {
            (Needs::Nothing, _) => false,
            (_, None) => !self.projects.all.iter().all(Project::is_ready),
            (Needs::AnySurvey, Some(file)) => self.projects.awaits_owner(file),
            (Needs::CurrentSurvey, Some(file)) => {
                self.projects.awaits_owner(file) || project.is_some_and(|it| !it.is_settled())
            }
        };
        if must_wait {
            return self.held.push(request);
        }
        let Request { id, method, params } = request;
        let asked = answers::Asked {
            client: &self.client,
            documents: &self.documents,
            projects: &self.projects.all,
            project,
            file,
        };
        // A fault in one answer must not take the diagnostics and all later answers with it.
        match catch_unwind(AssertUnwindSafe(|| asked.answer(&method, params))) {
            Ok(Ok(result)) => self.client.send(Response::new_ok(id, result)),
            Ok(Err(Refusal { code, message })) => self.refuse(id, code, &message),
            Err(_) => self.refuse(id, ErrorCode::InternalError, "this is a bug in `cargo di`; its log has the details"),
        }
    }

    /// Refuses some of the held requests.
    fn release(&mut self, is_meant: impl Fn(&Request) -> bool, code: ErrorCode, message: &str) {
        for request in self.held.extract_if(.., |request| is_meant(request)).collect::<Vec<_>>() {
            self.refuse(request.id, code, message);
        }
    }

    fn take_notification(&mut self, Notification { method, mut params }: Notification) -> serde_json::Result<()> {
        let path = from_value(params["textDocument"]["uri"].clone()).ok().and_then(|uri| places::path(&uri));
        match method.as_str() {
            "$/cancelRequest" => {
                let id: RequestId = from_value(params["id"].clone())?;
                self.release(|request| request.id == id, ErrorCode::RequestCanceled, "it was cancelled");
                return Ok(());
            }
            "textDocument/didOpen" => {
                if let Some(path) =
                    self.documents.open(from_value::<lsp::DidOpenTextDocumentParams>(params)?.text_document)
                {
                    self.publisher.forget(&path);
                    self.start_for_file(&path);
                }
            }
            "textDocument/didChange" => {
                self.documents.change(from_value(params)?);
                // Their positions are of the old text.
                let is_outdated = |request: &Request| {
                    path.is_some() && subject(request) == path && request.method != "textDocument/documentSymbol"
                };
                self.release(is_outdated, ErrorCode::ContentModified, "the file has changed");
            }
            "textDocument/didClose" => path.iter().for_each(|path| self.documents.close(path)),
            // A package may have got a container since the files were opened.
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                let open: Vec<PathBuf> = self.documents.files().map(|file| file.path.clone()).collect();
                open.iter().for_each(|path| self.start_for_file(path));
            }
            "workspace/didChangeWorkspaceFolders" => {
                let added: Vec<lsp::WorkspaceFolder> =
                    from_value(params.pointer_mut("/event/added").map(|it| it.take()).unwrap_or_default())?;
                added
                    .iter()
                    .filter_map(|it| it.uri.to_file_path().ok())
                    .for_each(|root| self.documents.add_root(&root));
                self.start_in_roots(false);
            }
            _ => return Ok(()),
        }
        self.projects.tell_all(&self.documents);
        Ok(())
    }

    fn start_for_file(&mut self, path: &std::path::Path) {
        if let Err(error) = self.projects.start_for_file(path, &self.documents) {
            self.client.log(error);
        }
    }

    fn start_in_roots(&mut self, wants_all: bool) {
        for root in self.documents.roots() {
            if let Err(error) = self.projects.start_in_folder(root, wants_all, &self.documents) {
                self.client.show(lsp::MessageType::Warning, format!("`cargo di` can't read the workspace.\n{error}"));
            }
        }
    }

    fn take_news(&mut self, number: usize, news: News) {
        let project = &mut self.projects.all[number];
        let name = &project.package.name;
        match news {
            _ if self.is_shut_down => {}
            News::Compiling(has_begun) => {
                let title = has_begun.then(|| format!("Compiling the build script of {name}"));
                self.client.progress(&format!("di-script-{number}"), title);
            }
            News::Trouble(text) => {
                self.client.show(lsp::MessageType::Warning, format!("The wiring of `{name}` can't be checked.\n{text}"))
            }
            News::Surveyed(survey) => {
                if project.accept(*survey) {
                    self.publisher.publish(
                        &self.projects.all[number],
                        &self.projects.all,
                        &self.documents,
                        &self.client,
                    );
                }
                std::mem::take(&mut self.held).into_iter().for_each(|request| self.answer_or_hold(request));
            }
        }
    }
}

/// The file that a request is about.
fn subject(request: &Request) -> Option<PathBuf> {
    places::path(&lsp::Uri::parse(request.params["textDocument"]["uri"].as_str()?).ok()?)
}
