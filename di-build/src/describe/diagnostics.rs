//! An error or a warning, as data and as text.

use di_description::{Diagnostic, Label, Remedy, RemedyKind, Severity};
use di_source::{CollectVec, DiagnosticExt, Given};

use crate::model::secrets::Secrets;

pub fn all(diagnostics: &[di_source::Diagnostic], secrets: &Secrets) -> Vec<Diagnostic> {
    let mut described = Vec::new();
    for diagnostic in diagnostics {
        described.push(one(diagnostic, secrets));
    }
    described
}

pub fn one(diagnostic: &di_source::Diagnostic, secrets: &Secrets) -> Diagnostic {
    let hidden = |texts: &[String]| texts.iter().map(|text| secrets.hide_in_message(text)).collect_vec();
    let mut labels = Vec::new();
    for label in diagnostic.labels() {
        if let Some(label) = placed_label(label, secrets) {
            labels.push(label);
        }
    }
    let is_error = diagnostic.severity() == di_source::Severity::Error;
    Diagnostic {
        severity: if is_error { Severity::Error } else { Severity::Warning },
        code: diagnostic.code().to_owned(),
        message: secrets.hide_in_message(diagnostic.message()),
        labels,
        notes: hidden(diagnostic.notes()),
        helps: hidden(diagnostic.helps()),
        rendered: secrets.hide_in_message(&diagnostic.to_string()),
        remedies: diagnostic.remedies().iter().filter_map(|it| remedy(it, secrets)).collect_vec(),
    }
}

/// `None` for one that has a secret.
fn remedy(remedy: &di_source::Remedy, secrets: &Secrets) -> Option<Remedy> {
    let (kind, subject, text, position) = match remedy {
        di_source::Remedy::Replace { wrong, right } => (RemedyKind::Replace, wrong, right, 0),
        di_source::Remedy::Alias { id, target } => (RemedyKind::Alias, id, target, 0),
        di_source::Remedy::Argument { name, position, value } => match value {
            Given::Text(text) => (RemedyKind::Text, name, text, *position),
            Given::Service(id) => (RemedyKind::Service, name, id, *position),
            Given::Tagged(tag) => (RemedyKind::Tagged, name, tag, *position),
        },
    };
    let is_harmless = secrets.hide_in_message(subject) == *subject && secrets.hide_in_message(text) == *text;
    is_harmless.then(|| Remedy { kind, subject: subject.clone(), text: text.clone(), position })
}

/// `None` for a label that points at no line of a file.
fn placed_label(label: &di_source::Label, secrets: &Secrets) -> Option<Label> {
    let origin = label.origin();
    let (line, column) = origin.position()?;
    let marked = origin.text().and_then(|text| text.lines().next()).unwrap_or_default();
    Some(Label {
        file: origin.file()?.to_owned(),
        line,
        column,
        end_column: column + marked.trim_end().chars().count(),
        text: secrets.hide_in_message(label.text()),
    })
}
