//! Turns `APP__A__B=text` into `{ a: { b: text } }`. The tree decides later what the text means.

use std::ffi::OsString;

use di_source::{CollectVec, MapExt, OrderBy, OriginExt, ValueExt};

use crate::{Diagnostic, Error, Kind, Map, Origin, Value, codes};

/// One layer, or several where they overlap, so that `APP__DB__SIZE` refines `APP__DB` and doesn't replace it.
pub fn read(prefix: &str, mut variables: Vec<(OsString, OsString)>) -> Vec<Result<Value, Error>> {
    let start = if prefix.is_empty() { String::new() } else { format!("{prefix}__") };
    variables.order_by(|(name, _)| (name.to_string_lossy().matches("__").count(), name.clone()));
    let (mut layers, mut faults) = (Vec::<Value>::new(), Vec::new());
    for (name, text) in &variables {
        let name = name.to_string_lossy();
        let Some(path) = name.strip_prefix(&start) else { continue };
        let origin = Origin::in_variable(&name);
        let keys: Vec<String> = path.split("__").map(str::to_lowercase).collect_vec();
        match checked(&keys, text, &origin) {
            Ok(leaf) => {
                if !layers.last_mut().is_some_and(|layer| insert(layer, &keys, &leaf)) {
                    layers.push(nested(&keys, &leaf));
                }
            }
            Err(fault) => faults.push(Err(fault.into())),
        }
    }
    layers.into_iter().map(Ok).chain(faults).collect_vec()
}

fn checked(keys: &[String], text: &OsString, origin: &Origin) -> Result<Value, Diagnostic> {
    let unusable =
        |problem: &str| Diagnostic::error(codes::UNUSABLE_LAYER, format!("the variable `{origin}` {problem}"));
    di_source::check_depth(keys.len(), origin)?;
    if keys.iter().any(String::is_empty) {
        return Err(unusable("has an empty key in its name").help("put exactly two underscores between keys"));
    }
    let text = text.to_str().ok_or_else(|| unusable("is not valid Unicode").help("set it to text in UTF-8"))?;
    Ok(Value::new(Kind::String(text.to_owned()), origin.clone()))
}

fn nested(keys: &[String], leaf: &Value) -> Value {
    keys.iter().rfold(leaf.clone(), |inner, key| {
        let mut map = Map::default();
        map.insert(key, leaf.origin().clone(), inner);
        leaf.with_kind(Kind::Map(map))
    })
}

/// Fails if another variable has that place, or one above it.
fn insert(into: &mut Value, keys: &[String], leaf: &Value) -> bool {
    let (Kind::Map(map), [key, rest @ ..]) = (into.kind_mut(), keys) else { return false };
    match map.value_mut(key) {
        Some(inner) => insert(inner, rest, leaf),
        None => map.insert(key, leaf.origin().clone(), nested(rest, leaf)).is_none(),
    }
}
