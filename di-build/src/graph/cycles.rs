//! Finds cycles of services where no types are known. With types, the plan finds them, and more.

use di_config::{Diagnostic, Origin};

use super::{components, cycle_error, cycle_within};
use crate::ContainerBuilder;
use crate::definition::{Callable, IfAbsent, Kind, Value};

/// The cycles among constructors' arguments and factories that no closure, collection or lazy service breaks.
pub fn of_constructors(builder: &ContainerBuilder) -> Vec<Diagnostic> {
    let mut needs: Vec<Vec<(usize, &Origin)>> = Vec::new();
    for definition in builder.definitions.values() {
        let mut pending: Vec<&Value> = definition.arguments.values().collect();
        if let Some(Callable::Method(service, _)) = &definition.factory {
            pending.push(service);
        }
        let mut needed = Vec::new();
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
        cycle_error("services", &steps.collect::<Vec<_>>())
            .help("pass one of them as a `!service_closure`, and take it as a `Lazy<…>`")
    });
    errors.collect()
}
