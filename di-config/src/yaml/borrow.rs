//! Catches a Rust borrow such as `&dyn Trait`, which YAML reads as an anchor and silently drops.

use std::ops::Range;

use crate::{Diagnostic, Source, codes};

/// `scalar` is the place of an unquoted value or key that has an anchor.
pub fn mistaken_for_anchor(source: &Source, scalar: Range<usize>) -> Option<Diagnostic> {
    let before = source.text().get(..scalar.start)?.trim_end();
    let start = before.rfind('&')?;
    let name = &before[start + 1..];
    let is_rust = matches!(name, "dyn" | "mut" | "str") || name.starts_with('\'') || name.contains("::");
    if !is_rust || name.contains(char::is_whitespace) {
        return None;
    }
    let origin = source.origin(start..scalar.end);
    let written = origin.text()?.lines().next()?.trim_end();
    let fault = Diagnostic::error(codes::SYNTAX, format!("YAML reads `&{name}` as an anchor, not as part of a type"))
        .at(&origin, "")
        .help(format!("write it in quotes: '{}'", written.replace('\'', "''")));
    Some(fault)
}
