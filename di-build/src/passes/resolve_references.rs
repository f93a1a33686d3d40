//! Settles optional references: one to an absent service becomes null, or takes its item or its call with it.

use std::collections::HashSet;

use crate::ContainerBuilder;
use crate::definition::{CONTAINER_ID, Collection, IfAbsent, Kind, Value};

pub fn run(container: &mut ContainerBuilder) {
    let mut absent = HashSet::new();
    for definition in container.definitions.values() {
        definition.walk(|value| {
            if let Kind::Reference(id, if_absent) = &value.kind
                && *if_absent != IfAbsent::Fail
                && is_absent(container, id)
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

    for definition in container.definitions.values_mut().filter(|_| !absent.is_empty()) {
        definition.calls.retain(|call| !call.arguments.values().any(is_skipped));
        definition.properties.retain(|(_, value)| !is_skipped(value));
        definition.walk_mut(|value| {
            if policy(value) != IfAbsent::Fail {
                value.kind = Kind::Null;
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
}

/// An alias of an absent service is absent too. The container is not, so that asking for it gets its error.
fn is_absent(container: &ContainerBuilder, id: &str) -> bool {
    let last = container.alias_chain(id).last();
    let end = last.map_or(id, |last| container.aliases.get(last).map_or(last, |alias| alias.target()));
    end != CONTAINER_ID && !container.has(end)
}
