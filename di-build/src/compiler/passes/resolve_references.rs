//! Settles optional references: one to an absent service becomes null, or takes its item, property or call along.

use std::collections::HashSet;

use di_source::{Diagnostic, Error};

use crate::compiler::builder::ContainerBuilder;
use crate::model::codes;
use crate::model::definition::{Collection, IfAbsent, Kind, Value};
use crate::model::registry::Registry;
use crate::model::text::{Id, Written};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let registry = &mut container.registry;
    let mut absent = HashSet::new();
    for definition in registry.definitions.values() {
        definition.walk(|value| {
            if let Kind::Reference(id, if_absent) = &value.kind
                && *if_absent != IfAbsent::Fail
                && is_absent(registry, id)
            {
                absent.insert(id.clone());
            }
        });
    }
    let policy = |value: &Value| {
        let inner = if let Kind::Closure(inner) = &value.kind { inner } else { value };
        match (&value.kind, &inner.kind) {
            // The closure stays, and gives null.
            (Kind::Closure(_), Kind::Reference(_, IfAbsent::Null)) => IfAbsent::Fail,
            (_, Kind::Reference(id, if_absent)) if absent.contains(id) => *if_absent,
            _ => IfAbsent::Fail,
        }
    };
    let is_skipped = |value: &Value| matches!(policy(value), IfAbsent::Skip | IfAbsent::SkipUnbuilt);

    for definition in registry.definitions.values_mut().filter(|_| !absent.is_empty()) {
        definition.calls.retain(|call| !call.arguments.values().any(is_skipped));
        definition.properties.retain(|(field, value)| {
            let items = if matches!(value.kind, Kind::List(_) | Kind::Map(_)) { value.parts() } else { vec![value] };
            let Some(skipped) = items.iter().find(|item| is_skipped(item)) else { return true };
            if !items.iter().all(|item| is_skipped(item)) {
                definition.faults.if_used.push(lost_items(field, skipped));
            }
            false
        });
        definition.walk_mut(|value| {
            if policy(value) != IfAbsent::Fail {
                value.kind = Kind::Null;
                value.is_absent_service = true;
            }
            match &mut value.kind {
                Kind::List(items) => items.retain(|item| !is_skipped(item)),
                Kind::Map(entries) | Kind::Collection(Collection { entries, .. }) => {
                    entries.retain(|(_, item)| !is_skipped(item))
                }
                _ => {}
            }
        });
    }
    Ok(())
}

/// Symfony drops the whole property, which few expect.
fn lost_items(field: &Written, absent: &Value) -> Diagnostic {
    Diagnostic::warning(codes::NO_EFFECT, format!("the property `{}` is not set at all", field.text))
        .at(&absent.origin, "this service is absent, and takes the other items along")
        .help("to leave out only this item, put `!iterator` before the list, or pass the list to a call")
}

/// An alias of an absent service is absent too. The container is not, so that asking for it gets its error.
fn is_absent(registry: &Registry, id: &Id) -> bool {
    let last = registry.alias_chain(id).last().unwrap_or(id);
    let end = registry.aliases.get(last).map_or(last, |alias| &alias.target.text);
    !end.is_container() && !registry.has(end)
}
