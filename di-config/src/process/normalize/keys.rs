//! The other spellings of a key: with dashes, and in the singular.

use di_source::{CollectVec, MapExt, OriginExt, ValueExt};

use crate::process::{At, Run, entries, faults};
use crate::tree::spec::{Shape, Spec};
use crate::value::TreeValue;
use crate::{Kind, Map, Value};

/// `max-size` is `max_size`, unless it has both signs, `max_size` is there too, or a strict node has that very key.
pub fn without_dashes(spec: &Spec, value: Value) -> Value {
    let applies = matches!(spec.shape, Shape::Section(_) | Shape::Collection(_)) && !spec.keeps_dashes;
    let is_declared = |key: &str| spec.child(key).is_some() || spec.singulars.iter().any(|(name, _)| name == key);
    let is_dashed = |key: &str| key.contains('-') && !key.contains('_') && !(spec.is_strict && is_declared(key));
    let Kind::Map(map) = value.kind() else { return value };
    if !applies || !map.iter().any(|entry| is_dashed(entry.key())) {
        return value;
    }
    let new_key = |key: &str| Some(key.replace('-', "_")).filter(|new| is_dashed(key) && map.get(new).is_none());
    let new_keys: Vec<Option<String>> = map.iter().map(|entry| new_key(entry.key())).collect_vec();
    let (origin, mut renamed) = (value.origin().clone(), Map::default());
    for ((key, key_origin, item), new_key) in entries(value).into_parts().zip(new_keys) {
        renamed.insert(new_key.unwrap_or(key), key_origin, item);
    }
    Value::new(Kind::Map(renamed), origin)
}

impl Run<'_> {
    pub(super) fn pluralize(&mut self, spec: &Spec, at: &At, map: &mut Map) {
        for (singular, plural) in &spec.singulars {
            // XML may also wrap the items: `<rules><rule/></rules>`.
            if let Some(wrapper) = map.value_mut(plural).filter(|wrapper| wrapper.origin().is_xml_setting())
                && let Kind::Map(inside) = wrapper.kind()
                && let [only] = inside.iter().collect_vec()[..]
                && only.key().replace('-', "_") == singular.replace('-', "_")
            {
                let mut items = as_items(only.value().clone());
                if wrapper.origin().replaces() {
                    *items.origin_mut() = items.origin().replacing();
                }
                *wrapper = items;
            }

            let is_set =
                map.get(singular).is_some_and(|entry| !entry.value().is_null() || entry.origin().is_xml_setting());
            let Some(entry) = is_set.then(|| map.remove(singular)).flatten() else { continue };
            match map.get(plural).filter(|winner| !winner.value().is_null()) {
                Some(winner) if spec.is_strict => {
                    self.fail(faults::repeated_key(&at.key(plural), winner.origin(), entry.origin()));
                }
                Some(winner) => {
                    let ignored = faults::ignored_singular(&at.key(singular), plural, entry.origin(), winner.origin());
                    self.warnings.push(ignored);
                }
                None => drop(map.insert(plural, entry.origin().clone(), as_items(entry.value().clone()))),
            }
        }
    }
}

fn as_items(value: Value) -> Value {
    let is_several = match value.kind() {
        Kind::List(items) => !items.is_empty(),
        Kind::Map(map) => map.iter().next().is_some_and(|first| is_whole(first.key())),
        _ => false,
    };
    if is_several { value } else { in_list(value) }
}

fn is_whole(key: &str) -> bool {
    key.parse::<i64>().is_ok_and(|number| number.to_string() == key)
}

pub fn in_list(item: Value) -> Value {
    let origin = item.origin().clone();
    Value::new(Kind::List(vec![item]), origin)
}
