//! What the other `di` crates may do with an origin.

use std::ops::Range;
use std::sync::Arc;

use super::{Origin, Place, Variable};
use crate::Source;

/// What the other `di` crates may do with an [`Origin`].
#[doc(hidden)]
pub trait OriginExt {
    /// An environment variable, and the `file:line` that sets it.
    fn in_variable(name: &str, set_at: Option<String>) -> Self;

    /// The same place, but if it is a variable, under another name.
    #[must_use]
    fn renamed(&self, rename: &dyn Fn(&str) -> String) -> Self;

    /// A layer of settings that a program made.
    fn in_layer(name: &str) -> Self;

    /// The same place, which diagnostics name but never quote.
    #[must_use]
    fn concealed(&self) -> Self;

    /// Marks a secret in the file itself. From now on no diagnostic quotes its lines, whichever origin that has.
    fn mark_secret(&self);

    /// Keeps its lines from being quoted, since they may hold a secret.
    fn withhold(&self);

    /// Whether it is concealed, or within what was marked as a secret.
    fn holds_secret(&self) -> bool;

    /// The text of the marked secret that it is within.
    fn secret_around(&self) -> Option<&str>;

    /// The same place, for a value that takes the place of what earlier layers have.
    #[must_use]
    fn replacing(&self) -> Self;

    /// Whether [`replacing`](Self::replacing) made it.
    fn replaces(&self) -> bool;

    /// Whether this is any place but the default.
    fn is_known(&self) -> bool;

    /// Whether this is a call in Rust code.
    fn is_call(&self) -> bool;

    /// Whether `Value::from_element` made the value here, so that a single item may stand for a list.
    fn is_xml_setting(&self) -> bool;

    /// The range of a file, even a concealed one.
    fn span(&self) -> Option<(&Source, Range<usize>)>;
}

impl OriginExt for Origin {
    fn in_variable(name: &str, set_at: Option<String>) -> Self {
        Self::of(Place::Variable(Arc::new(Variable { name: name.to_owned(), set_at })))
    }

    fn renamed(&self, rename: &dyn Fn(&str) -> String) -> Self {
        let Place::Variable(old) = &self.place else { return self.clone() };
        Self { place: Self::in_variable(&rename(&old.name), old.set_at.clone()).place, ..self.clone() }
    }

    fn in_layer(name: &str) -> Self {
        Self::of(Place::Layer(name.into()))
    }

    fn concealed(&self) -> Self {
        Self { is_concealed: true, ..self.clone() }
    }

    fn mark_secret(&self) {
        if let Place::Text(source, range) = &self.place {
            source.mark_secret(range.clone());
            source.withhold(range.clone());
        }
    }

    fn withhold(&self) {
        if let Place::Text(source, range) = &self.place {
            source.withhold(range.clone());
        }
    }

    fn holds_secret(&self) -> bool {
        self.is_concealed || self.secret_around().is_some()
    }

    fn secret_around(&self) -> Option<&str> {
        if let Place::Text(source, range) = &self.place { source.secret_around(range) } else { None }
    }

    fn replacing(&self) -> Self {
        Self { replaces: true, ..self.clone() }
    }

    fn replaces(&self) -> bool {
        self.replaces
    }

    fn is_known(&self) -> bool {
        !matches!(self.place, Place::Unknown)
    }

    fn is_call(&self) -> bool {
        matches!(self.place, Place::Call(_))
    }

    fn is_xml_setting(&self) -> bool {
        self.is_xml_setting
    }

    fn span(&self) -> Option<(&Source, Range<usize>)> {
        match &self.place {
            Place::Text(source, range) => Some((source, range.clone())),
            _ => None,
        }
    }
}

/// Whether the XML reader made this place, or the one that it was narrowed from. The file's name has no say.
pub fn is_from_xml(origin: &Origin) -> bool {
    origin.span().is_some_and(|(source, _)| source.is_read_as_xml())
}

/// The first byte of a place in a file that was read.
pub fn offset_of(origin: &Origin) -> Option<usize> {
    origin.span().map(|(_, range)| range.start)
}
