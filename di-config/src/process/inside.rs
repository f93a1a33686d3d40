//! Variables that reach inside a type that serde reads. Each changes one key, and leaves the others.

use di_source::{CollectVec, MapExt, Role, ValueExt, setting};

use super::{At, Run, entries, faults, index};
use crate::tree::spec::{Absent, Base, Spec};
use crate::value::TreeValue;
use crate::{Kind, Value};

/// Marks the value if it is a map that variables have made.
pub fn addressed(spec: &Spec, mut value: Value) -> Value {
    if spec.is_for_serde() && value.origin().variable().is_some() && matches!(value.kind(), Kind::Map(_)) {
        value.walk(&mut |part| part.set_role(Role::Addressed));
    }
    value
}

pub fn merged(earlier: Value, later: Value) -> Value {
    let (Kind::Map(changes), Role::Addressed) = (later.kind(), later.role()) else { return later };
    let mut whole = match earlier.kind() {
        Kind::String(_) => setting::spelt_out(&earlier).unwrap_or(earlier),
        _ => earlier,
    };
    match whole.kind_mut() {
        Kind::Map(map) => {
            for (key, origin, change) in entries(later).into_parts() {
                let names = map.iter().map(|entry| entry.key()).collect_vec();
                let key = setting::matching_name(&key, &names).unwrap_or(&key).to_owned();
                match map.value_mut(&key) {
                    Some(old) => *old = merged(old.clone(), change),
                    None => drop(map.insert(key, origin, change)),
                }
            }
        }
        Kind::List(items) => {
            let mut numbered = changes.iter().map(|entry| (index(entry.key()), entry.value().clone())).collect_vec();
            numbered.sort_by_key(|(position, _)| *position);
            for (position, change) in numbered {
                match position {
                    Some(at) if at < items.len() => items[at] = merged(items[at].clone(), change),
                    Some(at) if at == items.len() => items.push(change),
                    // The type then says that it wants a list.
                    _ => return later,
                }
            }
        }
        _ => return later,
    }
    whole
}

impl Run<'_> {
    /// Where only variables have set keys, the others are those of the default.
    pub(super) fn on_default(&mut self, spec: &Spec, at: &At, value: Value) -> Value {
        match (&spec.base, &spec.absent) {
            _ if value.role() != Role::Addressed => value,
            (Base::Known(default), _) | (_, Absent::Assumed(default)) => {
                let default = default.clone().marked_as_default();
                merged(if at.is_secret { default.concealed() } else { default }, value)
            }
            (Base::Unknown, _) => {
                self.warnings.push(faults::default_left_out(at, value.origin()));
                value
            }
            (Base::None, _) => value,
        }
    }
}
