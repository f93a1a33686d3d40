//! A map with known children.

use di_source::{MapExt, OriginExt, PushAll};

use crate::process::{At, Run, entries, faults, matching_key};
use crate::tree::spec::{ExtraKeys, Section, Spec};
use crate::value::TreeValue;
use crate::{Kind, Map, Value};

impl Run<'_> {
    pub(super) fn normalize_section(&mut self, spec: &Spec, section: &Section, at: &At, value: Value) -> Value {
        let takes_numbers = !spec.is_strict && (section.extra_keys != ExtraKeys::Refuse || spec.child("0").is_some());
        match value.kind() {
            Kind::Map(_) => {}
            Kind::List(items) if items.is_empty() || takes_numbers => {}
            _ => return self.fail(faults::wrong_kind(spec, at, &value)),
        }
        let origin = value.origin().clone();
        let mut written = entries(value);
        self.pluralize(spec, at, &mut written);

        let names = || section.children.keys().map(String::as_str);
        let (mut map, mut meant) = (Map::default(), Vec::new());
        for (key, key_origin, item) in written.into_parts() {
            let key = matching_key(&key, &key_origin, names()).unwrap_or(key);
            match (section.children.get(&key), section.extra_keys) {
                (Some(child), _) => {
                    let item = self.normalize(child, &at.child(&key, child), item);
                    map.insert(key, key_origin, item);
                }
                (None, ExtraKeys::Keep) => drop(map.insert(key, key_origin, item)),
                (None, ExtraKeys::Ignore) => {}
                (None, ExtraKeys::Refuse) => {
                    let nearest = di_source::nearest(&key, names());
                    // In `{ password:abc }`, `{ password: a,bc }` and `password:a: bc`, a secret is read as a key.
                    let may_be_secret = self.exposure.has_secrets() && !key_origin.is_xml_setting();
                    let is_stray = may_be_secret && item.is_null();
                    let is_joined = may_be_secret && key.contains([':', '=']);
                    if is_joined || (nearest.is_none() && (is_stray || at.is_secret)) {
                        key_origin.mark_secret();
                        let fault = faults::unknown_key(spec, at, "…", &key_origin.concealed());
                        let lack = if is_stray { "has no value, and " } else { "" };
                        self.fail(fault.note(format!("the key {lack}is not shown, as it may be part of a secret")));
                    } else {
                        self.fail(faults::unknown_key(spec, at, &key, &key_origin));
                    }
                    meant.push_all(nearest.map(|name| (name, key_origin, item)));
                }
            }
        }
        // A misspelt key is one fault, so the key that was meant doesn't count as missing.
        for (name, key_origin, item) in meant {
            // Without this, a typo anywhere in a tree with secrets would lose its line.
            if !at.is_secret && !spec.has_secrets() {
                self.exposure.clear(&item);
            }
            if map.get(name).is_none() && section.children[name].is_needed() {
                map.insert(name, key_origin, Value::faulty(item.origin()));
            }
        }
        Value::new(Kind::Map(map), origin)
    }
}
