//! Diagnostics with their places and fixes, worked out while the text that they are about is at hand.

use di_description::{Description, Severity};

use crate::description::findings::{self, Finding};
use crate::files::Files;
use crate::fixes;
use crate::lsp::places::Place;

pub struct Problem {
    pub place: Place,
    pub is_error: bool,
    pub code: Option<String>,
    pub message: String,
    pub related: Vec<(Place, String)>,
    pub fixes: Vec<Fix>,
}

pub struct Fix {
    pub title: String,
    pub edits: Vec<(Place, String)>,
}

/// Of the lints, only those with a fix: whatever is being written is unused at first. They need every environment.
pub fn of(containers: &[&Description], files: &Files, is_whole: bool) -> Vec<Problem> {
    let is_shown = |it: &&Finding<'_>| !it.is_lint || (is_whole && !it.diagnostic.remedies.is_empty());
    let first = containers.first().map_or("", |it| &it.environment);
    findings::all(containers).iter().filter(is_shown).filter_map(|it| problem(it, first, files)).collect()
}

fn problem(
    Finding { diagnostic, environments, .. }: &Finding<'_>,
    first_environment: &str,
    files: &Files,
) -> Option<Problem> {
    let labels = diagnostic.labels.iter().filter_map(|label| Some((files.at_label(label)?, label.text.clone())));
    let mut related: Vec<(Place, String)> =
        labels.map(|((file, span), text)| (Place::of(&file, &span), text)).collect();
    // Nobody would see it in a dependency's source.
    let (place, label) = match related.iter().position(|(place, _)| place.path.starts_with(&files.root)) {
        Some(position) => related.remove(position),
        None => (start_of_script(files)?, String::new()),
    };
    for (_, text) in related.iter_mut().filter(|(_, text)| text.is_empty()) {
        text.push_str("see also");
    }

    let mut lines = vec![diagnostic.message.clone(), label];
    if !environments.contains(first_environment) {
        lines.push(format!("note: in the environment `{}`", Vec::from_iter(environments.iter().copied()).join("`, `")));
    }
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.helps.iter().map(|help| format!("help: {help}")));
    lines.retain(|line| !line.is_empty());

    let fixes = fixes::of(diagnostic, files).into_iter().map(|fix| Fix {
        title: fix.title,
        edits: fix.edits.into_iter().map(|(file, edit)| (Place::of(&file, &edit.span), edit.text)).collect(),
    });
    let (is_error, code) = (diagnostic.severity == Severity::Error, Some(diagnostic.code.clone()));
    Some(Problem { place, is_error, code, message: lines.join("\n"), related, fixes: fixes.collect() })
}

/// For a script that doesn't compile, or fails.
pub fn of_script(log: &str, files: &Files) -> Option<Problem> {
    const MOST_LINES: usize = 30;
    let lines: Vec<&str> = log
        .lines()
        .skip(log.lines().position(|line| line.starts_with("error")).unwrap_or(0))
        .take(MOST_LINES)
        .collect();
    let message = format!("the wiring can't be checked with this build script\n{}", lines.join("\n"));
    Some(Problem {
        place: start_of_script(files)?,
        is_error: true,
        code: None,
        message,
        related: Vec::new(),
        fixes: Vec::new(),
    })
}

fn start_of_script(files: &Files) -> Option<Place> {
    Some(Place { path: files.script.last()?.clone(), range: Default::default() })
}
