//! The checks that need no types, on the services that remain after the passes.

use di_source::{Diagnostic, Origin};

use crate::compiler::graph;
use crate::model::definition::{Definition, IfAbsent, Kind, Value, Written};
use crate::model::load;
use crate::{ContainerBuilder, codes};

pub fn references(builder: &ContainerBuilder) -> Vec<Diagnostic> {
    let mut found = alias_cycles(builder);
    for (id, alias) in builder.aliases.iter() {
        found.extend(target(builder, &format!("`{id}` is an alias of"), &alias.target));
    }
    found.extend(builder.definitions.values().flat_map(|definition| definition.faults.iter().cloned()));
    for (id, definition) in builder.definitions.iter().filter(|(_, definition)| !definition.is_broken) {
        let name = definition.former_id.as_ref().unwrap_or(id);
        found.extend(missing_class(id, definition));
        definition.walk(|value| found.extend(unfinished(builder, name, value)));
    }
    found
}

/// What can be loaded and described, but has no Rust to be generated for it.
pub fn generation_faults(builder: &ContainerBuilder) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for definition in builder.definitions.values() {
        found.extend(definition.generation_faults.iter().cloned());
        definition.walk(|value| found.extend(only_if_built(value)));
    }
    found
}

fn only_if_built(value: &Value) -> Option<Diagnostic> {
    let Kind::Reference(id, IfAbsent::SkipUnbuilt) = &value.kind else { return None };
    let advice = format!("pass '@?{id}', and take a `Lazy<…>` so that it is built only when it is used");
    Some(load::php_form(&value.origin, "a reference that counts only if its service is built already", &advice))
}

fn missing_class(id: &str, definition: &Definition) -> Option<Diagnostic> {
    let has_type = definition.class_or_id(id).is_some() || definition.factory.is_some() || definition.select.is_some();
    (!has_type && !definition.is_synthetic)
        .then(|| no_class(definition.former_id.as_deref().unwrap_or(id), &definition.origin))
}

pub fn no_class(id: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::NO_CLASS, format!("the service `{id}` has no class"))
        .at(origin, "its type is unknown")
        .help("add `class: crate::path::Type`")
}

fn unfinished(builder: &ContainerBuilder, id: &str, value: &Value) -> Option<Diagnostic> {
    match &value.kind {
        Kind::Reference(wanted, _) => {
            target(builder, &format!("`{id}` refers to"), &Written::new(wanted, &value.origin))
        }
        Kind::Abstract(reason) => Some(
            Diagnostic::error(codes::ABSTRACT, format!("an abstract argument of `{id}` was never set: {reason}"))
                .at(&value.origin, "still abstract after all passes")
                .help("set it in a child definition or in a compiler pass"),
        ),
        _ => None,
    }
}

fn target(builder: &ContainerBuilder, role: &str, wanted: &Written) -> Option<Diagnostic> {
    let Some(id) = builder.find_id(&wanted.text) else { return Some(builder.unknown_service(role, wanted)) };
    let definition = builder.definitions.get(id);
    if definition.is_some_and(|definition| definition.is_abstract) {
        return Some(
            Diagnostic::error(codes::ABSTRACT, format!("{role} `{id}`, which is abstract"))
                .at(&wanted.origin, "an abstract service is never built")
                .also(&builder.origin_of(id), "declared abstract here")
                .help("refer to a service that has it as its `parent`"),
        );
    }
    let deprecation =
        definition.map_or_else(|| &builder.aliases[id].deprecation, |definition| &definition.deprecation).as_ref()?;
    let warning = Diagnostic::warning(codes::DEPRECATED, format!("{role} `{id}`, which is deprecated"))
        .at(&wanted.origin, "used here");
    let advice = deprecation.replace("%service_id%", id).replace("%alias_id%", id);
    Some(warning.help(if advice.is_empty() { "stop using it before it is removed".to_owned() } else { advice }))
}

fn alias_cycles(builder: &ContainerBuilder) -> Vec<Diagnostic> {
    let next = |target: &str| builder.aliases.get_index_of(builder.find_id(target)?);
    let edges: Vec<Vec<usize>> =
        builder.aliases.values().map(|alias| next(alias.target()).into_iter().collect()).collect();
    let cycles = graph::components(&edges).into_iter().filter_map(|component| graph::cycle_within(&component, &edges));
    let errors = cycles.map(|cycle| {
        let aliases = cycle.into_iter().filter_map(|position| builder.aliases.get_index(position));
        let steps: Vec<_> = aliases.map(|(id, alias)| (id.as_str(), &alias.target.origin)).collect();
        graph::cycle_error("aliases", &steps).help("point one of them at a service")
    });
    errors.collect()
}
