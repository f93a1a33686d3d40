//! Orders the nodes, dependencies first, and finds the cycles among them.

use di_source::{CollectVec, OrderBy, PushAll};

use super::parts::{Cycle, Edge, Handle, NodeId, Nodes, Numbered, Plan, ROOT, Table};
use crate::model::graph::{self, Search};

/// What the edges with no handle say.
pub struct Direct {
    /// All nodes, dependencies first.
    pub order: Vec<NodeId>,
    /// Whether there is a cycle that no handle breaks.
    pub has_cycle: bool,
}

pub fn by_direct_edges(nodes: &Nodes) -> Direct {
    let edges = numbered_edges(nodes, Edge::is_direct);
    let components = graph::components(&edges);
    let has_cycle = components.iter().any(|component| graph::cycle_within(component, &edges).is_some());
    Direct { order: ids(&components.concat()), has_cycle }
}

/// Sets the plan's order and cycles. A handle's target comes before its holder too, unless the two are in one cycle.
pub fn assign(plan: &mut Plan, direct_order: &[NodeId]) {
    let mut ranks: Table<NodeId, usize> = vec![0; plan.nodes.len()].into();
    for (rank, &node) in direct_order.iter().enumerate() {
        ranks[node] = rank;
    }

    let edges = numbered_edges(&plan.nodes, |_| true);
    for component in graph::components(&edges) {
        let mut members = ids(&component);
        if graph::cycle_within(&component, &edges).is_some() {
            // Each job of a `Scoped` has a new scope, so a cycle through its opening is kept in the container.
            let mut edges = members.iter().flat_map(|&node| &plan.nodes[node].edges);
            let opens_scope = edges.any(|edge| {
                let is_scoped = edge.handle.is_some_and(|handle| handle.kind == Handle::Scoped);
                is_scoped && plan.nodes[edge.to].is_eager && members.contains(&edge.to)
            });
            let realms = members.iter().map(|&node| plan.nodes[node].realm);
            let realm = realms.min().filter(|_| !opens_scope).unwrap_or(ROOT);
            let cycle = plan.cycles.push(Cycle { realm });
            for &node in &members {
                plan.nodes[node].cycle = Some(cycle);
            }
        }
        members.order_by(|&node| ranks[node]);
        plan.order.push_all(members);
    }
}

/// Gives each node in a cycle the eager services that its construction reads.
pub fn assign_eager_needs(nodes: &mut Nodes, search: &mut Search) {
    if !nodes.iter().any(|node| node.is_eager) {
        return;
    }
    for member in nodes.ids() {
        if nodes[member].cycle.is_some() {
            let needed = search.reach(vec![member], &mut |node| nodes[node].targets(&Edge::is_direct));
            nodes[member].eager_needs = needed.into_iter().filter(|&node| nodes[node].is_eager).collect_vec();
        }
    }
}

fn numbered_edges(nodes: &Nodes, follow: fn(&Edge) -> bool) -> Vec<Vec<usize>> {
    let targets = |edges: &[Edge]| edges.iter().filter(|edge| follow(edge)).map(|edge| edge.to.index()).collect_vec();
    nodes.iter().map(|node| targets(&node.edges)).collect_vec()
}

fn ids(numbers: &[usize]) -> Vec<NodeId> {
    numbers.iter().map(|&number| NodeId::new(number)).collect_vec()
}
