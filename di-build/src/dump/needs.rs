//! Which references count towards a cycle where no types are known. With types, a parameter says whether it is a handle.
//! Without them, Symfony's rule stands in: a closure, a collection, a lazy service or a setter breaks a cycle.

use di_source::Origin;

use crate::compiler::check::Needs;
use crate::model::definition::{Callable, Definition, IfAbsent, Kind, Value};
use crate::model::registry::Registry;

pub fn of_constructors(registry: &Registry) -> Vec<Needs<'_>> {
    among(registry, needed_to_exist)
}

/// A setter breaks no cycle in which each member is made anew.
pub fn of_unshared(registry: &Registry) -> Vec<Needs<'_>> {
    among(registry, |definition| if definition.is_shared() { Vec::new() } else { definition.values() })
}

/// A call that replaces the service is part of its construction, as is all that comes before it.
fn needed_to_exist(definition: &Definition) -> Vec<&Value> {
    let mut values: Vec<&Value> = definition.arguments.values().collect();
    if let Some(Callable::Method { service, .. }) = &definition.factory {
        values.push(service);
    }
    if let Some(last) = definition.calls.iter().rposition(|call| call.returns_clone) {
        values.extend(definition.properties.iter().map(|(_, value)| value));
        values.extend(definition.calls[..=last].iter().flat_map(|call| call.arguments.values()));
    }
    values
}

fn among(registry: &Registry, values_of: fn(&Definition) -> Vec<&Value>) -> Vec<Needs<'_>> {
    registry.definitions.iter().map(|(id, it)| Needs { id, first: services_in(registry, values_of(it)) }).collect()
}

fn services_in<'a>(registry: &Registry, mut pending: Vec<&'a Value>) -> Vec<(usize, &'a Origin)> {
    let mut services = Vec::new();
    while let Some(value) = pending.pop() {
        match &value.kind {
            Kind::Closure(_) | Kind::Collection(_) | Kind::Reference(_, IfAbsent::SkipUnbuilt) => {}
            Kind::Reference(id, _) => {
                let position = registry.follow(id).and_then(|(id, _)| registry.definitions.get_index_of(id));
                let target = position.filter(|&target| !registry.definitions[target].is_lazy());
                services.extend(target.map(|target| (target, &value.origin)));
            }
            _ => value.each_part(&mut |part| pending.push(part)),
        }
    }
    services
}
