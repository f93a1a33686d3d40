//! Removes what no public or eager service leads to. Faults in such services are not errors.

use std::collections::HashSet;

use di_source::{CollectVec, Diagnostic, Error};

use crate::compiler::builder::ContainerBuilder;
use crate::compiler::reflect::Reflector;
use crate::model::codes;
use crate::model::definition::{Definition, Provenance};
use crate::model::fault::{Diagnostics, Fault};
use crate::model::registry::{Registry, ServiceGraph};
use crate::model::text::{Id, Written};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    empty_abstract_definitions(&mut container.registry);
    unpublish_abstract_aliases(&mut container.registry, &mut container.diagnostics);
    let registry = &container.registry;
    let services = registry.definitions.iter().filter(|(_, it)| it.is_public() || it.is_eager() || it.is_synthetic());
    let aliases = registry.aliases.iter().filter(|(_, alias)| alias.is_public());
    let roots: Vec<&Id> = services.map(|(id, _)| id).chain(aliases.map(|(id, _)| id)).collect_vec();
    let graph = ServiceGraph::of(registry);
    let used: HashSet<&Id> = graph.reachable(&roots).collect();

    let unused: Vec<Id> = registry.ids().filter(|id| !used.contains(id)).cloned().collect_vec();
    if let Some(reflector) = container.reflector() {
        let warnings = unused.iter().filter_map(|id| misspelt_type(&reflector, id)).collect_vec();
        container.diagnostics.add_all(warnings);
    }
    let registry = &mut container.registry;
    for id in unused {
        let origin = registry.origin_of(&id);
        registry.removed.insert(id, origin);
    }
    registry.definitions.retain(|id, _| used.contains(id));
    registry.aliases.retain(|id, _| used.contains(id));
    Ok(())
}

/// An abstract definition stays only to be named in the error of whoever refers to it.
fn empty_abstract_definitions(registry: &mut Registry) {
    for (id, definition) in registry.definitions.iter_mut().filter(|(_, definition)| definition.is_abstract) {
        let cause = Fault::Unbuildable(Written::new(id, &definition.origin));
        *definition = Definition { is_abstract: true, ..Definition::broken(&definition.origin, cause) };
    }
}

/// `_defaults` can make an alias public that only serves as a `parent`.
fn unpublish_abstract_aliases(registry: &mut Registry, diagnostics: &mut Diagnostics) {
    for position in 0..registry.aliases.len() {
        let alias = &registry.aliases[position];
        let target = registry.find_id(&alias.target.text).and_then(|id| registry.definitions.get(id));
        if alias.is_public && target.is_some_and(|target| target.is_abstract) {
            let id = &registry.aliases.keys()[position];
            diagnostics.add(
                Diagnostic::warning(codes::ABSTRACT, format!("the public alias `{id}` gets no accessor"))
                    .at(&alias.target.origin, "this is abstract, so it is never built")
                    .help("point it at a child of that service, or make it private"),
            );
            registry.aliases[position].is_public = false;
        }
    }
}

/// A misspelt type is the likely reason why nothing uses a service, and what was said of it would be lost in silence.
fn misspelt_type(reflector: &Reflector<'_>, id: &Id) -> Option<Diagnostic> {
    let registry = reflector.registry;
    let class = match registry.definitions.get(id) {
        _ if id.is_inner() => return None,
        Some(definition) if definition.is_broken() || definition.provenance == Provenance::Discovered => return None,
        Some(definition) => definition.class_or_id(id)?,
        None => Written::new(id.as_object()?, &registry.origin_of(id)),
    };
    let fault = reflector.written_type(&class).err().filter(|fault| fault.code() == codes::UNKNOWN_TYPE)?;
    let warning = Diagnostic::warning(codes::UNKNOWN_TYPE, fault.message())
        .at(&class.origin, "unknown type")
        .note(format!("nothing uses `{id}`, so it is left out"));
    Some(fault.helps().iter().fold(warning, Diagnostic::help))
}
