//! Settles optional references: one to an absent service becomes null, or takes its item, property or call along.

use di_source::KeySet;

use crate::model::reserved;
use crate::{ContainerBuilder, Error, ValueKind};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let mut absent = KeySet::new();
    for (_, definition) in container.definitions() {
        definition.walk_values(|value| {
            if let ValueKind::Reference { id, is_optional: true, .. } = value.kind()
                && is_absent(container, id)
            {
                absent.insert(id.to_owned());
            }
        });
    }
    if !absent.is_empty() {
        for (_, definition) in container.definitions_mut() {
            definition.remove_optional(|id| absent.contains(id));
        }
    }
    Ok(())
}

/// An alias of an absent service is absent too. The container is not, so that asking for it gets its error.
fn is_absent(container: &ContainerBuilder, id: &str) -> bool {
    let end = container.resolve_id(id);
    end != reserved::CONTAINER && !container.has(end)
}
