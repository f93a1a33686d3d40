//! The second step: lays one normalized layer over the earlier ones.

use di_source::{MapExt, OriginExt, Role, ValueExt};

use super::{At, Run, entries, faults, index, inside, is_sequence, matching_key};
use crate::tree::spec::{Shape, Spec};
use crate::{Kind, Map, Value};

impl Run<'_> {
    pub(super) fn merge(&mut self, spec: &Spec, at: &At, earlier: Value, later: Value) -> Value {
        if spec.merging.no_overwrite {
            return self.fail(faults::overwritten(at, earlier.origin(), later.origin()));
        }
        if later.role() == Role::Addressed && !spec.merging.no_deep_merge {
            return inside::merged(earlier, later);
        }
        if spec.is_leaf() || spec.merging.no_deep_merge || later.origin().replaces() {
            return later;
        }
        if let Some(inner) = spec.unfolded() {
            return self.merge(inner, at, earlier, later);
        }
        match (&spec.shape, earlier.kind(), later.kind()) {
            // The faulty part may hold what the later one lacks.
            _ if earlier.role() == Role::Faulty => earlier,
            (Shape::Choice(_), _, Kind::String(name)) if earlier.get(name).is_some() => earlier,
            (Shape::Choice(_), _, Kind::Map(map)) if map.iter().any(|new| earlier.get(new.key()).is_none()) => later,
            (Shape::Collection(collection), Kind::Map(_), Kind::Map(map))
                if !collection.is_keyed && later.role() != Role::Numbered && is_sequence(map) =>
            {
                // A variable sets exactly the key that it names.
                if later.origin().variable().is_some() { later } else { appended(earlier, later) }
            }
            (_, Kind::Map(_), Kind::Map(_)) => self.merge_by_key(spec, at, earlier, later),
            _ => later,
        }
    }

    fn merge_by_key(&mut self, spec: &Spec, at: &At, earlier: Value, later: Value) -> Value {
        let origin = if earlier.origin().is_known() { &earlier } else { &later }.origin().clone();
        let mut map = entries(earlier);
        for (key, key_origin, value) in entries(later).into_parts() {
            let key = matching_key(&key, &key_origin, map.iter().map(|entry| entry.key())).unwrap_or(key);
            let Some(slot) = map.value_mut(&key) else {
                if spec.merging.no_new_keys {
                    self.fail(faults::new_key(at, &key, &origin, &key_origin));
                }
                map.insert(key, key_origin, value);
                continue;
            };
            let child = match &spec.shape {
                Shape::Collection(collection) => Some(self.item_spec(collection, &key)),
                Shape::Choice(variants) => variants.get(&key).and_then(|variant| variant.content.as_ref()),
                _ => spec.child(&key),
            };
            let old = std::mem::replace(slot, ().into());
            match child {
                Some(child) if !child.is_leaf() => *slot = self.merge(child, &at.child(&key, child), old, value),
                Some(child) => {
                    let value = self.merge(child, &at.child(&key, child), old, value);
                    map.insert(key, key_origin, value);
                }
                None => drop(map.insert(key, key_origin, value)),
            }
        }
        Value::new(Kind::Map(map), origin)
    }
}

fn appended(earlier: Value, later: Value) -> Value {
    let origin = later.origin().clone();
    let mut map: Map = entries(earlier);
    let next = map.iter().filter_map(|entry| index(entry.key())).max().map_or(0, |last| last as u128 + 1);
    for (position, (_, key_origin, item)) in (next..).zip(entries(later).into_parts()) {
        map.insert(position.to_string(), key_origin, item);
    }
    Value::new(Kind::Map(map), origin)
}
