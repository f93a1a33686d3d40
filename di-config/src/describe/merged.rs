//! Merged values as YAML, each with a comment that says where it came from.

use std::fmt;

use di_source::{CollectVec, OriginExt, PushAll};

use super::yaml_text;
use crate::{Kind, Processed, Value};

/// One long value must not push every comment off the screen.
const WIDEST_ALIGNED: usize = 60;

impl fmt::Display for Processed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&merged(&self.name, &self.redacted()))
    }
}

impl fmt::Debug for Processed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn merged(name: &str, value: &Value) -> String {
    let mut lines = Vec::new();
    let head = Some(name).filter(|name| !name.is_empty()).map(|name| format!("{}:", yaml_text::text(name)));
    write(head, value, "", &mut lines);
    let widths = lines.iter().map(|(text, _)| text.chars().count());
    let width = widths.filter(|width| *width <= WIDEST_ALIGNED).max().unwrap_or(0);
    let lines = lines.into_iter().map(|(text, origin)| match origin {
        Some(origin) => format!("{text:width$}  # {origin}\n"),
        None => text + "\n",
    });
    lines.collect()
}

/// `head` is `key:` or `-`, or nothing at the top.
fn write(head: Option<String>, value: &Value, indent: &str, lines: &mut Vec<(String, Option<String>)>) {
    let parts: Vec<(String, &Value)> = match value.kind() {
        Kind::List(items) => items.iter().map(|item| ("-".to_owned(), item)).collect_vec(),
        Kind::Map(map) => {
            map.iter().map(|entry| (format!("{}:", yaml_text::text(entry.key())), entry.value())).collect_vec()
        }
        _ => Vec::new(),
    };
    if parts.is_empty() {
        let origin = value.origin();
        let origin =
            if value.is_default() { Some("default".to_owned()) } else { origin.is_known().then(|| origin.to_string()) };
        let head = head.map(|head| head + " ").unwrap_or_default();
        return lines.push((format!("{indent}{head}{}", yaml_text::inline(value)), origin));
    }
    let inner = if head.is_some() { format!("{indent}  ") } else { indent.to_owned() };
    let (first, is_item) = (lines.len(), head.as_deref() == Some("-"));
    lines.push_all(head.filter(|_| !is_item).map(|head| (format!("{indent}{head}"), None)));
    for (head, part) in parts {
        write(Some(head), part, &inner, lines);
    }
    if is_item {
        lines[first].0.replace_range(indent.len()..=indent.len(), "-");
    }
}
