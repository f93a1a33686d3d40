//! Explains a YAML syntax error, with the traps that service files set.

use granit_parser::{ErrorKind, ScanError};

use crate::{Diagnostic, Source, codes};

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
        ErrorKind::UnknownAnchor => invalid(format!("`{word}` names no anchor"), word.len())
            .help(format!("define the anchor above with `&`, or put the text in quotes: '{word}'")),
        _ if word.starts_with(['@', '%', '`']) => {
            invalid(format!("in YAML, a value that starts with `{}` needs quotes", &word[..1]), word.len())
                .help(format!("write it in quotes: '{}'", word.replace('\'', "''")))
        }
        _ => invalid(format!("invalid YAML: {}", error.info()), 1)
            .help("check the indentation and brackets, and put text that has `: `, `#`, `,` or brackets in quotes"),
    }
}
