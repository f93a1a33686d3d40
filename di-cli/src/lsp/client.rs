//! The editor at the other end: what it can do, and how it is told things.

use std::path::PathBuf;

use crossbeam_channel::Sender;
use gen_lsp_types as lsp;
use lsp_server::{Connection, Message, Notification, ProtocolError, Request, Response};
use serde::Serialize;
use serde_json::{Value, json};

pub struct Client {
    sender: Sender<Message>,
    /// The folders that it has open, as it spells them.
    pub roots: Vec<PathBuf>,
    capabilities: Value,
}

impl Client {
    pub fn greet(connection: &Connection) -> Result<Self, ProtocolError> {
        let (id, mut greeting) = connection.initialize_start()?;
        let folders = greeting["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let uris = folders.chain([&greeting["rootUri"]]).filter_map(|uri| lsp::Uri::parse(uri.as_str()?).ok());
        let mut roots: Vec<PathBuf> = uris.filter_map(|uri| uri.to_file_path().ok()).collect();
        roots.sort();
        roots.dedup();
        let about = json!({ "name": "cargo di", "version": env!("CARGO_PKG_VERSION") });
        // Some clients never say that they are initialized, so nothing waits for that.
        let client = Self { sender: connection.sender.clone(), roots, capabilities: greeting["capabilities"].take() };
        client.send(Response::new_ok(id, json!({ "capabilities": capabilities(), "serverInfo": about })));
        Ok(client)
    }

    /// Whether it has declared the capability at this path, such as `/window/workDoneProgress`.
    pub fn can(&self, path: &str) -> bool {
        self.capabilities.pointer(path).is_some_and(|value| !matches!(value, Value::Null | Value::Bool(false)))
    }

    /// If the editor has gone, the server learns that from the other direction.
    pub fn send(&self, message: impl Into<Message>) {
        _ = self.sender.send(message.into());
    }

    pub fn notify(&self, method: &str, parameters: impl Serialize) {
        self.send(Notification::new(method.to_owned(), parameters));
    }

    pub fn show(&self, kind: lsp::MessageType, message: String) {
        self.notify("window/showMessage", lsp::ShowMessageParams { kind, message });
    }

    pub fn log(&self, message: String) {
        self.notify("window/logMessage", lsp::LogMessageParams { kind: lsp::MessageType::Warning, message });
    }

    /// Begins a task with this title, or without one ends it.
    pub fn progress(&self, token: &str, title: Option<String>) {
        if !self.can("/window/workDoneProgress") {
            return;
        }
        if title.is_some() {
            self.send(Request::new(
                token.to_owned().into(),
                "window/workDoneProgress/create".to_owned(),
                json!({ "token": token }),
            ));
        }
        let value = title.map_or_else(|| json!({ "kind": "end" }), |title| json!({ "kind": "begin", "title": title }));
        self.notify("$/progress", json!({ "token": token, "value": value }));
    }
}

fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::Incremental, "save": true },
        "completionProvider": { "triggerCharacters": ["@", "%", "$", ":", "!", "<", "(", ".", "\"", "'", "/"] },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "codeActionProvider": { "codeActionKinds": [lsp::CodeActionKind::QuickFix] },
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
    })
}
