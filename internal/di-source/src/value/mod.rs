//! The tree that every reader produces.

mod conversions;
mod deserializer;
mod map;
mod marks;
mod serde_impls;
pub mod setting;
mod unread_keys;

use std::fmt;

pub use map::{Entry, EntryExt, Map, MapExt};
pub use marks::{MASK, REPLACE, Role, ValueExt};
use serde::de::DeserializeOwned;

use crate::{Diagnostic, Origin};

/// A configuration value and the place where it was written.
///
/// It implements `Serialize` and `Deserialize`, so it converts to and from any serde format. Two values are equal
/// if their content is, wherever they were written.
#[derive(Clone)]
pub struct Value {
    kind: Kind,
    origin: Origin,
    role: Role,
}

/// The content of a [`Value`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// No value: `~`, `null` or nothing.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Int(i128),
    /// A number with a fraction or an exponent.
    Float(f64),
    /// Text.
    String(String),
    /// A sequence.
    List(Vec<Value>),
    /// Keys and values, in the order written.
    Map(Map),
    /// A value with a YAML tag, such as `!const x`. The name has no `!`.
    Tagged(String, Box<Value>),
}

impl Value {
    /// Makes a value.
    pub fn new(kind: Kind, origin: Origin) -> Self {
        Self { kind, origin, role: Role::Written }
    }

    /// The content.
    pub fn kind(&self) -> &Kind {
        &self.kind
    }

    /// The content, by value.
    pub fn into_kind(self) -> Kind {
        self.kind
    }

    /// Where it was written.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The text, if this is text.
    pub fn as_str(&self) -> Option<&str> {
        match &self.kind {
            Kind::String(text) => Some(text),
            _ => None,
        }
    }

    /// The value at a key, if this is a map that has it.
    pub fn get(&self, key: &str) -> Option<&Value> {
        match &self.kind {
            Kind::Map(map) => map.get(key).map(Entry::value),
            _ => None,
        }
    }

    /// Converts to any type that implements `Deserialize`.
    ///
    /// # Errors
    ///
    /// The diagnostic points at the innermost value that doesn't fit.
    pub fn deserialize_into<T: DeserializeOwned>(&self) -> Result<T, Diagnostic> {
        deserializer::deserialize(self)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind: &dyn fmt::Debug = if self.is_secret() { &MASK } else { &self.kind };
        f.debug_struct("Value").field("kind", kind).field("origin", &self.origin).finish()
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl Kind {
    /// What this is, in words for a message: "a list", "text".
    pub fn describe(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool(_) => "a boolean",
            Self::Int(_) | Self::Float(_) => "a number",
            Self::String(_) => "text",
            Self::List(_) => "a list",
            Self::Map(_) => "a map",
            Self::Tagged(..) => "a tagged value",
        }
    }
}
