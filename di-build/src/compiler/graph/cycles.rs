//! Finds cycles of services where no types are known. With types, the plan finds them, and more.

use di_source::{Diagnostic, Origin};

use super::{components, cycle_within, service_cycle};
use crate::ContainerBuilder;
use crate::model::definition::{Callable, Definition, IfAbsent, Kind, Value};

/// The cycles that no closure, collection, lazy service or setter breaks, and that Symfony refuses too.
pub fn unbreakable(builder: &ContainerBuilder) -> Vec<Diagnostic> {
    let of_constructors = among(builder, needed_to_exist);
    if !of_constructors.is_empty() {
        return of_constructors;
    }
    // A setter breaks no cycle in which each member is made anew.
    among(builder, |definition| if definition.is_shared() { Vec::new() } else { definition.values() })
}

/// A call that replaces the service is part of its construction, as is all that comes before it.
fn needed_to_exist(definition: &Definition) -> Vec<&Value> {
    let mut values: Vec<&Value> = definition.arguments.values().collect();
    if let Some(Callable::Method(service, _)) = &definition.factory {
        values.push(service);
    }
    if let Some(last) = definition.calls.iter().rposition(|call| call.returns_clone) {
        values.extend(definition.properties.iter().map(|(_, value)| value));
        values.extend(definition.calls[..=last].iter().flat_map(|call| call.arguments.values()));
    }
    values
}

fn among(builder: &ContainerBuilder, values_of: fn(&Definition) -> Vec<&Value>) -> Vec<Diagnostic> {
    let mut needs: Vec<Vec<(usize, &Origin)>> = Vec::new();
    for definition in builder.definitions.values() {
        let (mut pending, mut needed) = (values_of(definition), Vec::new());
        while let Some(value) = pending.pop() {
            match &value.kind {
                Kind::Closure(_) | Kind::Collection(_) | Kind::Reference(_, IfAbsent::SkipUnbuilt) => {}
                Kind::Reference(id, _) => {
                    let target = builder.follow(id).filter(|(_, target)| target.flags().lazy != Some(true));
                    needed.extend(
                        target.and_then(|(id, _)| Some((builder.definitions.get_index_of(id)?, &value.origin))),
                    );
                }
                _ => value.each_part(|part| pending.push(part)),
            }
        }
        needs.push(needed);
    }

    let edges: Vec<Vec<usize>> = needs.iter().map(|needed| needed.iter().map(|(to, _)| *to).collect()).collect();
    let cycles = components(&edges).into_iter().filter_map(|component| cycle_within(&component, &edges));
    let errors = cycles.map(|cycle| {
        let steps = cycle.iter().zip(cycle.iter().cycle().skip(1)).filter_map(|(&from, to)| {
            let (_, origin) = needs[from].iter().find(|(target, _)| target == to)?;
            Some((builder.definitions.get_index(from)?.0.as_str(), *origin))
        });
        let advice = "pass one of them as a `!service_closure`, and take it as a `Lazy<…>`";
        service_cycle(builder, &steps.collect::<Vec<_>>(), advice)
    });
    errors.collect()
}
