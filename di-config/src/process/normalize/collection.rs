//! Lists and keyed collections.

use di_source::{MapExt, OriginExt, PushAll, Role, ValueExt};

use super::keys::in_list;
use crate::process::{At, Run, entries, faults, index, is_sequence};
use crate::tree::spec::{Collection, Spec};
use crate::value::TreeValue;
use crate::{Diagnostic, Kind, Map, Origin, Value};

impl Run<'_> {
    pub(super) fn normalize_collection(
        &mut self,
        spec: &Spec,
        collection: &Collection,
        at: &At,
        value: Value,
    ) -> Value {
        let value = if is_lone_xml_item(collection, &value) { in_list(value) } else { value };
        let is_numbered = !collection.is_keyed && is_numbered_by_variables(&value);
        let fits = match value.kind() {
            Kind::List(items) => {
                !spec.is_strict || !collection.is_keyed || collection.key_attribute.is_some() || items.is_empty()
            }
            Kind::Map(map) => !spec.is_strict || collection.is_keyed || is_numbered || map.is_empty(),
            _ => false,
        };
        if !fits {
            return self.fail(faults::wrong_kind(spec, at, &value));
        }

        let (origin, was_list) = (value.origin().clone(), matches!(value.kind(), Kind::List(_)));
        let mut written = entries(value);
        self.pluralize(spec, at, &mut written);
        let lacks_keys = if spec.is_strict { was_list } else { is_sequence(&written) };

        let mut map = Map::default();
        for (key, origin, value) in written.into_parts() {
            let mut item = Item { key, origin, value };
            let may_hold_key = if spec.is_strict { was_list } else { item.value.is_collection() };
            if let Some(attribute) = collection.key_attribute.as_deref().filter(|_| may_hold_key) {
                match self.take_key(spec, collection, attribute, &mut item) {
                    false if lacks_keys => {
                        self.fail(faults::entry_without_key(at, attribute, item.value.origin()));
                        item.value = Value::faulty(&item.origin);
                        map.insert(format!("#{}", item.key), item.origin, item.value);
                        continue;
                    }
                    _ => self.faults.push_all(repeated(&map, at, &item)),
                }
            }
            if at.hides_keys {
                // It may have been inside its entry.
                item.origin.mark_secret();
            }
            if self.is_placeholder(&item.key) {
                self.fail(faults::needed_at_build_time(spec, &at.key(&item.key), &item.origin));
            }
            let item_spec = self.item_spec(collection, &item.key);
            let mut value = item.value;
            if !std::ptr::eq(item_spec, &collection.item) {
                value =
                    collection.item.rewrites.iter().fold(value, |value, step| super::rewritten(item_spec, value, step));
            }
            let value = self.normalize(item_spec, &at.child(&item.key, item_spec), value);
            let value = with_own_key(spec, collection, &item.key, &item.origin, value);
            map.insert(item.key, item.origin, value);
        }
        Value::new(Kind::Map(map), origin).with_role(if is_numbered { Role::Numbered } else { Role::Written })
    }

    /// Moves an item's key out of its content, if it is there.
    fn take_key(&mut self, spec: &Spec, collection: &Collection, attribute: &str, item: &mut Item) -> bool {
        let Some(key) = item.value.get(attribute) else { return false };
        item.key = match (key.kind(), key.spelling()) {
            (Kind::Bool(flag), _) if !spec.is_strict => u8::from(*flag).to_string(),
            (_, Some(text)) => text,
            (_, None) => return false,
        };
        item.origin = key.origin().clone();
        self.exposure.clear(key);

        let mut content = entries(item.value.clone());
        content.remove(attribute);
        let is_section = collection.item.child("value").is_some();
        item.value = match content.get("value").filter(|_| content.len() == 1 && !(spec.is_strict && is_section)) {
            Some(only) => {
                self.bare_values.insert((collection, item.key.clone()));
                only.value().clone()
            }
            None => item.value.with_kind(Kind::Map(content)),
        };
        true
    }
}

struct Item {
    key: String,
    origin: Origin,
    value: Value,
}

fn repeated(map: &Map, at: &At, item: &Item) -> Option<Diagnostic> {
    map.get(&item.key).map(|first| faults::repeated_key(&at.key(&item.key), first.origin(), &item.origin))
}

/// A struct that has a field for the key attribute gets its key there.
fn with_own_key(spec: &Spec, collection: &Collection, key: &str, origin: &Origin, value: Value) -> Value {
    let field = collection.key_attribute.as_ref().filter(|name| collection.item.child(name).is_some());
    match field.filter(|name| spec.is_strict && value.is_collection() && value.get(name).is_none()) {
        Some(name) => {
            let (place, mut map) = (value.origin().clone(), entries(value));
            map.insert(name, origin.clone(), Value::new(Kind::String(key.to_owned()), origin.clone()));
            Value::new(Kind::Map(map), place)
        }
        None => value,
    }
}

/// XML writes a list by repeating an element, so a list of one looks like its item.
fn is_lone_xml_item(collection: &Collection, value: &Value) -> bool {
    let has_key = |name: &String| value.get(name).is_some_and(|key| !key.is_collection());
    let is_item = !collection.is_keyed || collection.key_attribute.as_ref().is_some_and(has_key);
    value.origin().is_xml_setting() && is_item && !matches!(value.kind(), Kind::List(_))
}

fn is_numbered_by_variables(value: &Value) -> bool {
    let Kind::Map(map) = value.kind() else { return false };
    value.origin().variable().is_some() && map.iter().all(|entry| index(entry.key()).is_some())
}
