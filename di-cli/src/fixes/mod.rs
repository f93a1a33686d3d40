//! Turns what would put a diagnostic right into edits of the files. `lint` and the language server share them.

mod additions;
mod replacements;

use std::sync::Arc;

use di_description::{Diagnostic, RemedyKind};
use di_source::codes::SYNTAX;

use crate::files::Files;
use crate::syntax::{Edit, File, Span};

pub struct Fix {
    pub title: String,
    /// Those of one file are in the order of their places, and don't overlap.
    pub edits: Vec<(Arc<File>, Edit)>,
}

impl Fix {
    fn within(file: &Arc<File>, title: String, mut edits: Vec<Edit>) -> Self {
        edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
        Self { title, edits: edits.into_iter().map(|edit| (Arc::clone(file), edit)).collect() }
    }
}

/// The likeliest first. No fix edits a file outside the workspace.
pub fn of(diagnostic: &Diagnostic, files: &Files) -> Vec<Fix> {
    let places: Vec<(Arc<File>, Span)> = diagnostic.labels.iter().filter_map(|label| files.at_label(label)).collect();
    let Some((file, span)) = places.first() else { return Vec::new() };
    let mut fixes = Vec::from_iter(quotes(file, span, diagnostic.code == SYNTAX));
    fixes.extend(replacements::of_option(file, span));
    for remedy in &diagnostic.remedies {
        match remedy.kind {
            RemedyKind::Replace => fixes.extend(replacements::of(remedy, file, span, files)),
            RemedyKind::Alias => fixes.extend(additions::alias(remedy, &places, files)),
            RemedyKind::Text | RemedyKind::Service | RemedyKind::Tagged => {
                fixes.extend(additions::argument(remedy, file, span))
            }
        }
    }
    fixes.retain(|fix| fix.edits.iter().all(|(file, _)| file.path.starts_with(&files.root)));
    fixes
}

/// A parser may notice a missing quote only some lines later, or at the start of the tag.
fn quotes(file: &Arc<File>, fault: &Span, is_syntax_error: bool) -> Option<Fix> {
    let slips = &file.outline().slips;
    let around = slips.iter().find(|slip| slip.span.start <= fault.start && fault.start <= slip.span.end);
    let line = file.text.position(fault.start).0;
    let earlier = slips.first().filter(|slip| is_syntax_error && file.text.position(slip.span.start).0 <= line);
    let slip = around.or(earlier)?;
    let title = if slip.edits.len() == 1 { "Add the missing quote" } else { "Put the text in quotes" };
    Some(Fix::within(file, title.to_owned(), slip.edits.clone()))
}
