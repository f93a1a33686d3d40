//! The `min`, `max` and `not_empty` of a bundle's setting whose value is only known at run time.

use di_source::Value as Node;

use super::definition::{Definition, Value};

#[derive(Clone, Debug)]
pub struct Limits {
    /// The bundle's key.
    pub bundle: &'static str,
    /// As in `throttle.attempts`.
    pub setting: String,
    pub value: Value,
    /// A number, or the text of a duration.
    pub min: Option<Node>,
    pub max: Option<Node>,
    pub is_not_empty: bool,
}

impl Limits {
    /// Whether this value of a definition has the setting's. A bundle's code may pass it on as plain text.
    pub fn concern(&self, value: &Value, definition: &Definition) -> bool {
        let (Some(own), Some(other)) = (self.value.template(), value.template()) else { return false };
        other.contains(own.as_str()) && (definition.bundle == Some(self.bundle) || value.origin == self.value.origin)
    }
}
