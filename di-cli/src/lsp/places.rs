//! Places in files, as the protocol has them.

use std::path::PathBuf;

use gen_lsp_types as lsp;

use crate::files::canonical;
use crate::syntax::{File, Span, Text};

#[derive(Clone, PartialEq)]
pub struct Place {
    /// Canonical.
    pub path: PathBuf,
    pub range: lsp::Range,
}

impl Place {
    pub fn of(file: &File, span: &Span) -> Self {
        Self { path: file.path.clone(), range: range(&file.text, span) }
    }
}

pub fn range(text: &Text, span: &Span) -> lsp::Range {
    let position = |offset| {
        let (line, column) = text.position(offset);
        lsp::Position { line: line as u32, character: column as u32 }
    };
    lsp::Range { start: position(span.start), end: position(span.end) }
}

pub fn offset(text: &Text, position: lsp::Position) -> usize {
    text.offset(position.line as usize, position.character as usize)
}

/// `None` for what is no file, such as a new buffer without a name.
pub fn path(uri: &lsp::Uri) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file").map(canonical)
}
