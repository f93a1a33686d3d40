//! Decides how a public service is looked up: by its accessor, by its id and by its type.

use crate::compiler::plan::parts::{Access, Accessor, ById, Effect, NodeId, Plan, ROOT, Table};

pub fn decide(plan: &mut Plan) {
    let mut has_field: Table<NodeId, bool> = vec![false; plan.nodes.len()].into();
    for realm in plan.realms.iter_mut() {
        for field in &realm.layout.fields {
            has_field[field.node] = true;
        }
        for accessor in &mut realm.accessors {
            let node = &plan.nodes[accessor.node];
            accessor.access = if has_field[accessor.node] {
                Access::Field
            } else if node.is_ready() {
                Access::Slot
            } else {
                Access::Function
            };
            accessor.effect = node.lookup();
            accessor.by_id = match accessor.effect {
                _ if !node.arguments.is_empty() => ById::NeedsArguments,
                Effect::Plain | Effect::Fallible => ById::LikeAccessor,
                Effect::Async if node.is_shared() => ById::IfBuilt,
                Effect::Async => ById::Never,
            };
            accessor.has_if_built = node.realm != ROOT && node.is_shared();
        }
    }
}

/// The first accessor of each chosen node. A type can have only one impl, however many accessors its service has.
pub fn by_type(plan: &Plan, chosen: &[NodeId]) -> Vec<Accessor> {
    let mut lacks_accessor: Table<NodeId, bool> = vec![false; plan.nodes.len()].into();
    for &node in chosen {
        lacks_accessor[node] = plan.nodes[node].arguments.is_empty();
    }
    let mut accessors = Vec::new();
    for accessor in plan.realms.iter().flat_map(|realm| &realm.accessors) {
        if lacks_accessor[accessor.node] {
            lacks_accessor[accessor.node] = false;
            accessors.push(accessor.clone());
        }
    }
    accessors
}
