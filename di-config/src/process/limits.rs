//! What a placeholder's value must meet once it is known.

use crate::tree::spec::{Shape, Spec};
use crate::{Processed, Value};

/// The limits of one setting that has a placeholder.
#[derive(Clone)]
pub struct Limits {
    /// The setting's keys, with the tree's name.
    pub path: String,
    /// The placeholder.
    pub value: Value,
    /// A number, or the text of a duration.
    pub min: Option<Value>,
    /// Like `min`.
    pub max: Option<Value>,
    /// Whether it must have content.
    pub is_not_empty: bool,
}

impl Limits {
    /// `None` if it has none.
    pub(super) fn of(spec: &Spec, path: &str, value: &Value) -> Option<Self> {
        let (min, max) = match &spec.shape {
            Shape::Integer(bounds) => (bounds.stated().min.map(Value::from), bounds.stated().max.map(Value::from)),
            Shape::Float(bounds) => (bounds.min.map(Value::from), bounds.max.map(Value::from)),
            _ => (spec.duration_bounds.min.clone().map(Value::from), spec.duration_bounds.max.clone().map(Value::from)),
        };
        let has_any = min.is_some() || max.is_some() || spec.is_not_empty;
        has_any.then(|| Self { path: path.to_owned(), value: value.clone(), min, max, is_not_empty: spec.is_not_empty })
    }
}

/// The limits that these settings have left to run time.
pub fn limits(settings: &Processed) -> &[Limits] {
    &settings.limits
}
