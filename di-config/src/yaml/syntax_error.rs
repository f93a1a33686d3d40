//! Explains a YAML syntax error, with the traps that service files set.

use granit_parser::{ErrorKind, ScanError};

use crate::{Diagnostic, Source, codes, limits};

pub fn explain(source: &Source, error: &ScanError) -> Diagnostic {
    let at = error.marker().byte_offset().unwrap_or(0).min(source.text().len());
    let rest = source.text().get(at..).unwrap_or_default();
    let word = rest.split([',', ']', '}', '\r', '\n']).next().unwrap_or_default();
    let word = word.split(" #").next().unwrap_or_default().trim_end();
    let invalid = |message: String, length: usize| {
        Diagnostic::error(codes::SYNTAX, message).at(&source.origin(at..at + length), "")
    };
    match error.kind() {
        ErrorKind::TabNotAllowed | ErrorKind::TabInBlockIndentation | ErrorKind::TabInIndentation => {
            invalid("YAML does not allow a tab as indentation".to_owned(), 1).help("indent with spaces")
        }
        ErrorKind::RecursionLimitExceeded => limits::too_deep(&source.origin(at..at + 1)),
        ErrorKind::UnknownAnchor => invalid(format!("`{word}` names no anchor"), word.len())
            .help(format!("define the anchor above with `&`, or put the text in quotes: '{word}'")),
        _ if word.starts_with(['@', '%', '`']) => {
            invalid(format!("in YAML, a value that starts with `{}` needs quotes", &word[..1]), word.len())
                .help(format!("write it in quotes: '{}'", word.replace('\'', "''")))
        }
        _ => invalid(format!("invalid YAML: {}", error.info()), 1).help(match value_with_colon(source.text(), at) {
            Some(value) => format!("if this is one text, write it in quotes: '{}'", value.replace('\'', "''")),
            None => {
                "check the indentation and brackets, and put text that has `: `, `#`, `,` or brackets in quotes".into()
            }
        }),
    }
}

/// The unquoted value of a line whose second `: ` is at fault, as in `signature: fn(port: u16)`.
fn value_with_colon(text: &str, at: usize) -> Option<&str> {
    let (before, rest) = text.split_at_checked(at).filter(|(_, rest)| rest.starts_with(": "))?;
    let (_, head) = before.rsplit('\n').next()?.split_once(": ")?;
    let value = text[at - head.len()..at + rest.lines().next()?.len()].split(" #").next()?.trim();
    (!value.starts_with(['{', '[', '\'', '"'])).then_some(value)
}
