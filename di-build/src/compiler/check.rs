//! The checks that need no types, on the services that remain after the passes.

use di_source::{CollectVec, Diagnostic, Origin, PushAll};

use super::reflect::no_class;
use crate::model::definition::{Definition, IfAbsent, Kind, Value};
use crate::model::registry::Registry;
use crate::model::text::{Id, Written};
use crate::model::{codes, graph, load};

pub fn references(registry: &Registry) -> Vec<Diagnostic> {
    let mut found = alias_cycles(registry);
    for (id, alias) in registry.aliases.iter() {
        found.push_all(target(registry, &format!("`{id}` is an alias of"), &alias.target));
    }
    found.push_all(registry.definitions.values().flat_map(|definition| definition.faults.if_used.iter().cloned()));
    for (id, definition) in registry.definitions.iter().filter(|(_, definition)| !definition.is_broken()) {
        let name = definition.written_id(id);
        found.push_all(missing_class(id, definition));
        definition.walk_values(|value| found.push_all(unfinished(registry, name, value)));
    }
    found
}

/// What can be loaded and described, but has no Rust to be generated for it.
pub fn generation_faults(registry: &Registry) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for definition in registry.definitions.values() {
        found.push_all(definition.faults.if_generated.iter().cloned());
        let tags = definition.tags.iter().chain(&definition.placement.given_tags);
        found.push_all(tags.filter_map(|tag| tag.priority().err()));
        definition.walk_values(|value| {
            found.push_all(only_if_built(value));
            found.push_all(value.query().and_then(|query| query.php_form.clone()));
        });
    }
    found
}

fn only_if_built(value: &Value) -> Option<Diagnostic> {
    let Kind::Reference(id, IfAbsent::SkipUnbuilt) = &value.kind else { return None };
    let advice = format!("pass '@?{id}', and take a `Lazy<…>` so that it is built only when it is used");
    Some(load::php_form(&value.origin, "a reference that counts only if its service is built already", &advice))
}

fn missing_class(id: &Id, definition: &Definition) -> Option<Diagnostic> {
    let has_type = definition.class_or_id(id).is_some() || definition.factory.is_some() || definition.select.is_some();
    (!has_type && !definition.is_synthetic).then(|| no_class(definition.written_id(id), &definition.origin))
}

fn unfinished(registry: &Registry, id: &str, value: &Value) -> Option<Diagnostic> {
    match &value.kind {
        Kind::Reference(wanted, _) => {
            target(registry, &format!("`{id}` refers to"), &Written::new(wanted, &value.origin))
        }
        Kind::Abstract(reason) => Some(
            Diagnostic::error(codes::ABSTRACT, format!("an abstract argument of `{id}` was never set: {reason}"))
                .at(&value.origin, "still abstract after all passes")
                .help("set it in a child definition or in a compiler pass"),
        ),
        _ => None,
    }
}

fn target(registry: &Registry, role: &str, wanted: &Written<Id>) -> Option<Diagnostic> {
    let Some(id) = registry.find_id(&wanted.text) else { return Some(registry.unknown_service(role, wanted)) };
    let definition = registry.definitions.get(id);
    if definition.is_some_and(|definition| definition.is_abstract) {
        return Some(
            Diagnostic::error(codes::ABSTRACT, format!("{role} `{id}`, which is abstract"))
                .at(&wanted.origin, "an abstract service is never built")
                .also(&registry.origin_of(id), "declared abstract here")
                .help("refer to a service that has it as its `parent`"),
        );
    }
    let deprecation =
        definition.map_or_else(|| &registry.aliases[id].deprecation, |definition| &definition.deprecation).as_ref()?;
    let warning = Diagnostic::warning(codes::DEPRECATED, format!("{role} `{id}`, which is deprecated"))
        .at(&wanted.origin, "used here");
    let advice = deprecation.replace("%service_id%", id).replace("%alias_id%", id);
    Some(warning.help(if advice.is_empty() { "stop using it before it is removed".to_owned() } else { advice }))
}

fn alias_cycles(registry: &Registry) -> Vec<Diagnostic> {
    let next = |target: &Id| registry.aliases.get_index_of(registry.find_id(target)?);
    let edges: Vec<Vec<usize>> =
        registry.aliases.values().map(|it| Vec::from_iter(next(&it.target.text))).collect_vec();
    let mut errors = Vec::new();
    for cycle in graph::cycles(&edges) {
        let aliases = cycle.into_iter().filter_map(|position| registry.aliases.get_index(position));
        let steps = aliases.map(|(id, alias)| (id.as_str(), &alias.target.origin)).collect_vec();
        errors.push(graph::cycle_error("aliases", &steps).help("point one of them at a service"));
    }
    errors
}

/// A service, and those that must exist before it can.
pub struct Needs<'a> {
    pub id: &'a Id,
    /// Each by its position in the same list, with the place that asks for it.
    pub first: Vec<(usize, &'a Origin)>,
}

/// The error for each cycle among these services. The plan and `cargo di dump` differ only in what they count as a need.
pub fn service_cycles(registry: &Registry, services: &[Needs<'_>], advice: &str) -> Vec<Diagnostic> {
    let edges: Vec<Vec<usize>> =
        services.iter().map(|it| it.first.iter().map(|(to, _)| *to).collect_vec()).collect_vec();
    let mut errors = Vec::new();
    for cycle in graph::cycles(&edges) {
        let mut steps = Vec::new();
        for (at, &from) in cycle.iter().enumerate() {
            let (service, next) = (&services[from], cycle[(at + 1) % cycle.len()]);
            steps.push_all(service.first.iter().find(|(to, _)| *to == next).map(|(_, at)| (service.id.as_str(), *at)));
        }
        let advice = match cycle.iter().find_map(|&at| decorated_by_name(registry, services[at].id)) {
            Some(id) => format!("`{id}` now means its decorator; for the service that it wraps, write '@.inner'"),
            None => advice.to_owned(),
        };
        errors.push(graph::cycle_error("services", &steps).help(advice));
    }
    errors
}

/// The id that this service decorates and also refers to, so that it gets itself.
fn decorated_by_name<'a>(registry: &'a Registry, id: &Id) -> Option<&'a Id> {
    let (_, definition) = registry.follow(id)?;
    definition.placement.decorates.as_ref().filter(|&target| definition.refers_to(|id| id == target))
}
