//! The parameters, and the bundles' settings.

use std::collections::BTreeMap;

use di_config::{Kind as Plain, Processed, Value as Node};
use di_description::{Bundle, Json, JsonMap, Parameter, Settings};

use super::secrets::{MASK, Secrets};
use super::{Subject, place, text};
use crate::model::definition::{Kind, Value};
use crate::model::parameters::Resolver;

pub fn parameters(subject: &Subject<'_>) -> Vec<Parameter> {
    let all = &subject.history.last().parameters;
    // If the passes never ran, the parameters are still as they were written.
    let mut resolver = Resolver::new(all);
    let mut described = Vec::new();
    for (name, written) in all {
        let resolved = resolver.parameter(name).filter(|value| !matches!(value.kind, Kind::Invalid));
        let value = resolved.as_ref().unwrap_or(written);
        described.push(Parameter {
            name: name.clone(),
            value: masked_json(value, &subject.secrets),
            text: text::value(value, &subject.secrets),
            origin: place(written.used_at.as_ref().unwrap_or(&written.origin)),
        });
    }
    described
}

/// `processed` is `None` if the settings are faulty. A bundle's references and schema don't depend on them.
pub fn bundles(subject: &Subject<'_>, processed: Option<&[Processed]>) -> Vec<Bundle> {
    let mut described = Vec::new();
    for (position, added) in subject.written.bundles.iter().enumerate() {
        let own = processed.and_then(|all| all.get(position));
        described.push(Bundle {
            key: added.owner.key.to_owned(),
            settings: own.map(|own| settings(added.owner.key, own, &subject.secrets)),
            reference: added.tree.yaml_reference(),
            xml_reference: added.tree.xml_reference(),
            schema: json(&added.tree.json_schema().partial().placeholders("%.+%").to_value()),
        });
    }
    described
}

fn settings(key: &str, processed: &Processed, secrets: &Secrets) -> Settings {
    let redacted = processed.redacted();
    let mut origins = BTreeMap::new();
    trace(&redacted, key.to_owned(), &mut origins);
    Settings {
        text: secrets.hide_in_message(&processed.to_string()),
        values: masked_json(&Value::from(&redacted), secrets),
        origins,
    }
}

/// Records the path of each setting in `node`, and where the setting came from.
fn trace(node: &Node, path: String, origins: &mut BTreeMap<String, String>) {
    match node.kind() {
        Plain::List(items) if !items.is_empty() => {
            for (position, item) in items.iter().enumerate() {
                trace(item, format!("{path}.{position}"), origins);
            }
        }
        Plain::Map(map) if !map.is_empty() => {
            for entry in map.iter() {
                trace(entry.value(), format!("{path}.{}", entry.key()), origins);
            }
        }
        _ => {
            let origin = if node.is_default() { None } else { place(node.origin()) };
            origins.insert(path, origin.unwrap_or_else(|| "default".to_owned()));
        }
    }
}

/// A value as data, without its secrets. What JSON has no form for, such as `@mailer`, becomes text.
fn masked_json(value: &Value, secrets: &Secrets) -> Json {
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
fn json(node: &Node) -> Json {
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
