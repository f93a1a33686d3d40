//! `!replace`, which TOML and JSON spell as a table with that one key.

use di_source::{CollectVec, OriginExt, REPLACE, ValueExt};

use crate::{Kind, Value};

/// The layer with each such mark moved to its value's origin, which merging looks at.
pub fn noted(mut layer: Value) -> Value {
    layer.walk(&mut |value| {
        while let Some(inner) = replacement(value) {
            *value = inner.clone();
            *value.origin_mut() = value.origin().replacing();
        }
    });
    layer
}

fn replacement(value: &Value) -> Option<&Value> {
    match value.kind() {
        Kind::Tagged(tag, inner) if tag == REPLACE => Some(inner),
        Kind::Map(map) if map.len() == 1 => match map.iter().collect_vec()[..] {
            [only] if only.key().strip_prefix('!') == Some(REPLACE) => Some(only.value()),
            _ => None,
        },
        _ => None,
    }
}
