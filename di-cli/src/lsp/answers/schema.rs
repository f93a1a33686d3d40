//! What the schema of service files says of the keys at some place.

use std::sync::LazyLock;

use serde_json::Value;

use super::wiring::Wiring;

static FORMAT: LazyLock<Value> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../commands/schema.json")).expect("the tests read the schema too")
});

/// A key that may stand in a map.
pub struct Key<'a> {
    pub name: &'a str,
    pub description: Option<&'a str>,
}

pub fn keys<'a>(wiring: Wiring<'a>, path: &[String]) -> Vec<Key<'a>> {
    let described = at(wiring, path).into_iter().filter_map(|schema| schema["properties"].as_object()).flatten();
    let mut keys: Vec<Key<'_>> = described
        .map(|(name, schema)| Key { name, description: forms(schema).iter().find_map(|it| it["description"].as_str()) })
        .collect();
    let of_bundles = wiring.0.iter().take(1).flat_map(|it| &it.bundles).filter(|_| path.is_empty());
    keys.extend(of_bundles.map(|bundle| Key { name: &bundle.key, description: Some("The settings of this bundle") }));
    keys
}

/// The values that may stand there, if they are few.
pub fn choices(wiring: Wiring<'_>, path: &[String]) -> Vec<String> {
    let mut choices = Vec::new();
    for schema in at(wiring, path) {
        let listed = schema["enum"].as_array().into_iter().flatten().chain(schema.get("const"));
        choices.extend(listed.map(|value| value.as_str().map_or_else(|| value.to_string(), str::to_owned)));
        if schema["type"] == "boolean" || schema["type"].as_array().is_some_and(|all| all.contains(&"boolean".into())) {
            choices.extend(["true", "false"].map(str::to_owned));
        }
    }
    choices
}

/// Each form that the value at these keys may have.
fn at<'a>(wiring: Wiring<'a>, path: &[String]) -> Vec<&'a Value> {
    let bundle = path.first().and_then(|key| wiring.bundles().find(|bundle| bundle.key == *key));
    let (mut schemas, rest) = bundle.map_or((vec![&*FORMAT], path), |bundle| (forms(&bundle.schema), &path[1..]));
    for key in rest {
        let below = |schema: &'a Value| match key.as_str() {
            "-" => schema.get("items"),
            key => schema["properties"].get(key).or(schema.get("additionalProperties")),
        };
        schemas = schemas.into_iter().filter_map(below).flat_map(forms).collect();
    }
    schemas
}

fn forms(schema: &Value) -> Vec<&Value> {
    let referred = schema["$ref"].as_str().and_then(|path| FORMAT.pointer(path.strip_prefix('#')?));
    let listed = ["anyOf", "oneOf"].into_iter().filter_map(|key| schema[key].as_array()).flatten();
    [schema].into_iter().chain(referred.into_iter().chain(listed).flat_map(forms)).collect()
}
