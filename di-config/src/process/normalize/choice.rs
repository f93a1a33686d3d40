//! One of several names. It ends up as the name alone, or as a map from the name to its settings.

use di_source::{CollectVec, KeyMap, ValueExt};

use crate::process::{At, Run, faults, matching_key};
use crate::tree::spec::{Spec, Variant};
use crate::value::TreeValue;
use crate::{Kind, Map, Value};

impl Run<'_> {
    pub(super) fn normalize_choice(
        &mut self,
        spec: &Spec,
        variants: &KeyMap<String, Variant>,
        at: &At,
        value: Value,
    ) -> Value {
        let spelling = value.spelling();
        let (name, origin, content) = match (value.kind(), &spelling) {
            (_, Some(name)) => (name.as_str(), value.origin(), None),
            (Kind::Map(map), _) => match map.iter().collect_vec()[..] {
                [only] => (only.key(), only.origin(), Some(only.value())),
                _ => return self.fail(faults::wrong_kind(spec, at, &value)),
            },
            _ => return self.fail(faults::wrong_kind(spec, at, &value)),
        };
        let known = [name.to_owned(), name.replace('-', "_")].into_iter().find(|name| variants.contains_key(name));
        let Some(name) = known.or_else(|| matching_key(name, origin, variants.keys().map(String::as_str))) else {
            let written = Value::new(Kind::String(name.to_owned()), origin.clone());
            return self.fail(faults::refused(spec, at, &written, &spec.expectation()));
        };

        let settings = match (&variants[&name].content, content) {
            (Some(inner), Some(content)) => self.normalize(inner, &at.child(&name, inner), content.clone()),
            (None, Some(content)) if !content.leaves().iter().all(|leaf| leaf.is_null()) => {
                return self
                    .fail(faults::invalid(&at.key(&name), origin, "it takes no settings").help("write it alone"));
            }
            _ => return Value::new(Kind::String(name), origin.clone()),
        };
        let mut map = Map::default();
        map.insert(name, origin.clone(), settings);
        value.with_kind(Kind::Map(map))
    }
}
