//! What would put a fault right, for the tools that turn it into an edit.

use crate::Diagnostic;

/// A change at the first place of a diagnostic. It says what to write; how to spell that is up to the file's syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each variant describes its fields")]
pub enum Remedy {
    /// Write `right` for `wrong`.
    Replace { wrong: String, right: String },
    /// Pass `value` to the parameter with this name and position.
    Argument { name: String, position: usize, value: Given },
    /// Add the alias `id` for the service `target`.
    Alias { id: String, target: String },
}

/// The value of a [`Remedy::Argument`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Given {
    /// Text, which may name parameters and variables.
    Text(String),
    /// The service with this id.
    Service(String),
    /// The services with this tag.
    Tagged(String),
}

/// What the other `di` crates may do with a [`Diagnostic`].
#[doc(hidden)]
pub trait DiagnosticExt: Sized {
    /// Adds one of the changes that would put it right.
    fn remedy(self, remedy: Remedy) -> Self;

    /// Adds a [`Remedy::Replace`].
    fn replacing(self, wrong: &str, right: &str) -> Self {
        self.remedy(Remedy::Replace { wrong: wrong.to_owned(), right: right.to_owned() })
    }

    /// The likeliest first.
    fn remedies(&self) -> &[Remedy];
}

impl DiagnosticExt for Diagnostic {
    fn remedy(mut self, remedy: Remedy) -> Self {
        self.0.remedies.push(remedy);
        self
    }

    fn remedies(&self) -> &[Remedy] {
        &self.0.remedies
    }
}
