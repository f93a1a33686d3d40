//! Removes what no public or eager service leads to. Faults in such services are not errors.

use std::collections::HashSet;

use di_source::Diagnostic;

use crate::compiler::graph::ServiceGraph;
use crate::compiler::reflect::Reflector;
use crate::model::definition::{Source, Written};
use crate::{ContainerBuilder, codes};

pub fn run(container: &mut ContainerBuilder) {
    // An abstract definition stays only to be named in the error of whoever refers to it.
    container.definitions.values_mut().filter(|definition| definition.is_abstract).for_each(|definition| {
        *definition =
            crate::Definition { is_abstract: true, is_broken: true, ..crate::Definition::at(&definition.origin) };
    });
    unpublish_abstract_aliases(container);
    let graph = ServiceGraph::of(container);
    let services = container
        .definitions
        .iter()
        .filter(|(_, it)| it.is_public() || it.is_eager() || it.is_synthetic)
        .map(|(id, _)| id);
    let aliases = container.aliases.iter().filter(|(_, alias)| alias.is_public).map(|(id, _)| id);
    let used: HashSet<&str> = graph.reachable(services.chain(aliases)).collect();

    let unused: Vec<String> = container
        .definitions
        .keys()
        .chain(container.aliases.keys())
        .filter(|id| !used.contains(id.as_str()))
        .cloned()
        .collect();
    container.report_all(misspelt_types(container, &unused));
    for id in unused {
        let origin = container.origin_of(&id);
        container.removed.insert(id, origin);
    }
    container.definitions.retain(|id, _| used.contains(id.as_str()));
    container.aliases.retain(|id, _| used.contains(id.as_str()));
}

/// `_defaults` can make an alias public that only serves as a `parent`.
fn unpublish_abstract_aliases(container: &mut ContainerBuilder) {
    for position in 0..container.aliases.len() {
        let alias = &container.aliases[position];
        let target = container.find_id(alias.target()).and_then(|id| container.definitions.get(id));
        if alias.is_public && target.is_some_and(|target| target.is_abstract) {
            let id = &container.aliases.keys()[position];
            let warning = Diagnostic::warning(codes::ABSTRACT, format!("the public alias `{id}` gets no accessor"))
                .at(&alias.target.origin, "this is abstract, so it is never built")
                .help("point it at a child of that service, or make it private");
            container.report(warning).aliases[position].is_public = false;
        }
    }
}

/// A misspelt type is the likely reason why nothing uses a service, and what was said of it would be lost in silence.
fn misspelt_types(container: &ContainerBuilder, unused: &[String]) -> Vec<Diagnostic> {
    let Some(index) = &container.index else { return Vec::new() };
    let reflector = Reflector::new(container, index);
    let types = unused.iter().filter_map(|id| match container.definitions.get(id) {
        Some(definition) if definition.is_broken || definition.source == Source::Discovered => None,
        Some(definition) => definition.class_or_id(id).map(|class| (id, class)),
        None => id
            .starts_with("dyn ")
            .then(|| (id, Written::new(id.split(" $").next().unwrap_or(id), &container.origin_of(id)))),
    });
    let faults = types
        .filter(|(id, _)| !id.ends_with(".inner"))
        .filter_map(|(id, class)| Some((id, reflector.written_type(&class).err()?, class)));
    let warnings = faults.filter(|(_, fault, _)| fault.code() == codes::UNKNOWN_TYPE).map(|(id, fault, class)| {
        let warning = Diagnostic::warning(codes::UNKNOWN_TYPE, fault.message()).at(&class.origin, "unknown type");
        fault.helps().iter().fold(warning.note(format!("nothing uses `{id}`, so it is left out")), Diagnostic::help)
    });
    warnings.collect()
}
