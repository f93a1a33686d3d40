//! What follows from the graph as a whole: the order, cycles, who is needed, and what can fail or must be awaited.

use di_source::Diagnostic;

use super::parts::{Edge, Effect, Handle, NodeId, Nodes, Plan};
use super::{effects, order, roles, storage};
use crate::compiler::graph::{self, Search};
use crate::{ContainerBuilder, codes};

pub fn complete(container: &ContainerBuilder, plan: &mut Plan, faults: &mut Vec<Diagnostic>) {
    let direct = order::by_direct_edges(&plan.nodes);
    faults.extend(direct.cycles.iter().map(|cycle| cycle_error(container, &plan.nodes, cycle)));

    let mut search = Search::new(plan.nodes.len());
    order::assign(plan, &direct.order);
    order::assign_eager_needs(&mut plan.nodes, &mut search);
    roles::assign(plan, &mut search);
    effects::assign(plan, &mut search);
    for edge in plan.nodes.iter().flat_map(|node| &node.edges) {
        faults.extend(check_handle(&plan.nodes, edge, &mut search));
    }

    if faults.is_empty() {
        storage::assign(plan, &direct.order);
    }
}

fn cycle_error(container: &ContainerBuilder, nodes: &Nodes, cycle: &[NodeId]) -> Diagnostic {
    let mut links = Vec::new();
    for (at, &from) in cycle.iter().enumerate() {
        let to = cycle[(at + 1) % cycle.len()];
        if let Some(edge) = nodes[from].edges.iter().find(|edge| edge.to == to && edge.is_direct()) {
            links.push((nodes[from].id.as_str(), &edge.origin));
        }
    }
    let advice = "let one of them take the next as a `Lazy<…>`; a setter under `calls` does not break a cycle";
    graph::service_cycle(container, &links, advice)
}

/// Refuses a handle that isn't async for a service that is.
fn check_handle(nodes: &Nodes, edge: &Edge, search: &mut Search) -> Option<Diagnostic> {
    let handle = edge.handle?;
    let target = &nodes[edge.to];
    if handle.is_async || target.lookup() != Effect::Async {
        return None;
    }
    let name = match handle.kind {
        Handle::Lazy => "Lazy",
        Handle::Provider => "Provider",
        Handle::Locator => "Locator",
        Handle::Scoped => return None,
    };
    let is_awaited = |edge: &Edge| edge.is_direct() && nodes[edge.to].lookup() == Effect::Async;
    let awaited = search.reach(vec![edge.to], &mut |node| nodes[node].targets(&is_awaited));
    let async_itself = awaited.into_iter().find(|&node| nodes[node].recipe.own_effect() == Effect::Async);
    let cause = &nodes[async_itself.unwrap_or(edge.to)];
    Some(
        Diagnostic::error(codes::WRONG_HANDLE, format!("a `{name}` can't build `{}`, which is async", target.id))
            .at(&edge.origin, format!("taken through a `{name}` here"))
            .also(&cause.origin, format!("constructing `{}` is async", cause.id))
            .help(format!("take an `Async{name}`, or make `{}` eager", cause.id)),
    )
}
