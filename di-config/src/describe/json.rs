//! Builds JSON objects, and writes a value as indented JSON.

use crate::value::TreeValue;
use crate::{Entry, Kind, Map, Origin, Value};

/// A map that is built by chaining.
#[derive(Default)]
#[doc(hidden)]
pub struct Object(Map);

impl Object {
    pub fn with(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.0.insert(key, Origin::default(), value.into());
        self
    }

    pub fn with_some(self, key: &str, value: Option<impl Into<Value>>) -> Self {
        value.into_iter().fold(self, |object, value| object.with(key, value))
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        self.0.get(key).map(Entry::value)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl From<Object> for Value {
    fn from(object: Object) -> Self {
        Kind::Map(object.0).into()
    }
}

#[doc(hidden)]
pub fn pretty(value: &Value, depth: usize) -> String {
    let block = |open: char, parts: Vec<String>, close: char| {
        let (outer, inner) = ("  ".repeat(depth), "  ".repeat(depth + 1));
        if parts.is_empty() {
            return format!("{open}{close}");
        }
        format!("{open}\n{inner}{}\n{outer}{close}", parts.join(&format!(",\n{inner}")))
    };
    let entry = |key: &str, value: &Value| format!("{}: {}", quoted(key), pretty(value, depth + 1));
    match value.kind() {
        Kind::Bool(flag) => flag.to_string(),
        Kind::Int(number) => number.to_string(),
        Kind::Float(number) if number.is_finite() => format!("{number:?}"),
        Kind::String(text) => quoted(text),
        Kind::List(items) if !items.iter().any(Value::is_collection) => {
            format!("[{}]", items.iter().map(|item| pretty(item, depth)).collect::<Vec<_>>().join(", "))
        }
        Kind::List(items) => block('[', items.iter().map(|item| pretty(item, depth + 1)).collect(), ']'),
        Kind::Map(map) => block('{', map.iter().map(|each| entry(each.key(), each.value())).collect(), '}'),
        Kind::Tagged(tag, value) => block('{', vec![entry(&format!("!{tag}"), value)], '}'),
        _ => "null".to_owned(),
    }
}

pub fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".to_owned(),
        '\t' => "\\t".to_owned(),
        _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
