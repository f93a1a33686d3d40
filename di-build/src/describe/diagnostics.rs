//! An error or a warning, as data and as text.

use di_config::__private::Object;
use di_config::{Diagnostic, Label, Severity};

use super::list;
use super::secrets::Secrets;

pub fn describe(diagnostic: &Diagnostic, secrets: &Secrets) -> Object {
    let hidden = |texts: &[String]| list(texts.iter().map(|text| secrets.hide_in_message(text)));
    Object::default()
        .with("severity", if diagnostic.severity() == Severity::Error { "error" } else { "warning" })
        .with("code", diagnostic.code())
        .with("message", secrets.hide_in_message(diagnostic.message()))
        .with("labels", list(diagnostic.labels().iter().filter_map(|it| label(it, secrets))))
        .with("notes", hidden(diagnostic.notes()))
        .with("helps", hidden(diagnostic.helps()))
        .with("rendered", secrets.hide_in_message(&diagnostic.to_string()))
}

fn label(label: &Label, secrets: &Secrets) -> Option<Object> {
    let origin = label.origin();
    let (line, column) = origin.position()?;
    let marked = origin.text().and_then(|text| text.lines().next()).unwrap_or_default();
    let described = Object::default()
        .with("file", origin.file()?)
        .with("line", line)
        .with("column", column)
        .with("end_column", column + marked.trim_end().chars().count())
        .with("text", secrets.hide_in_message(label.text()));
    Some(described)
}
