//! Warns of a `bind` that matches no parameter of any service that has it, which is most likely a typo.

use di_source::{KeyMap, KeySet};

use crate::model::codes;
use crate::{ContainerBuilder, Diagnostic, Error};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let Some(reflection) = container.reflection() else { return Ok(()) };
    // Many services share one binding, so it is known by its place.
    let (mut all, mut used) = (KeyMap::new(), KeySet::new());
    for (id, definition) in container.definitions().filter(|(_, it)| !it.is_abstract() && !it.is_synthetic()) {
        let mut places = Vec::new();
        for (key, origin, _) in definition.bindings() {
            all.entry(origin).or_insert(key);
            places.push(origin);
        }
        if places.iter().all(|place| used.contains(place)) {
            continue;
        }
        // A service whose constructor is unknown may be the one that they are meant for.
        let Some(parameters) = reflection.parameters(id) else {
            used.extend(places);
            continue;
        };
        for parameter in &parameters {
            for position in reflection.by_binding(parameter) {
                used.insert(places[position]);
            }
        }
    }
    let mut warnings = Vec::new();
    for (origin, key) in all.into_iter().filter(|(origin, _)| !used.contains(origin)) {
        warnings.push(
            Diagnostic::warning(codes::NO_EFFECT, format!("the binding `{key}` matches no parameter"))
                .at(origin, "no service takes this")
                .help("write `$name`, a type, or both as in the signature, or remove it"),
        );
    }
    for warning in warnings {
        container.report(warning);
    }
    Ok(())
}
