//! Takes out of a diagnostic what may give a secret away.

use crate::{Diagnostic, OriginExt, Remedy, codes};

/// The same diagnostic, which names its places but doesn't show them.
pub fn unquoted(mut diagnostic: Diagnostic) -> Diagnostic {
    for label in &mut diagnostic.0.labels {
        label.origin = label.origin.concealed();
    }
    diagnostic
}

/// The same diagnostic, with each of its texts changed.
pub fn reworded(mut diagnostic: Diagnostic, change: &dyn Fn(&str) -> String) -> Diagnostic {
    let parts = &mut *diagnostic.0;
    // Where a text has to be changed, a name that was suggested for it would give it away.
    let message = change(&parts.message);
    if message != parts.message {
        parts.remedies.retain(|remedy| !matches!(remedy, Remedy::Replace { .. }));
    }
    parts.message = message;
    for label in &mut parts.labels {
        label.text = change(&label.text);
    }
    for text in parts.notes.iter_mut().chain(&mut parts.helps) {
        *text = change(text);
    }
    diagnostic
}

/// For a fault in a file that couldn't be read, where nothing tells the secrets from the rest.
pub fn without_content(mut old: Diagnostic) -> Diagnostic {
    if old.code() == codes::DUPLICATE_KEY {
        old.0.message = "a key is given twice".to_owned();
    }
    if old.code() != codes::SYNTAX {
        return unquoted(old);
    }
    let message = if old.0.harmless.message { old.message() } else { "the file's syntax is invalid" };
    let help = match old.helps().first() {
        Some(help) if old.0.harmless.first_help => help,
        _ => "in YAML, put text with punctuation in quotes; in XML, write `&amp;` for `&` and `&lt;` for `<`",
    };
    let fault = Diagnostic::harmless_syntax_error(message).note("the line is not shown, as it may hold a secret");
    match old.labels().first() {
        Some(label) => fault.harmless_help(help).at(&label.origin().concealed(), "here"),
        None => fault.harmless_help(help),
    }
}
