//! Says what a node takes, for messages and the reference.

use std::fmt::Display;

use di_source::CollectVec;

use super::spec::{Bounds, Shape, Spec};
use crate::value::TreeValue;

impl Spec {
    /// Completes "it must be …".
    pub fn expectation(&self) -> String {
        if let Some(words) = &self.expected {
            return words.clone();
        }
        match &self.shape {
            Shape::Scalar => "text, a number or a boolean".to_owned(),
            Shape::Text => "text".to_owned(),
            Shape::Boolean => "`true` or `false`".to_owned(),
            Shape::Integer(bounds) => format!("a whole number{}", range(bounds.stated())),
            Shape::Float(bounds) => format!("a number{}", range(*bounds)),
            Shape::Enum(_) | Shape::Choice(_) => format!("one of {}", listed(self.names())),
            Shape::Variable => "any value".to_owned(),
            Shape::Collection(collection) if !collection.is_keyed => "a list".to_owned(),
            Shape::Section(_) | Shape::Collection(_) | Shape::Recursive(..) => "a map".to_owned(),
        }
    }

    /// The keys of a section, or the values that an enum or a choice takes.
    pub fn names(&self) -> Vec<String> {
        match &self.shape {
            Shape::Enum(values) => {
                values.iter().map(|value| value.spelling().unwrap_or("null".to_owned())).collect_vec()
            }
            Shape::Choice(variants) => variants.keys().cloned().collect_vec(),
            Shape::Section(section) => section.children.keys().cloned().collect_vec(),
            _ => Vec::new(),
        }
    }
}

impl Bounds<i128> {
    /// Without the limits of 64-bit and wider types, which tell a reader nothing.
    pub fn stated(self) -> Self {
        Self { min: self.min.filter(|min| *min > i64::MIN.into()), max: self.max.filter(|max| *max < i64::MAX.into()) }
    }
}

pub fn range<T: Display>(bounds: Bounds<T>) -> String {
    match (bounds.min, bounds.max) {
        (Some(min), Some(max)) => format!(" from {min} to {max}"),
        (Some(min), None) => format!(" of at least {min}"),
        (None, Some(max)) => format!(" of at most {max}"),
        (None, None) => String::new(),
    }
}

pub fn listed(names: Vec<String>) -> String {
    format!("`{}`", names.join("`, `"))
}
