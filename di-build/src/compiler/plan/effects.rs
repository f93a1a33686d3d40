//! Finds out which constructions can fail or must be awaited, and which eager services each has to wait for.

use di_source::CollectVec;

use super::parts::{Edge, Effect, Expr, NodeId, Nodes, Plan, Recipe, Step, Table};
use crate::model::graph::Search;

/// With more eager services behind it, a plain one is a gate. Otherwise each of its users would list them all.
const MOST_PASSED_ON: usize = 8;

pub fn assign(plan: &mut Plan, search: &mut Search) {
    let nodes = &mut plan.nodes;
    let mut has_async_eager = false;
    // For each plain lazy node, what its users wait for on its behalf.
    let mut passed_on: Table<NodeId, Vec<NodeId>> = vec![Vec::new(); nodes.len()].into();
    for &id in &plan.order {
        let node = &nodes[id];
        let mut effect = node.recipe.own_effect();
        for edge in &node.edges {
            if edge.is_direct() {
                effect = effect.max(nodes[edge.to].lookup());
            }
        }
        let may_wait = node.is_eager || effect == Effect::Async;
        let mut waits_for = Vec::new();
        if has_async_eager && (may_wait || node.cycle.is_none()) {
            waits_for = eager_prerequisites(nodes, id, &passed_on, search);
        }
        if !may_wait {
            passed_on[id] = std::mem::take(&mut waits_for);
        }

        let node = &mut nodes[id];
        node.effect = if waits_for.is_empty() { effect } else { Effect::Async };
        node.waits_for = waits_for;
        has_async_eager |= node.is_eager && node.effect == Effect::Async;
    }
    for &id in plan.order.iter().rev() {
        for awaited in nodes[id].waits_for.clone() {
            if !passed_on[awaited].is_empty() {
                nodes[awaited].waits_for = std::mem::take(&mut passed_on[awaited]);
            }
        }
    }
}

/// Has taking a part of a tuple fail, and not panic, wherever the construction that takes it may be tried again. Whoever
/// tries again can fail already, so no accessor changes. Returns whether there is any such.
pub fn guard_parts(plan: &mut Plan) -> bool {
    let mut may_retry: Table<NodeId, bool> = vec![false; plan.nodes.len()].into();
    let mut takes_part: Table<NodeId, bool> = vec![false; plan.nodes.len()].into();
    for &id in plan.order.iter().rev() {
        may_retry[id] |= plan.nodes[id].effect != Effect::Plain;
        if !may_retry[id] {
            continue;
        }
        for moved in plan.nodes[id].targets(&|edge| plan.nodes[edge.to].is_moved) {
            may_retry[moved] = true;
        }
        for block in plan.nodes[id].recipe.blocks_mut() {
            block.each_expr_mut(&mut |expr| takes_part[id] |= guard_part(expr));
        }
    }
    take_parts_last(plan, &mut takes_part);
    plan.order.iter().any(|&id| takes_part[id])
}

/// A dependency that fails before a part is taken leaves it for the next try.
fn take_parts_last(plan: &mut Plan, takes_part: &mut Table<NodeId, bool>) {
    for &id in &plan.order {
        let (nodes, node) = (&plan.nodes, &plan.nodes[id]);
        if node.targets(&|edge| nodes[edge.to].is_moved && takes_part[edge.to]).is_empty() {
            continue;
        }
        takes_part[id] = true;
        let can_fail =
            |edge: &Edge| edge.is_direct() && nodes[edge.to].is_shared() && nodes[edge.to].lookup() == Effect::Fallible;
        let first = node.targets(&can_fail);
        if let Recipe::Construct(block) = &mut plan.nodes[id].recipe {
            block.steps.splice(..0, first.into_iter().map(|it| Step::Prepare(Expr::Get(it))));
        }
    }
}

fn guard_part(expr: &mut Expr) -> bool {
    match expr {
        Expr::Part { can_fail, .. } => !std::mem::replace(can_fail, true),
        Expr::Convert(_, inner) => guard_part(inner),
        _ => false,
    }
}

/// The eager async services that constructing `start` may read, directly, through plain services or through handles.
/// A plain service with many stands for those, as a gate.
fn eager_prerequisites(
    nodes: &Nodes,
    start: NodeId,
    passed_on: &Table<NodeId, Vec<NodeId>>,
    search: &mut Search,
) -> Vec<NodeId> {
    let (own_cycle, realm) = (nodes[start].cycle, nodes[start].realm);
    let is_settled = |id: NodeId| {
        let node = &nodes[id];
        id != start && !node.is_eager && node.effect != Effect::Async && node.cycle.is_none() && node.realm == realm
    };
    let is_gate = |id: NodeId| is_settled(id) && passed_on[id].len() > MOST_PASSED_ON;
    // A handle into the node's own cycle can't be used during its construction.
    let is_usable = |edge: &Edge| edge.is_direct() || own_cycle.is_none() || nodes[edge.to].cycle != own_cycle;
    let reached = search.reach(vec![start], &mut |id| {
        if is_settled(id) {
            return if is_gate(id) { Vec::new() } else { passed_on[id].iter().rev().copied().collect_vec() };
        }
        let node = &nodes[id];
        // An eager or async node has waited for its own prerequisites, except those behind the handles of its cycle.
        let has_waited =
            (node.is_eager || node.effect == Effect::Async) && (node.cycle.is_none() || node.cycle == own_cycle);
        if has_waited && id != start { Vec::new() } else { node.targets(&is_usable) }
    });
    let is_awaited = |&id: &NodeId| {
        let node = &nodes[id];
        is_gate(id) || (id != start && node.is_eager && node.effect == Effect::Async && node.realm == realm)
    };
    reached.into_iter().filter(is_awaited).collect_vec()
}
