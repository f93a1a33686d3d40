//! One answer for each kind of request.

mod bundle_source;
mod completion;
mod definition;
mod hover;
mod meaning;
mod references;
mod rename;
mod schema;
mod symbols;
mod view;
mod wiring;

use std::sync::Arc;

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Request};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use view::View;

use super::client::Client;
use super::documents::Documents;
use super::places::{self, Place};
use super::projects::Project;
use super::publisher;
use super::survey::Problem;
use crate::syntax::{File, Language};

/// What a request must wait for.
pub enum Needs {
    Nothing,
    AnySurvey,
    CurrentSurvey,
}

pub struct Refusal {
    pub code: ErrorCode,
    pub message: String,
}

pub fn needs(request: &Request, file: Option<&File>) -> Needs {
    // An editor waits for all its servers, so rust-analyzer's answers must not wait for a build script.
    let is_in_plain_rust = file.is_some_and(|file| {
        let position = serde_json::from_value(request.params["position"].clone()).ok();
        let line = position.map(|it: lsp::Position| {
            file.text.offset(it.line as usize, 0)..file.text.offset(it.line as usize, usize::MAX)
        });
        let is_on_line =
            |span: &crate::syntax::Span| line.as_ref().is_none_or(|it| span.start <= it.end && it.start <= span.end);
        file.language == Language::Rust && !file.outline().mentions.iter().any(|it| is_on_line(&it.span))
    });
    match request.method.as_str() {
        "workspace/symbol" | "textDocument/references" => Needs::AnySurvey,
        "textDocument/codeAction"
            if file.is_some_and(|it| it.language == Language::Rust && it.outline().definitions.is_empty()) =>
        {
            Needs::Nothing
        }
        "textDocument/codeAction" => Needs::CurrentSurvey,
        _ if is_in_plain_rust || file.is_none() => Needs::Nothing,
        "textDocument/rename" => Needs::CurrentSurvey,
        "textDocument/completion"
        | "textDocument/hover"
        | "textDocument/definition"
        | "textDocument/prepareRename"
        | "textDocument/documentSymbol" => Needs::AnySurvey,
        _ => Needs::Nothing,
    }
}

pub struct Asked<'a> {
    pub client: &'a Client,
    pub documents: &'a Documents,
    pub projects: &'a [Project],
    /// The one that has the file.
    pub project: Option<&'a Project>,
    pub file: Option<Arc<File>>,
}

impl Asked<'_> {
    pub fn answer(&self, method: &str, parameters: Value) -> Result<Value, Refusal> {
        let view = self.project.zip(self.file.clone()).map(|(project, file)| View::new(project, self.documents, file));
        let view = view.as_ref();
        let cursor = || {
            let position = read::<lsp::TextDocumentPositionParams>(&parameters)?.position;
            Ok(view.map(|view| (view, places::offset(&view.file.text, position))))
        };
        match method {
            "textDocument/completion" => write(cursor()?.and_then(|(view, at)| completion::at(view, at))),
            "textDocument/hover" => write(cursor()?.and_then(|(view, at)| hover::at(view, at))),
            "textDocument/definition" => {
                write(cursor()?.and_then(|(view, at)| self.locations(&definition::at(view, at))))
            }
            "textDocument/references" => {
                let has_declarations = parameters["context"]["includeDeclaration"] != false;
                write(cursor()?.and_then(|(view, at)| self.locations(&references::at(view, at, has_declarations))))
            }
            "textDocument/prepareRename" => write(cursor()?.map(|(view, at)| rename::prepare(view, at)).transpose()?),
            "textDocument/rename" => {
                let name = read::<lsp::RenameParams>(&parameters)?.new_name;
                let renamed = cursor()?.map(|(view, at)| rename::to(view, at, &name)).transpose()?.flatten();
                write(renamed.map(|renamed| renamed.announced(self.client, self.documents)))
            }
            "textDocument/codeAction" => write(self.actions(&read(&parameters)?)),
            "textDocument/documentSymbol" => {
                let is_tree = self.client.can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
                match view {
                    Some(view) if !is_tree => write(symbols::of_file_as_list(view, self.documents)),
                    _ => write(view.map(symbols::of_file)),
                }
            }
            "workspace/symbol" => write(symbols::of_all(
                self.projects,
                self.documents,
                &read::<lsp::WorkspaceSymbolParams>(&parameters)?.query,
            )),
            _ => Err(Refusal { code: ErrorCode::MethodNotFound, message: format!("there is no method `{method}`") }),
        }
    }

    fn locations(&self, places: &[Place]) -> Option<Vec<lsp::Location>> {
        (!places.is_empty()).then(|| places.iter().filter_map(|place| self.documents.location(place)).collect())
    }

    /// The fixes of the problems on these lines.
    fn actions(&self, lsp::CodeActionParams { range, context, .. }: &lsp::CodeActionParams) -> Vec<lsp::CodeAction> {
        let is_wanted = context.only.as_ref().is_none_or(|kinds| kinds.contains(&lsp::CodeActionKind::QuickFix));
        let Some((project, file)) = self.project.filter(|it| is_wanted && it.is_settled()).zip(self.file.as_ref())
        else {
            return Vec::new();
        };
        let is_here = |place: &Place| {
            place.path == file.path
                && place.range.start.line <= range.end.line
                && range.start.line <= place.range.end.line
        };
        let mut actions = Vec::new();
        // A parser may notice a missing quote only some lines later.
        let is_fixed_here =
            |it: &Problem| it.fixes.iter().any(|fix| matches!(&fix.edits[..], [(only, _)] if is_here(only)));
        for problem in project.survey.problems.iter().filter(|it| is_here(&it.place) || is_fixed_here(it)) {
            actions.extend(problem.fixes.iter().map(|fix| lsp::CodeAction {
                title: fix.title.clone(),
                kind: Some(lsp::CodeActionKind::QuickFix),
                diagnostics: Some(vec![publisher::diagnostic(problem, self.documents)]),
                is_preferred: Some(problem.fixes.len() == 1),
                edit: Some(self.documents.edit(&fix.edits)),
                ..Default::default()
            }));
        }
        actions
    }
}

/// Whether a name has the letters that were typed, in that order.
fn has_letters(name: &str, typed: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    typed.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|it| it == wanted))
}

fn read<T: DeserializeOwned>(parameters: &Value) -> Result<T, Refusal> {
    T::deserialize(parameters).map_err(|error| Refusal { code: ErrorCode::InvalidParams, message: error.to_string() })
}

fn write(answer: impl Serialize) -> Result<Value, Refusal> {
    serde_json::to_value(answer).map_err(|error| Refusal { code: ErrorCode::InternalError, message: error.to_string() })
}
