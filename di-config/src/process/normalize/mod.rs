//! The first step: brings one layer into the one form that merging expects, and checks each value's kind.

mod choice;
mod collection;
mod keys;
mod leaf;
mod section;

use di_source::{Role, ValueExt};

use super::{At, Run, entries, faults, inside, secrets};
use crate::tree::spec::{Rewrite, Shape, Spec, Timing};
use crate::value::TreeValue;
use crate::{Kind, Value};

impl Run<'_> {
    pub(super) fn normalize(&mut self, spec: &Spec, at: &At, mut value: Value) -> Value {
        if at.is_secret {
            secrets::mark(spec, at, &mut value);
            value = value.concealed();
        }
        if spec.timing == Timing::RunTime && self.holds_placeholder(&value) {
            self.exposure.clear(&value);
            return value.with_role(Role::Placeholder);
        }
        value = keys::without_dashes(spec, leaf::from_variable(spec, value));
        if spec.is_nullable && value.is_null() {
            return value;
        }
        if let Some(inner) = spec.unfolded() {
            return self.normalize(inner, at, value);
        }
        value = equivalent(spec, spec.rewrites.iter().fold(value, |value, rewrite| rewritten(spec, value, rewrite)));
        if spec.is_leaf() || !(value.is_collection() || spec.has_secrets()) {
            self.exposure.clear(&value);
        }
        // Whether the node takes a placeholder matters only if no later layer replaces it.
        if self.holds_placeholder(&value) {
            return value.with_role(Role::Placeholder);
        }
        match &spec.shape {
            _ if spec.can_be_unset && *value.kind() == Kind::Bool(false) => value,
            Shape::Section(section) => self.normalize_section(spec, section, at, value),
            Shape::Collection(collection) => self.normalize_collection(spec, collection, at, value),
            Shape::Choice(variants) => self.normalize_choice(spec, variants, at, value),
            _ => match leaf::typed(spec, value) {
                Ok(value) => inside::addressed(spec, value),
                Err(value) => self.fail(faults::wrong_kind(spec, at, &value)),
            },
        }
    }

    fn holds_placeholder(&self, value: &Value) -> bool {
        value.as_str().is_some_and(|text| self.is_placeholder(text))
    }
}

fn rewritten(spec: &Spec, value: Value, rewrite: &Rewrite) -> Value {
    let origin = value.origin().clone();
    let is_map = matches!(value.kind(), Kind::Map(_)) || (value.is_collection() && !spec.is_strict);
    let new = match rewrite {
        Rewrite::Shorthand(key) if value.as_str().is_some() => Value::map([(key, value)]),
        Rewrite::WrapInList if !value.is_collection() => vec![value].into(),
        Rewrite::Enable if is_map && value.get("enabled").is_none_or(Value::is_null) => {
            let mut map = entries(value);
            map.insert("enabled", origin.clone(), true.into());
            Kind::Map(map).into()
        }
        Rewrite::Custom(change) => change(value),
        _ => return value,
    };
    new.placed_at(&origin)
}

/// One replacement feeds the next: null may stand for `true`, and that for something else.
fn equivalent(spec: &Spec, value: Value) -> Value {
    let pairs = [Kind::Null, Kind::Bool(true), Kind::Bool(false)].into_iter().zip(&spec.equivalents);
    pairs.fold(value, |value, (kind, replacement)| match replacement {
        Some(replacement) if *value.kind() == kind => replacement.clone().relocated(&|_| value.origin().clone()),
        _ => value,
    })
}
