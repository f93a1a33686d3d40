//! The one place where a diagnostic becomes text.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::{Diagnostic, Severity, Source};

struct Excerpt<'a> {
    source: Source,
    marks: Vec<(AnnotationKind, Range<usize>, &'a str)>,
}

pub fn render(diagnostic: &Diagnostic) -> String {
    let mut excerpts: Vec<Excerpt<'_>> = Vec::new();
    let mut unquoted = Vec::new();
    for (number, label) in diagnostic.labels().iter().enumerate() {
        let Some((source, range)) = label.origin().snippet() else {
            unquoted.push(format!("at {}: {}", label.origin(), label.text()));
            continue;
        };
        let kind = if number == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let mark = (kind, first_line(&source, range), label.text());
        match excerpts.iter_mut().find(|excerpt| excerpt.source.name() == source.name()) {
            Some(excerpt) => excerpt.marks.push(mark),
            None => excerpts.push(Excerpt { source, marks: vec![mark] }),
        }
    }

    let level = match diagnostic.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let report = Group::with_title(level.primary_title(diagnostic.message()).id(diagnostic.code()))
        .elements(excerpts.iter().map(|excerpt| {
            let marks = excerpt
                .marks
                .iter()
                .map(|(kind, range, text)| kind.span(range.clone()).label(Some(*text).filter(|text| !text.is_empty())));
            Snippet::source(excerpt.source.text()).path(excerpt.source.name()).annotations(marks)
        }))
        .elements(unquoted.iter().chain(diagnostic.notes()).map(|note| Level::NOTE.message(note)))
        .elements(diagnostic.helps().iter().map(|help| Level::HELP.message(help)));
    Renderer::plain().render(&[report])
}

/// A block of many lines is marked by its first, which keeps the message short.
fn first_line(source: &Source, range: Range<usize>) -> Range<usize> {
    let line = source.text()[range.clone()].lines().next().unwrap_or_default();
    range.start..range.start + line.trim_end().len()
}
