//! What follows from the graph as a whole: the order, cycles, who is needed, and what can fail or must be awaited.

use std::collections::{HashMap, HashSet};

use di_source::Diagnostic;

use super::model::{Edge, Effect, Invocation, Node, Plan, ROOT, Recipe, Role, Step};
use crate::compiler::graph;
use crate::compiler::reflect::Handle;
use crate::{ContainerBuilder, codes};

pub fn complete(container: &ContainerBuilder, plan: &mut Plan, faults: &mut Vec<Diagnostic>) {
    let direct = edge_lists(&plan.nodes, is_direct);
    let direct_order = graph::components(&direct);
    faults.extend(
        direct_order
            .iter()
            .filter_map(|component| graph::cycle_within(component, &direct))
            .map(|cycle| cycle_error(container, &plan.nodes, &cycle)),
    );

    order_and_find_cycles(plan, &direct_order.concat());
    assign_roles(plan);
    assign_effects(plan);
    faults.extend(plan.nodes.iter().flat_map(|node| &node.edges).filter_map(|edge| check_handle(&plan.nodes, edge)));
    for realm in 0..plan.realms.len() {
        describe_realm(plan, realm);
    }

    if faults.is_empty() {
        super::storage::assign(plan, &direct_order.concat());
    }

    let can_become_needless = |node: &Node| {
        node.role == Role::Eager || (node.role == Role::Dependency && matches!(node.recipe, Recipe::Synthetic))
    };
    let has_substitutes = !plan.realms[ROOT].setters.is_empty() || !plan.realms[ROOT].replaceable.is_empty();
    plan.has_wiring_table = !plan.inputs.is_empty() || (has_substitutes && plan.nodes.iter().any(can_become_needless));
}

fn is_direct(edge: &Edge) -> bool {
    edge.handle.is_none()
}

fn edge_lists(nodes: &[Node], follow: fn(&Edge) -> bool) -> Vec<Vec<usize>> {
    nodes.iter().map(|node| node.edges.iter().filter(|edge| follow(edge)).map(|edge| edge.to).collect()).collect()
}

/// The nodes that can be reached from these, themselves included.
pub fn reach(nodes: &[Node], from: impl IntoIterator<Item = usize>, follow: impl Fn(&Edge) -> bool) -> Vec<usize> {
    search(from, |node| nodes[node].edges.iter().filter(|edge| follow(edge)).map(|edge| edge.to).collect())
}

fn search(from: impl IntoIterator<Item = usize>, mut next: impl FnMut(usize) -> Vec<usize>) -> Vec<usize> {
    let (mut pending, mut seen, mut found): (Vec<usize>, _, _) =
        (from.into_iter().collect(), HashSet::new(), Vec::new());
    while let Some(node) = pending.pop() {
        if seen.insert(node) {
            found.push(node);
            pending.extend(next(node));
        }
    }
    found
}

fn cycle_error(container: &ContainerBuilder, nodes: &[Node], cycle: &[usize]) -> Diagnostic {
    let steps = cycle.iter().zip(cycle.iter().cycle().skip(1)).filter_map(|(&from, &to)| {
        Some((nodes[from].id.as_str(), &nodes[from].edges.iter().find(|edge| edge.to == to && is_direct(edge))?.origin))
    });
    let advice = "let one of them take the next as a `Lazy<…>`; a setter under `calls` does not break a cycle";
    graph::service_cycle(container, &steps.collect::<Vec<_>>(), advice)
}

/// What is behind a handle comes first too, unless it is in a cycle with the handle's owner.
fn order_and_find_cycles(plan: &mut Plan, direct_order: &[usize]) {
    let rank: HashMap<usize, usize> = direct_order.iter().enumerate().map(|(rank, &node)| (node, rank)).collect();
    let all = edge_lists(&plan.nodes, |_| true);
    for mut component in graph::components(&all) {
        if graph::cycle_within(&component, &all).is_some() {
            component.iter().for_each(|&node| plan.nodes[node].cycle = Some(plan.cycles.len()));
            plan.cycles.push(component.iter().map(|&node| plan.nodes[node].realm).min().unwrap_or(ROOT));
        }
        component.sort_by_key(|node| rank[node]);
        plan.order.extend(component);
    }

    let nodes = &mut plan.nodes;
    let has_eager = nodes.iter().any(|node| node.is_eager);
    for position in (0..nodes.len()).filter(|_| has_eager) {
        if nodes[position].cycle.is_some() {
            let needed = reach(nodes, [position], is_direct).into_iter();
            nodes[position].eager_needs = needed.filter(|&node| nodes[node].is_eager).collect();
        }
    }
}

fn assign_roles(plan: &mut Plan) {
    let nodes = &mut plan.nodes;
    nodes.iter_mut().for_each(|node| node.role = Role::Unused);
    let public: Vec<usize> =
        plan.realms.iter().flat_map(|realm| &realm.accessors).map(|accessor| accessor.node).collect();
    let mark = |nodes: &mut Vec<Node>, roots: &[usize]| {
        let unmarked = |node: usize| nodes[node].role == Role::Unused;
        for node in reach(nodes, roots.iter().copied(), |edge| unmarked(edge.to)) {
            nodes[node].role = if nodes[node].is_eager { Role::Eager } else { Role::Dependency };
        }
        roots.iter().for_each(|&root| nodes[root].role = Role::Root);
    };
    mark(nodes, &public);
    // Users come first here, so only an eager service that nothing else leads to becomes a root.
    for &node in plan.order.iter().rev() {
        if nodes[node].is_eager && nodes[node].role == Role::Unused {
            mark(nodes, &[node]);
        }
    }
}

fn assign_effects(plan: &mut Plan) {
    let mut has_async_eager = false;
    for &position in &plan.order {
        let (nodes, node) = (&plan.nodes, &plan.nodes[position]);
        let own = match &node.recipe {
            Recipe::Construct(steps, _) => steps.iter().map(step_effect).max().unwrap_or_default(),
            _ => Effect::Plain,
        };
        let effect =
            node.edges.iter().filter(|edge| is_direct(edge)).map(|edge| nodes[edge.to].lookup()).fold(own, Effect::max);
        // A plain lazy service waits for nothing itself: whoever is built during `build()` waits on its behalf.
        let may_wait = has_async_eager && (node.is_eager || effect == Effect::Async);
        let waits_for = if may_wait { eager_prerequisites(nodes, position) } else { Vec::new() };

        let node = &mut plan.nodes[position];
        node.effect = if waits_for.is_empty() { effect } else { Effect::Async };
        node.waits_for = waits_for;
        has_async_eager |= node.is_eager && node.effect == Effect::Async;
    }
}

fn step_effect(step: &Step) -> Effect {
    match step {
        Step::Let(value, _) | Step::Set(_, value) => value.own_effect(),
        Step::Call(call) => call.effect(),
    }
}

/// The eager async services that constructing `start` may read, directly, through plain services or through handles.
fn eager_prerequisites(nodes: &[Node], start: usize) -> Vec<usize> {
    let own_cycle = nodes[start].cycle;
    let reached = search([start], |position| {
        let node = &nodes[position];
        // What is eager or async has waited for its own, except behind the handles of its cycle.
        let has_waited =
            (node.is_eager || node.effect == Effect::Async) && (node.cycle.is_none() || node.cycle == own_cycle);
        let is_usable = |edge: &&Edge| is_direct(edge) || own_cycle.is_none() || nodes[edge.to].cycle != own_cycle;
        node.edges.iter().filter(|_| position == start || !has_waited).filter(is_usable).map(|edge| edge.to).collect()
    });
    let is_awaited = |node: &Node| node.is_eager && node.effect == Effect::Async && node.realm == nodes[start].realm;
    reached.into_iter().filter(|&node| node != start && is_awaited(&nodes[node])).collect()
}

fn check_handle(nodes: &[Node], edge: &Edge) -> Option<Diagnostic> {
    let name = match edge.handle.filter(|(_, is_async)| !is_async && nodes[edge.to].lookup() == Effect::Async)?.0 {
        Handle::Lazy => "Lazy",
        Handle::Provider => "Provider",
        Handle::Locator => "Locator",
        Handle::Scoped => return None,
    };
    let below = reach(nodes, [edge.to], |edge| is_direct(edge) && nodes[edge.to].lookup() == Effect::Async);
    let is_async_itself = |node: &&Node| matches!(&node.recipe, Recipe::Construct(steps, _) if steps.iter().any(|step| step_effect(step) == Effect::Async));
    let cause = below.iter().map(|&node| &nodes[node]).find(is_async_itself).unwrap_or(&nodes[edge.to]);
    Some(
        Diagnostic::error(
            codes::WRONG_HANDLE,
            format!("a `{name}` can't build `{}`, which is async", nodes[edge.to].id),
        )
        .at(&edge.origin, format!("taken through a `{name}` here"))
        .also(&cause.origin, format!("constructing `{}` is async", cause.id))
        .help(format!("take an `Async{name}`, or make `{}` eager", cause.id)),
    )
}

fn describe_realm(plan: &mut Plan, realm: usize) {
    let nodes = &plan.nodes;
    let own = || (0..nodes.len()).filter(|&node| nodes[node].realm == realm);
    let eager = || own().filter(|&node| nodes[node].is_eager);
    let starts = eager().filter_map(|node| nodes[node].start.as_ref().map(Invocation::effect));
    let start_up = eager().map(|node| nodes[node].effect).chain(starts).max().unwrap_or_default();
    let closes_async =
        |node: usize| nodes[node].realm == realm && nodes[node].shutdown.as_ref().is_some_and(|call| call.is_async);
    // A failed `build()` shuts down what it has built.
    let cleanup_is_async =
        start_up == Effect::Fallible && reach(nodes, eager(), |_| true).into_iter().any(closes_async);
    let has_handles = own().any(|node| !nodes[node].edges.iter().all(is_direct));
    let has_scopes = plan.realms.len() > 1;

    let described = &mut plan.realms[realm];
    described.start_up = start_up;
    described.build_is_async = start_up == Effect::Async || cleanup_is_async;
    described.shutdown_is_async = own().any(closes_async);
    described.is_pinned = has_handles || (realm == ROOT && has_scopes);
}
