//! Texts with a notation of their own. Each is parsed where it enters, and still displays as it was written.

/// Makes a type with `parse` and `as_str` usable as its text.
macro_rules! behaves_as_text {
    ($name:ident) => {
        impl std::ops::Deref for $name {
            type Target = str;

            fn deref(&self) -> &str {
                self.as_str()
            }
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.as_str() == other.as_str()
            }
        }

        impl Eq for $name {}

        impl From<&str> for $name {
            fn from(text: &str) -> Self {
                Self::parse(text.to_owned())
            }
        }

        impl From<String> for $name {
            fn from(text: String) -> Self {
                Self::parse(text)
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.as_str())
            }
        }

        impl std::fmt::Debug for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Debug::fmt(self.as_str(), f)
            }
        }
    };
}

mod id;
mod selector;
mod template;
mod variable;

use di_source::Origin;
pub use id::Id;
pub use selector::Selector;
pub use template::{Piece, Template};
pub use variable::{Processor, Variable};

/// A text, and where it was written.
#[derive(Clone, Debug, PartialEq)]
pub struct Written<T = String> {
    pub text: T,
    pub origin: Origin,
}

impl<T> Written<T> {
    pub fn new(text: impl Into<T>, origin: &Origin) -> Self {
        Self { text: text.into(), origin: origin.clone() }
    }

    #[track_caller]
    pub fn by_caller(text: impl Into<T>) -> Self {
        Self::new(text, &Origin::caller())
    }
}

impl Written {
    /// The same text as an id, a template or a selector.
    pub fn parsed<T: From<String>>(self) -> Written<T> {
        Written { text: self.text.into(), origin: self.origin }
    }
}
