//! The last step: fills in what no layer set, and checks the merged values.

use di_source::{CollectVec, EntryExt, KeyMap, MapExt, OrderBy, OriginExt, Role, ValueExt};

use super::{At, Run, entries, faults, index, is_sequence};
use crate::tree::spec::{Absent, Collection, Section, Shape, Spec, Variant};
use crate::value::TreeValue;
use crate::{Kind, Map, Origin, Value};

impl Run<'_> {
    /// Gives nothing for a value that was unset. `key` is where its key was written.
    pub(super) fn finalize(&mut self, spec: &Spec, at: &At, key: &Origin, value: Value) -> Option<Value> {
        if let Some(advice) = spec.deprecation.as_ref().filter(|_| !value.is_default() && key.is_known()) {
            self.warnings.push(faults::deprecated(at, key, advice));
        }
        if value.role() == Role::Faulty {
            self.gaps += 1;
            return Some(value);
        }
        if value.is_placeholder() {
            return Some(self.admit_placeholder(spec, at, value));
        }
        if spec.is_nullable && value.is_null() {
            return Some(value);
        }
        let gaps = self.gaps;
        let value = match &spec.shape {
            _ if spec.can_be_unset && *value.kind() == Kind::Bool(false) => return None,
            Shape::Recursive(..) => self.finalize(spec.unfolded()?, at, key, value)?,
            Shape::Section(section) => self.finalize_section(section, at, key, value),
            Shape::Collection(collection) => self.finalize_collection(spec, collection, at, value),
            Shape::Choice(variants) => self.finalize_choice(variants, at, value),
            _ => {
                let value = self.on_default(spec, at, value);
                self.check_leaf(spec, at, value)
            }
        };
        Some(if self.gaps == gaps { self.run_checks(spec, at, key, value) } else { value })
    }

    /// The value of a node that no layer set. `parent` is where it is missing.
    pub(super) fn fill(&mut self, spec: &Spec, at: &At, parent: &Origin) -> Option<Value> {
        let is_made_of_children = matches!(spec.shape, Shape::Section(_)) && !spec.is_required;
        let value = match &spec.absent {
            _ if spec.is_needed() && !is_made_of_children => {
                if !self.options.is_incomplete {
                    self.fail(faults::missing(spec, at, parent, self.options));
                }
                self.gaps += 1;
                Value::faulty(parent)
            }
            Absent::Assumed(value) => {
                let value = self.normalize(spec, at, value.clone()).marked_as_default();
                let key = if value.origin().is_known() { value.origin() } else { parent }.clone();
                self.finalize(spec, at, &key, value)?
            }
            _ => spec.default_value()?,
        };
        Some(if at.is_secret { value.concealed() } else { value }.marked_as_default())
    }

    fn finalize_section(&mut self, section: &Section, at: &At, key: &Origin, value: Value) -> Value {
        let origin = value.origin().clone();
        let (mut merged, mut map) = (entries(value), Map::default());
        for (name, child) in &section.children {
            let at = at.child(name, child);
            let (origin, value) = match merged.remove(name) {
                Some(entry) => {
                    let (origin, value) = entry.into_parts();
                    let value = self.finalize(child, &at, &origin, value);
                    (origin, value)
                }
                None => (Origin::default(), self.fill(child, &at, key)),
            };
            if let Some(value) = value {
                map.insert(name, origin, value);
            }
        }
        for (extra_key, origin, value) in merged.into_parts() {
            map.insert(extra_key, origin, value);
        }
        Value::new(Kind::Map(map), origin)
    }

    fn finalize_collection(&mut self, spec: &Spec, collection: &Collection, at: &At, value: Value) -> Value {
        let origin = value.origin().clone();
        let mut items = entries(value).into_parts().collect_vec();
        let is_numbered = items.iter().any(|(_, origin, _)| origin.variable().is_some())
            && items.iter().all(|(key, ..)| index(key).is_some());
        if is_numbered && !collection.is_keyed {
            items.order_by(|(key, ..)| index(key));
            let gap = items.iter().enumerate().find(|(position, (key, ..))| index(key) != Some(*position));
            if let Some((next, (key, origin, _))) = gap {
                self.fail(faults::gap_in_list(at, key, next, origin));
            }
        }
        let mut map = Map::default();
        for (key, key_origin, item) in items {
            let item_spec = self.item_spec(collection, &key);
            if let Some(item) = self.finalize(item_spec, &at.child(&key, item_spec), &key_origin, item) {
                map.insert(key, key_origin, item);
            }
        }
        if spec.is_not_empty && map.is_empty() {
            return self.fail(faults::empty(spec, at, &origin));
        }
        let is_list = !collection.is_keyed && (spec.is_strict || is_sequence(&map));
        let kind =
            if is_list { Kind::List(map.into_parts().map(|(.., item)| item).collect_vec()) } else { Kind::Map(map) };
        Value::new(kind, origin)
    }

    fn finalize_choice(&mut self, variants: &KeyMap<String, Variant>, at: &At, value: Value) -> Value {
        let entry = if let Kind::Map(map) = value.kind() { map.iter().next() } else { None };
        let (name, key, content) = match entry {
            Some(only) => (only.key(), only.origin(), Some(only.value().clone())),
            None => (value.as_str().unwrap_or_default(), value.origin(), None),
        };
        let Some(inner) = variants.get(name).and_then(|variant| variant.content.as_ref()) else { return value };
        let at = at.child(name, inner);
        let settings = match content {
            Some(content) => self.finalize(inner, &at, key, content),
            None if matches!(inner.shape, Shape::Section(_)) && matches!(inner.absent, Absent::Omitted) => {
                self.finalize(inner, &at, key, Value::empty_map())
            }
            None => self.fill(inner, &at, key),
        };
        let mut map = Map::default();
        map.insert(name, key.clone(), settings.unwrap_or(().into()));
        value.with_kind(Kind::Map(map))
    }
}
