//! Finds the services that `build()` can make as a hand-written `main` would: in order, with no lock and no copy.

use super::parts::{Effect, NodeId, Plan, ROOT, Role, Storage, Table};

/// `order` has dependencies first.
pub fn assign(plan: &mut Plan, order: &[NodeId]) {
    let mut is_member: Table<NodeId, bool> = vec![false; plan.nodes.len()].into();
    for node in plan.members() {
        is_member[node] = true;
    }
    let nodes = &mut plan.nodes;
    let mut users: Table<NodeId, Vec<NodeId>> = vec![Vec::new(); nodes.len()].into();
    // A handle needs the container in its `Arc`, and so does whatever is built on one.
    let mut needs_arc: Table<NodeId, bool> = vec![false; nodes.len()].into();
    for &node in order {
        for edge in &nodes[node].edges {
            users[edge.to].push(node);
            needs_arc[node] |= !edge.is_direct() || needs_arc[edge.to];
        }
    }
    let mut is_public: Table<NodeId, bool> = vec![false; nodes.len()].into();
    for accessor in &plan.realms[ROOT].accessors {
        is_public[accessor.node] = true;
    }

    for &id in order.iter().rev() {
        let node = &nodes[id];
        if !node.is_shared() {
            nodes[id].storage = Storage::Nowhere;
            continue;
        }
        let all_users = |test: fn(Storage) -> bool| users[id].iter().all(|&user| test(nodes[user].storage));
        let can_be_early = node.realm == ROOT && !needs_arc[id] && node.effect != Effect::Async;
        // A dependency that can fail stays lazy, so that its error has the path from the eager service.
        let follows_users = node.role == Role::Dependency
            && node.effect == Effect::Plain
            && !node.is_synthetic()
            && !is_member[id]
            && all_users(Storage::is_early);
        if !can_be_early || !(node.is_eager || follows_users) {
            continue;
        }
        // The node's users must move too, or they would be dropped after it.
        let has_hooks = node.has_hooks() || plan.stop == Some(id);
        let moves = is_public[id] && !has_hooks && all_users(|storage| storage == Storage::Moved);

        let node = &mut nodes[id];
        node.storage = if moves { Storage::Moved } else { Storage::Early };
        if follows_users {
            node.is_eager = true;
            node.role = Role::Eager;
        }
    }
}
