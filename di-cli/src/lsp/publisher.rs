//! Tells the editor each file's diagnostics, whenever they or the file have changed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use gen_lsp_types as lsp;
use serde_json::json;

use super::client::Client;
use super::documents::Documents;
use super::projects::Project;
use super::survey::Problem;

#[derive(Default)]
pub struct Publisher {
    /// By file, the version and the diagnostics that the editor has.
    sent: BTreeMap<PathBuf, (Option<i32>, Vec<lsp::Diagnostic>)>,
}

impl Publisher {
    /// An editor expects to be told anew of a file that it opens.
    pub fn forget(&mut self, path: &Path) {
        if let Some((version, _)) = self.sent.get_mut(path) {
            *version = None;
        }
    }

    /// Publishes what `fresh` has just found. Other packages may have found more in the same files.
    pub fn publish(&mut self, fresh: &Project, all: &[Project], documents: &Documents, client: &Client) {
        let mut by_file: BTreeMap<&Path, Vec<lsp::Diagnostic>> = BTreeMap::new();
        for problem in all.iter().flat_map(|project| project.survey.problems.iter()) {
            let (known, new) = (by_file.entry(&problem.place.path).or_default(), diagnostic(problem, documents));
            if !known.contains(&new) {
                known.push(new);
            }
        }
        let open = documents.files().filter(|file| fresh.survey.files.has(&file.path)).map(|file| &file.path);
        let paths: Vec<PathBuf> =
            self.sent.keys().chain(open).cloned().chain(by_file.keys().map(PathBuf::from)).collect();
        for path in paths {
            // The file's own package will publish once it has caught up with this version.
            let is_behind = |it: &Project| !std::ptr::eq(it, fresh) && !it.is_settled() && it.survey.files.has(&path);
            let version = documents.get(&path).map(|document| document.version);
            let now = (version, by_file.get(path.as_path()).cloned().unwrap_or_default());
            if self.sent.get(&path) != Some(&now)
                && !all.iter().any(is_behind)
                && let Some(uri) = documents.uri(&path)
            {
                let parameters = lsp::PublishDiagnosticsParams { uri, version, diagnostics: now.1.clone() };
                client.notify("textDocument/publishDiagnostics", parameters);
                self.sent.insert(path, now);
            }
        }
    }
}

pub fn diagnostic(problem: &Problem, documents: &Documents) -> lsp::Diagnostic {
    let related = problem.related.iter().filter_map(|(place, message)| {
        Some(lsp::DiagnosticRelatedInformation { location: documents.location(place)?, message: message.clone() })
    });
    let fixes: Vec<_> =
        problem.fixes.iter().map(|fix| json!({ "title": fix.title, "edit": documents.edit(&fix.edits) })).collect();
    lsp::Diagnostic {
        range: problem.place.range,
        severity: Some(if problem.is_error {
            lsp::DiagnosticSeverity::Error
        } else {
            lsp::DiagnosticSeverity::Warning
        }),
        code: problem.code.clone().map(lsp::Code::String),
        source: Some("di".to_owned()),
        message: lsp::Message::String(problem.message.clone()),
        related_information: Some(related.collect()),
        data: (!fixes.is_empty()).then(|| json!({ "fixes": fixes })),
        ..Default::default()
    }
}
