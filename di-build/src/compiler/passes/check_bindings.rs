//! Warns of a `bind` that matches no parameter of any service that has it, which is most likely a typo.

use std::collections::HashSet;

use di_index::Param;
use di_source::{Diagnostic, Error};
use indexmap::IndexMap;

use crate::compiler::builder::ContainerBuilder;
use crate::compiler::reflect::Blueprint;
use crate::model::codes;

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let Some(reflector) = container.reflector() else { return Ok(()) };
    // Many services share one binding, so it is known by its place.
    let (mut all, mut used) = (IndexMap::new(), HashSet::new());
    for (id, definition) in &container.registry.definitions {
        if definition.bindings.is_empty() || definition.is_abstract || definition.is_synthetic {
            continue;
        }
        let blueprint = reflector.blueprint(id);
        for (key, _) in &definition.bindings {
            all.entry(&key.origin).or_insert(&key.text);
            let is_taken = |param: &Param| reflector.key_match(&key.text, param).is_some();
            // A service whose constructor is unknown may be the one that it is meant for.
            if !used.contains(&key.origin) && blueprint.as_ref().map_or(true, |it| params(it).any(is_taken)) {
                used.insert(&key.origin);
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
    container.diagnostics.add_all(warnings);
    Ok(())
}

fn params(blueprint: &Blueprint) -> impl Iterator<Item = &Param> {
    let of_calls = blueprint.calls.iter().flatten().flat_map(|call| &call.method.params);
    blueprint.constructor.params.iter().chain(of_calls)
}
