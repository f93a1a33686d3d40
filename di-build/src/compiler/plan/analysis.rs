//! What follows from the graph as a whole: the order, cycles, who is needed, and what can fail or must be awaited.

use di_source::{CollectVec, Diagnostic, PushAll};

use super::parts::{Edge, Effect, Handle, Nodes, Plan};
use super::{effects, order, roles, slices, storage};
use crate::compiler::check::{self, Needs};
use crate::model::codes;
use crate::model::graph::Search;
use crate::model::registry::Registry;

pub fn complete(registry: &Registry, plan: &mut Plan, faults: &mut Vec<Diagnostic>) {
    let direct = order::by_direct_edges(&plan.nodes);
    if direct.has_cycle {
        faults.push_all(cycles(registry, &plan.nodes));
    }

    let mut search = Search::new(plan.nodes.len());
    order::assign(plan, &direct.order);
    order::assign_eager_needs(&mut plan.nodes, &mut search);
    roles::assign(plan, &mut search);
    slices::find_settings(plan, &mut search);
    effects::assign(plan, &mut search);
    if effects::guard_parts(plan) {
        effects::assign(plan, &mut search);
    }
    for edge in plan.nodes.iter().flat_map(|node| &node.edges) {
        faults.push_all(check_handle(&plan.nodes, edge, &mut search));
    }

    if faults.is_empty() {
        storage::assign(plan, &direct.order);
    }
}

/// The errors for the cycles that no handle breaks.
fn cycles(registry: &Registry, nodes: &Nodes) -> Vec<Diagnostic> {
    let mut services = Vec::new();
    for node in nodes.iter() {
        let direct = node.edges.iter().filter(|edge| edge.is_direct());
        services.push(Needs { id: &node.id, first: direct.map(|edge| (edge.to.into(), &edge.origin)).collect_vec() });
    }
    let advice = "let one of them take the next as a `Lazy<…>`; a setter under `calls` does not break a cycle";
    check::service_cycles(registry, &services, advice)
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
        Handle::Assisted => "Assisted",
        Handle::Scoped => return None,
    };
    let article = if handle.kind == Handle::Assisted { "an" } else { "a" };
    let is_awaited = |edge: &Edge| edge.is_direct() && nodes[edge.to].lookup() == Effect::Async;
    let awaited = search.reach(vec![edge.to], &mut |node| nodes[node].targets(&is_awaited));
    let async_itself = awaited.into_iter().find(|&node| nodes[node].recipe.own_effect() == Effect::Async);
    let cause = &nodes[async_itself.unwrap_or(edge.to)];
    let or_eager = if cause.arguments.is_empty() { format!(", or make `{}` eager", cause.id) } else { String::new() };
    Some(
        Diagnostic::error(
            codes::WRONG_HANDLE,
            format!("{article} `{name}` can't build `{}`, which is async", target.id),
        )
        .at(&edge.origin, format!("taken through {article} `{name}` here"))
        .also(&cause.origin, format!("constructing `{}` is async", cause.id))
        .help(format!("take an `Async{name}`{or_eager}")),
    )
}
