//! Finds out why each node is in the container: for its own sake, for its users, or for nobody.

use di_source::CollectVec;

use super::parts::{NodeId, Nodes, Plan, Role};
use crate::model::graph::Search;

pub fn assign(plan: &mut Plan, search: &mut Search) {
    let mut members = plan.members();
    let nodes = &mut plan.nodes;
    for node in nodes.iter_mut() {
        node.role = Role::Unused;
    }
    let accessors = plan.realms.iter().flat_map(|realm| &realm.accessors);
    let public: Vec<NodeId> = accessors.map(|accessor| accessor.node).collect_vec();
    add_roots(nodes, &public, search);
    // A worker runs also if all its users are replaced, and a runtime needs the `Stop`.
    let own_ends = nodes.ids().filter(|&node| nodes[node].run.is_some()).chain(plan.stop).collect_vec();
    add_roots(nodes, &own_ends, search);

    // Users come first here, so only an eager service that nothing else leads to becomes a root.
    for &node in plan.order.iter().rev() {
        if nodes[node].is_eager && nodes[node].role == Role::Unused {
            add_roots(nodes, &[node], search);
        }
    }

    // Last, so that slices change nothing for the container as a whole.
    members.retain(|&node| nodes[node].role == Role::Unused);
    add_roots(nodes, &members, search);
    for node in members {
        nodes[node].role = Role::Member;
    }
}

/// Gives a role to the roots, and to each node below them that has none yet.
fn add_roots(nodes: &mut Nodes, roots: &[NodeId], search: &mut Search) {
    let mut unused_targets = |node: NodeId| nodes[node].targets(&|edge| nodes[edge.to].role == Role::Unused);
    for node in search.reach(roots.to_vec(), &mut unused_targets) {
        nodes[node].role = if nodes[node].is_eager { Role::Eager } else { Role::Dependency };
    }
    for &root in roots {
        nodes[root].role = Role::Root;
    }
}
