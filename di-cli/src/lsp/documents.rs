//! The files that the editor has open, and how it names files.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types as lsp;
use lsp::TextDocumentContentChangeEvent as Change;

use super::places::{self, Place};
use crate::files::canonical;
use crate::syntax::File;

pub struct Document {
    uri: lsp::Uri,
    pub version: i32,
    pub file: Arc<File>,
}

#[derive(Default)]
pub struct Documents {
    open: BTreeMap<PathBuf, Document>,
    /// Each folder of the editor: canonical, and as it spells that.
    roots: Vec<(PathBuf, PathBuf)>,
}

impl Documents {
    pub fn add_root(&mut self, root: &Path) {
        self.roots.push((canonical(root), root.to_owned()));
    }

    pub fn roots(&self) -> impl Iterator<Item = &Path> {
        self.roots.iter().map(|(root, _)| root.as_path())
    }

    pub fn open(&mut self, lsp::TextDocumentItem { uri, version, text, .. }: lsp::TextDocumentItem) -> Option<PathBuf> {
        let path = places::path(&uri)?;
        self.open.insert(path.clone(), Document { uri, version, file: Arc::new(File::new(path.clone(), text)) });
        Some(path)
    }

    pub fn change(
        &mut self,
        lsp::DidChangeTextDocumentParams { text_document, content_changes }: lsp::DidChangeTextDocumentParams,
    ) {
        let path = places::path(&text_document.text_document_identifier.uri);
        let Some(document) = path.and_then(|path| self.open.get_mut(&path)) else { return };
        for change in content_changes {
            let old = &document.file.text;
            let text = match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => whole.text,
                Change::TextDocumentContentChangePartial(part) => {
                    let (start, end) = (places::offset(old, part.range.start), places::offset(old, part.range.end));
                    [&old[..start], &part.text, &old[end.max(start)..]].concat()
                }
            };
            document.file = Arc::new(File::new(document.file.path.clone(), text));
        }
        document.version = text_document.version;
    }

    pub fn close(&mut self, path: &Path) {
        self.open.remove(path);
    }

    pub fn get(&self, path: &Path) -> Option<&Document> {
        self.open.get(path)
    }

    pub fn files(&self) -> impl Iterator<Item = &Arc<File>> {
        self.open.values().map(|document| &document.file)
    }

    /// Through any link by which the editor knows the file, or else it would open that a second time.
    pub fn uri(&self, path: &Path) -> Option<lsp::Uri> {
        if let Some(document) = self.open.get(path) {
            return Some(document.uri.clone());
        }
        let spelt = self.roots.iter().find_map(|(root, spelt)| Some(spelt.join(path.strip_prefix(root).ok()?)));
        lsp::Uri::from_file_path(spelt.as_deref().unwrap_or(path)).ok()
    }

    pub fn location(&self, place: &Place) -> Option<lsp::Location> {
        Some(lsp::Location { uri: self.uri(&place.path)?, range: place.range })
    }

    /// Each edit is a place with its new text.
    pub fn edit(&self, edits: &[(Place, String)]) -> lsp::WorkspaceEdit {
        let mut changes: HashMap<lsp::Uri, Vec<lsp::TextEdit>> = HashMap::new();
        for (place, text) in edits {
            if let Some(uri) = self.uri(&place.path) {
                changes.entry(uri).or_default().push(lsp::TextEdit { range: place.range, new_text: text.clone() });
            }
        }
        lsp::WorkspaceEdit { changes: Some(changes), ..Default::default() }
    }
}
