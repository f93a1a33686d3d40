//! Applies `#[di(…)]` on a type to its definitions, wherever a file or the build script hasn't said otherwise.

use di_source::KeyMap;

use crate::{Alias, ContainerBuilder, Definition, Error};

/// A service whose type says `provides`.
struct Provider {
    alias: Alias,
    is_named_by_type: bool,
    is_only_in_tests: bool,
}

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let Some(reflection) = container.reflection() else { return Ok(()) };
    let mut annotated = Vec::new();
    let mut providers: KeyMap<String, Vec<Provider>> = KeyMap::new();
    for (id, definition) in container.definitions().filter(|(_, it)| !it.is_abstract() && !it.is_inline()) {
        let Some(attributes) = reflection.attributes(id) else { continue };
        if definition.decorates().or(attributes.decorates()).is_none() {
            for (provided, alias) in reflection.provided(id) {
                let (is_named_by_type, is_only_in_tests) =
                    (reflection.is_named_by_type(id), reflection.is_only_in_tests(id));
                providers.entry(provided).or_default().push(Provider { alias, is_named_by_type, is_only_in_tests });
            }
        }
        annotated.push((id.to_owned(), attributes));
    }

    for (id, attributes) in annotated {
        container.definition_mut(&id)?.fill_from(&attributes);
    }
    for (provided, mut providers) in providers {
        let is_double = providers.iter().any(|provider| provider.is_only_in_tests);
        providers.retain(|provider| provider.is_only_in_tests == is_double);
        // A type's own service comes before further definitions of the type.
        if providers.iter().any(|provider| provider.is_named_by_type) {
            providers.retain(|provider| provider.is_named_by_type);
        }
        // With several, nothing is bound, and autowiring lists them for whoever needs the trait.
        let [Provider { alias, .. }] = providers.as_slice() else { continue };
        if !container.has(&provided) {
            *container.set_alias(provided, alias.target()) = alias.clone();
        } else if is_double {
            replace_in_tests(container, &provided, alias);
        }
    }
    Ok(())
}

/// A test's double takes the place of whatever has the trait's id, and keeps its accessor.
fn replace_in_tests(container: &mut ContainerBuilder, id: &str, double: &Alias) {
    let is_public = match container.remove_alias(id) {
        Some(alias) => alias.is_public(),
        None => container.definition(id).is_ok_and(Definition::is_public),
    };
    let alias = container.set_alias(id, double.target());
    *alias = double.clone();
    alias.set_public(is_public);
}
