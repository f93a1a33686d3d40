use std::fmt;

use serde::de::{self, Expected, Unexpected};

/// Why a value doesn't fit a type.
#[derive(Debug)]
pub struct Misfit {
    /// What the type asks for. It never quotes the value.
    expected: Option<String>,
    message: String,
}

impl Misfit {
    pub(crate) fn detail(&self, is_secret: bool) -> Option<&str> {
        if is_secret { self.expected.as_deref() } else { Some(&self.message) }
    }

    /// For a message that quotes nothing of the value.
    pub fn harmless(message: String) -> Self {
        Self { expected: Some(message.clone()), message }
    }

    pub(crate) fn expecting(found: impl fmt::Display, expected: impl fmt::Display) -> Self {
        Self { expected: Some(format!("expected {expected}")), message: format!("found {found}, expected {expected}") }
    }
}

impl de::Error for Misfit {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self { expected: None, message: message.to_string() }
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::expecting(found, expected)
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::expecting(found, expected)
    }

    fn unknown_variant(found: &str, variants: &[&str]) -> Self {
        Self::expecting(format_args!("`{found}`"), format_args!("one of `{}`", variants.join("`, `")))
    }

    fn missing_field(field: &str) -> Self {
        Self::harmless(format!("the key `{field}` is missing"))
    }
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Misfit {}
