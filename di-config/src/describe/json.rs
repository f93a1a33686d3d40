//! Builds JSON objects, and writes a value as indented JSON.

use di_source::CollectVec;

use crate::value::TreeValue;
use crate::{Entry, Kind, Map, Origin, Value};

/// A map that is built by chaining.
#[derive(Default)]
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

/// Indented JSON in which a list of scalars stays on one line. `serde_json`'s own layout gives each item a line.
pub fn pretty(value: &Value, depth: usize) -> String {
    let entry = |key: &str, value: &Value| format!("{}: {}", serde_json::Value::from(key), pretty(value, depth + 1));
    match value.kind() {
        Kind::List(items) if !items.iter().any(Value::is_collection) => {
            let items: Vec<String> = items.iter().map(|item| pretty(item, depth)).collect_vec();
            format!("[{}]", items.join(", "))
        }
        Kind::List(items) => block('[', items.iter().map(|item| pretty(item, depth + 1)).collect_vec(), ']', depth),
        Kind::Map(map) => block('{', map.iter().map(|each| entry(each.key(), each.value())).collect_vec(), '}', depth),
        Kind::Tagged(tag, value) => block('{', vec![entry(&format!("!{tag}"), value)], '}', depth),
        // As the references spell it: `1e21`, not `1e+21`.
        Kind::Float(number) if number.is_finite() => format!("{number:?}"),
        _ => serde_json::to_string(value).expect("every scalar has a form in JSON"),
    }
}

fn block(open: char, parts: Vec<String>, close: char, depth: usize) -> String {
    if parts.is_empty() {
        return format!("{open}{close}");
    }
    let (outer, inner) = ("  ".repeat(depth), "  ".repeat(depth + 1));
    format!("{open}\n{inner}{}\n{outer}{close}", parts.join(&format!(",\n{inner}")))
}
