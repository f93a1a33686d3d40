//! Decides what the structs of each realm hold: slots, fields, the state of cycles, and a pointer to themselves.

use super::concurrency::prerequisites;
use crate::compiler::plan::parts::{Edge, Field, Filling, NodeId, Plan, ROOT, Storage, Table};

pub fn decide(plan: &mut Plan) {
    for &id in &plan.order {
        let node = &plan.nodes[id];
        let layout = &mut plan.realms[node.realm].layout;
        layout.nodes.push(id);
        if node.is_gate() {
            layout.gates.push((id, prerequisites(&plan.nodes, id)));
        }
        layout.is_pinned |= !node.edges.iter().all(Edge::is_direct);
    }
    for &id in plan.order.iter().rev() {
        let node = &plan.nodes[id];
        if node.storage != Storage::Nowhere {
            plan.realms[node.realm].layout.slots.push(id);
        }
    }
    for cycle in plan.cycles.ids() {
        plan.realms[plan.cycles[cycle].realm].layout.cycles.push(cycle);
    }

    let has_scopes = plan.realms.len() > 1;
    plan.realms[ROOT].layout.is_pinned |= has_scopes;
    plan.realms[ROOT].layout.fields = fields(plan);
}

/// The container's public services that are there after `build()`. A scope has no fields.
fn fields(plan: &Plan) -> Vec<Field> {
    let container = &plan.realms[ROOT];
    let mut is_public: Table<NodeId, bool> = vec![false; plan.nodes.len()].into();
    for accessor in &container.accessors {
        is_public[accessor.node] = true;
    }

    let mut fields = Vec::new();
    for &node in &container.layout.slots {
        if is_public[node] && plan.nodes[node].is_ready() {
            let filling = match plan.nodes[node].storage {
                Storage::Moved if container.layout.is_pinned => Filling::MoveBeforePinning,
                Storage::Moved => Filling::Move,
                _ => Filling::Clone,
            };
            fields.push(Field { node, filling });
        }
    }
    fields
}
