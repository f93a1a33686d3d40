//! Values as JSON.

use di_description::{Json, JsonMap};
use di_source::{Kind as Plain, MASK, Value as Node};

use super::text;
use crate::model::definition::{Kind, Value};
use crate::model::secrets::Secrets;

/// A value as data, without its secrets. What JSON has no form for, such as `@mailer`, becomes text.
pub fn masked_json(value: &Value, secrets: &Secrets) -> Json {
    match &value.kind {
        _ if secrets.covers(value) => Json::String(MASK.to_owned()),
        Kind::Null | Kind::Bool(_) | Kind::Int(_) | Kind::Float(_) => json(&value.to_config()),
        Kind::Text(text) => Json::String(secrets.hide(text)),
        Kind::List(items) => {
            let mut list = Vec::new();
            for item in items {
                list.push(masked_json(item, secrets));
            }
            Json::Array(list)
        }
        Kind::Map(entries) => {
            let mut map = JsonMap::new();
            for (key, item) in entries {
                map.insert(secrets.hide(&key.text), masked_json(item, secrets));
            }
            Json::Object(map)
        }
        _ => Json::String(text::value(value, secrets)),
    }
}

/// Unlike `serde_json::to_value`, this takes integers of any size, and needs no generic serializer.
pub fn json(node: &Node) -> Json {
    match node.kind() {
        Plain::Bool(flag) => Json::Bool(*flag),
        Plain::Int(number) => match (i64::try_from(*number), u64::try_from(*number)) {
            (Ok(signed), _) => Json::from(signed),
            (_, Ok(unsigned)) => Json::from(unsigned),
            _ => Json::from(*number as f64),
        },
        Plain::Float(number) => Json::from(*number),
        Plain::String(text) => Json::String(text.clone()),
        Plain::List(items) => {
            let mut list = Vec::new();
            for item in items {
                list.push(json(item));
            }
            Json::Array(list)
        }
        Plain::Map(entries) => {
            let mut map = JsonMap::new();
            for entry in entries.iter() {
                map.insert(entry.key().to_owned(), json(entry.value()));
            }
            Json::Object(map)
        }
        Plain::Tagged(tag, content) => {
            let mut map = JsonMap::new();
            map.insert(format!("!{tag}"), json(content));
            Json::Object(map)
        }
        _ => Json::Null,
    }
}
