//! The kinds that each leaf takes, and the reading of a variable's text.

use di_source::{OriginExt, ValueExt, setting};

use crate::tree::spec::{Rewrite, Shape, Spec};
use crate::value::TreeValue;
use crate::{Kind, Value};

/// The value in the node's own kind, or else as it came.
pub fn typed(spec: &Spec, value: Value) -> Result<Value, Value> {
    let is_untyped = value.origin().is_xml_setting() || value.origin().variable().is_some();
    let kind = match (&spec.shape, value.kind()) {
        (Shape::Variable, _) => return Ok(value),
        (_, Kind::List(_) | Kind::Map(_) | Kind::Tagged(..)) => None,
        (Shape::Enum(allowed), _) if is_untyped => {
            let same = allowed.iter().find(|allowed| allowed.spelling() == value.spelling());
            Some(same.unwrap_or(&value).kind().clone())
        }
        (Shape::Scalar | Shape::Enum(_), _)
        | (Shape::Text, Kind::String(_))
        | (Shape::Boolean, Kind::Bool(_))
        | (Shape::Integer(_), Kind::Int(_))
        | (Shape::Float(_), Kind::Float(_)) => return Ok(value),
        (Shape::Float(_), Kind::Int(number)) => Some(Kind::Float(*number as f64)),
        (Shape::Text, Kind::Null) if is_empty_element(&value) => Some(Kind::String(String::new())),
        (Shape::Text, _) => value.spelling().map(Kind::String),
        (Shape::Boolean, Kind::Int(number @ (0 | 1))) if is_untyped => Some(Kind::Bool(*number == 1)),
        _ => None,
    };
    match kind {
        Some(kind) => Ok(value.with_kind(kind)),
        None => Err(value),
    }
}

fn is_empty_element(value: &Value) -> bool {
    let origin = value.origin();
    origin.is_xml_setting() && origin.span().is_some_and(|(source, range)| source.text()[range].starts_with('<'))
}

/// A variable holds only text, so the node decides what that means. Text that doesn't fit stays, to be reported.
pub fn from_variable(spec: &Spec, value: Value) -> Value {
    let Some(text) = value.as_str().filter(|_| value.origin().variable().is_some()).map(str::trim) else {
        return value;
    };
    let has_shorthand = spec.rewrites.iter().any(|rewrite| matches!(rewrite, Rewrite::Shorthand(_)));
    let spelt_out = || (text.starts_with(['[', '{']) && !has_shorthand).then(|| setting::spelt_out(&value)).flatten();
    let is_switch = spec.can_be_unset || spec.equivalents[2].is_some();
    let read = match &spec.shape {
        Shape::Scalar | Shape::Variable => None,
        Shape::Text if spec.expected.is_none() => None,
        _ if text.is_empty() && spec.is_nullable => Some(().into()),
        Shape::Boolean => boolean(text),
        Shape::Integer(_) => text.parse::<i128>().ok().map(Value::from),
        Shape::Float(_) => text.parse::<f64>().ok().filter(|number| number.is_finite()).map(Value::from),
        _ if spec.is_leaf() => None,
        _ if is_switch && boolean(text).is_some() => boolean(text),
        Shape::Collection(collection) if !collection.is_keyed => {
            spelt_out().or_else(|| di_env::text::list(text).map(Value::from))
        }
        _ => spelt_out(),
    };
    match read {
        Some(read) => read.relocated(&|_| value.origin().clone()),
        None => value,
    }
}

fn boolean(text: &str) -> Option<Value> {
    di_env::text::flag(text).map(Value::from)
}
