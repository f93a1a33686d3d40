//! Catches what is valid YAML, but silently means something other than what it looks like.

use std::ops::Range;

use crate::diagnostic::is_sign;
use crate::{Diagnostic, Kind, Origin, Source, Value, codes};

/// `&dyn Trait` is an anchor, which is dropped. `scalar` is the place of an unquoted value or key that has one.
pub fn borrow_as_anchor(source: &Source, scalar: Range<usize>) -> Option<Diagnostic> {
    let before = source.text().get(..scalar.start)?.trim_end();
    let word = before.rsplit(|c: char| c.is_whitespace() || "[{,".contains(c)).next()?;
    let (start, name) = (before.len() - word.len(), word.strip_prefix('&')?);
    let is_rust = matches!(name, "dyn" | "mut" | "str") || name.starts_with('\'') || name.contains("::");
    if !is_rust {
        return None;
    }
    let origin = source.origin(start..scalar.end);
    let written = origin.text()?.lines().next()?.trim_end();
    let fault = Diagnostic::error(codes::SYNTAX, format!("YAML reads `&{name}` as an anchor, not as part of a type"))
        .harmless_if(is_sign(word))
        .at(&origin, "")
        .help(format!("write it in quotes: '{}'", written.replace('\'', "''")));
    Some(fault)
}

/// `{ priority:5 }` is one key without a value.
pub fn missing_space(key: &Value, value: &Value) -> Option<Diagnostic> {
    let written = key.as_str().filter(|_| *value.kind() == Kind::Null && key.origin().text() == key.as_str())?;
    let (name, rest) = written.split_once(':').filter(|(_, rest)| !rest.starts_with(':'))?;
    let is_bare = !value.origin().text().is_some_and(|text| text == "~" || text.eq_ignore_ascii_case("null"));
    is_bare.then(|| {
        Diagnostic::error(codes::SYNTAX, format!("YAML reads `{written}` as one key without a value"))
            .harmless_if(is_sign(written))
            .at(key.origin(), "")
            .help(format!("put a space after the colon: `{name}: {rest}`"))
    })
}

/// Indentation that was copied from a web page becomes part of the key.
pub fn indented_by_no_break_space(key: &Value) -> Option<Diagnostic> {
    key.origin().text()?.starts_with('\u{a0}').then(|| no_break_space(&key.origin().narrow("\u{a0}")))
}

pub fn no_break_space(origin: &Origin) -> Diagnostic {
    Diagnostic::harmless_syntax_error("YAML reads a no-break space (U+00A0) as text")
        .at(origin, "this only looks like a space")
        .harmless_help("replace each with a plain space")
}
