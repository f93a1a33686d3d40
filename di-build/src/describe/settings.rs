//! The parameters, and the bundles' settings.

use di_config::__private::Object;
use di_config::{Kind as Plain, Processed, Value as Json};

use super::secrets::{MASK, Secrets};
use super::{Subject, list, place, text};
use crate::model::definition::{Kind, Value};
use crate::model::parameters::Resolver;

pub fn parameters(subject: &Subject<'_>) -> Json {
    let all = &subject.history.last().parameters;
    // If the passes never ran, they are still as they were written.
    let mut resolver = Resolver::new(all);
    list(all.iter().map(|(name, written)| {
        let resolved = resolver.parameter(name).filter(|value| !matches!(value.kind, Kind::Invalid));
        let value = resolved.as_ref().unwrap_or(written);
        Object::default()
            .with("name", name.as_str())
            .with("value", data(value, &subject.secrets))
            .with("text", text::value(value, &subject.secrets))
            .with_some("origin", place(written.used_at.as_ref().unwrap_or(&written.origin)))
    }))
}

fn data(value: &Value, secrets: &Secrets) -> Json {
    match &value.kind {
        _ if secrets.covers(value) => MASK.into(),
        Kind::Null | Kind::Bool(_) | Kind::Int(_) | Kind::Float(_) => value.to_config(),
        Kind::Text(text) => secrets.hide(text).into(),
        Kind::List(items) => list(items.iter().map(|item| data(item, secrets))),
        Kind::Map(entries) => Json::map(entries.iter().map(|(key, it)| (secrets.hide(&key.text), data(it, secrets)))),
        _ => text::value(value, secrets).into(),
    }
}

/// `processed` is `None` if the settings are faulty. The references don't depend on them.
pub fn bundles(subject: &Subject<'_>, processed: Option<&[Processed]>) -> Json {
    list(subject.written.bundles.iter().enumerate().map(|(position, added)| {
        let settings = processed.and_then(|all| all.get(position)).map(|settings| {
            let mut origins = Vec::new();
            trace(&settings.redacted(), added.owner.key.to_owned(), &mut origins);
            Object::default()
                .with("text", subject.secrets.hide_in_message(&settings.to_string()))
                .with("values", data(&Value::from(&settings.redacted()), &subject.secrets))
                .with("origins", Json::map(origins))
        });
        Object::default()
            .with("key", added.owner.key)
            .with_some("settings", settings)
            .with("reference", added.tree.yaml_reference())
            .with("xml_reference", added.tree.xml_reference())
            .with("schema", added.tree.json_schema().partial().placeholders("%.+%").to_value())
    }))
}

/// The path of each setting, and where it came from.
fn trace(value: &Json, path: String, origins: &mut Vec<(String, String)>) {
    match value.kind() {
        Plain::List(items) if !items.is_empty() => {
            items.iter().enumerate().for_each(|(position, item)| trace(item, format!("{path}.{position}"), origins));
        }
        Plain::Map(map) if !map.is_empty() => {
            map.iter().for_each(|entry| trace(entry.value(), format!("{path}.{}", entry.key()), origins));
        }
        _ => {
            let origin = place(value.origin()).filter(|_| !value.is_default());
            origins.push((path, origin.unwrap_or_else(|| "default".to_owned())));
        }
    }
}
