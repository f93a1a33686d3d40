//! Warns of a `bind` that matches no parameter of any service that has it, which is most likely a typo.

use di_index::Param;
use di_source::Diagnostic;
use indexmap::IndexMap;

use crate::compiler::reflect::Reflector;
use crate::model::definition::Written;
use crate::{ContainerBuilder, codes};

pub fn run(container: &mut ContainerBuilder) {
    let Some(index) = container.index.clone() else { return };
    let reflector = Reflector::new(container, &index);
    // Many services share one binding, so it is known by its place.
    let mut bindings: IndexMap<String, (&Written, bool)> = IndexMap::new();
    for (id, definition) in &container.definitions {
        if definition.bindings.is_empty() || definition.is_abstract || definition.is_synthetic {
            continue;
        }
        let blueprint = reflector.blueprint(id).ok();
        let params = blueprint.as_ref().map(|blueprint| {
            let methods = blueprint.calls.iter().flatten().map(|(method, _)| method);
            methods.chain([&blueprint.constructor]).flat_map(|function| &function.params).collect::<Vec<_>>()
        });
        for (key, _) in &definition.bindings {
            let (_, is_used) = bindings.entry(key.origin.to_string()).or_insert((key, false));
            // A service whose constructor is unknown may be the one that it is meant for.
            let matches =
                |params: &Vec<&Param>| params.iter().any(|param| reflector.key_match(&key.text, param).is_some());
            *is_used = *is_used || params.as_ref().is_none_or(matches);
        }
    }
    let unused = bindings.into_values().filter(|(_, is_used)| !is_used).map(|(key, _)| {
        Diagnostic::warning(codes::NO_EFFECT, format!("the binding `{}` matches no parameter", key.text))
            .at(&key.origin, "no service takes this")
            .help("write `$name`, a type, or both as in the signature, or remove it")
    });
    let warnings: Vec<_> = unused.collect();
    container.report_all(warnings);
}
