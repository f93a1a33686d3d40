//! The one place where a diagnostic becomes text.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use crate::{Diagnostic, Origin, Severity, Source};

/// The renderer's time grows with the text that it gets, so a longer line is only named.
const LONGEST_LINE: usize = 4096;
/// Marks that are further apart get an excerpt each.
const LONGEST_EXCERPT: usize = 16 * LONGEST_LINE;

struct Excerpt<'a> {
    source: Source,
    /// The bytes of the whole lines from the first mark to the last.
    lines: Range<usize>,
    marks: Vec<(AnnotationKind, Range<usize>, &'a str)>,
}

pub fn render(diagnostic: &Diagnostic) -> String {
    let mut excerpts: Vec<Excerpt<'_>> = Vec::new();
    let mut unquoted = Vec::new();
    for (number, label) in diagnostic.labels().iter().enumerate() {
        let Some((source, range, line)) = quotable(label.origin()) else {
            let colon = if label.text().is_empty() { "" } else { ": " };
            unquoted.push(format!("at {}{colon}{}", label.origin(), label.text()));
            continue;
        };
        let kind = if number == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let mark = (kind, first_line(&source, range), label.text());
        let widened = |lines: &Range<usize>| lines.start.min(line.start)..lines.end.max(line.end);
        let is_near = |it: &Excerpt<'_>| {
            it.source.name() == source.name()
                && widened(&it.lines).len() <= LONGEST_EXCERPT
                && it.source.text() == source.text()
                && !is_withheld(&source, &widened(&it.lines))
        };
        match excerpts.iter_mut().find(|excerpt| is_near(excerpt)) {
            Some(excerpt) => {
                excerpt.lines = widened(&excerpt.lines);
                excerpt.marks.push(mark);
            }
            None => excerpts.push(Excerpt { source, lines: line, marks: vec![mark] }),
        }
    }

    let level = match diagnostic.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let report = Group::with_title(level.primary_title(diagnostic.message()).id(diagnostic.code()))
        .elements(excerpts.iter().map(Excerpt::snippet))
        .elements(unquoted.iter().chain(diagnostic.notes()).map(|note| Level::NOTE.message(note)))
        .elements(diagnostic.helps().iter().map(|help| Level::HELP.message(help)));
    Renderer::plain().render(&[report])
}

impl Excerpt<'_> {
    fn snippet(&self) -> Snippet<'_, Annotation<'_>> {
        let start = self.lines.start;
        let marks = self.marks.iter().map(|(kind, range, text)| {
            kind.span(range.start - start..range.end - start).label(Some(*text).filter(|text| !text.is_empty()))
        });
        Snippet::source(&self.source.text()[self.lines.clone()])
            .line_start(self.source.line(start))
            .path(self.source.name())
            .annotations(marks)
    }
}

/// The source, the range and the line to quote for a place.
fn quotable(origin: &Origin) -> Option<(Source, Range<usize>, Range<usize>)> {
    let (source, range) = origin.snippet()?;
    // The end of the file is shown on its last line, and not on the empty one after it.
    let line = source.line_range(source.line(range.start.min(source.text().len().saturating_sub(1))))?;
    (line.len() <= LONGEST_LINE && !is_withheld(&source, &line)).then_some((source, range, line))
}

fn is_withheld(source: &Source, lines: &Range<usize>) -> bool {
    source.withholds_any(source.line(lines.start)..=source.line(lines.end.saturating_sub(1).max(lines.start)))
}

/// A block of many lines is marked by its first, which keeps the message short.
fn first_line(source: &Source, range: Range<usize>) -> Range<usize> {
    let line = source.text()[range.clone()].lines().next().unwrap_or_default();
    range.start..range.start + line.trim_end().len()
}
