//! Applies `#[di(…)]` on a type to its definitions, wherever a file or the build script hasn't said otherwise.

use indexmap::IndexMap;

use crate::{Alias, ContainerBuilder, Error};

/// A service whose type says `provides`.
struct Provider {
    alias: Alias,
    is_named_by_type: bool,
}

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let Some(reflection) = container.reflection() else { return Ok(()) };
    let mut annotated = Vec::new();
    let mut providers: IndexMap<String, Vec<Provider>> = IndexMap::new();
    for (id, definition) in container.definitions().filter(|(_, it)| !it.is_abstract() && !it.is_inline()) {
        let Some(attributes) = reflection.attributes(id) else { continue };
        if definition.decorates().or(attributes.decorates()).is_none() {
            for (provided, alias) in reflection.provided(id) {
                let is_named_by_type = reflection.is_named_by_type(id);
                providers.entry(provided).or_default().push(Provider { alias, is_named_by_type });
            }
        }
        annotated.push((id.to_owned(), attributes));
    }

    for (id, attributes) in annotated {
        container.definition_mut(&id)?.fill_from(&attributes);
    }
    for (provided, mut providers) in providers {
        // A type's own service comes before further definitions of the type.
        if providers.iter().any(|provider| provider.is_named_by_type) {
            providers.retain(|provider| provider.is_named_by_type);
        }
        // With several, nothing is bound, and autowiring lists them for whoever needs the trait.
        if let [Provider { alias, .. }] = providers.as_slice()
            && !container.has(&provided)
        {
            *container.set_alias(provided, alias.target()) = alias.clone();
        }
    }
    Ok(())
}
