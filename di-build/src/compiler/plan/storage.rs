//! Finds the services that `build()` can make as a hand-written `main` would: in order, with no lock and no copy.

use std::collections::HashSet;

use super::model::{Effect, Plan, ROOT, Recipe, Role, Storage};

/// `order` has dependencies first.
pub fn assign(plan: &mut Plan, order: &[usize]) {
    let nodes = &mut plan.nodes;
    let mut users = vec![Vec::new(); nodes.len()];
    // A handle needs the container in its `Arc`, and so does whatever is built on one.
    let mut needs_arc = vec![false; nodes.len()];
    for &node in order {
        for edge in &nodes[node].edges {
            users[edge.to].push(node);
            needs_arc[node] |= edge.handle.is_some() || needs_arc[edge.to];
        }
    }

    let public: HashSet<usize> = plan.realms[ROOT].accessors.iter().map(|accessor| accessor.node).collect();
    for &position in order.iter().rev() {
        let (node, users) = (&nodes[position], &users[position]);
        let all_users = |test: fn(Storage) -> bool| users.iter().all(|&user| test(nodes[user].storage));
        // One that can fail stays lazy, so that its error has the path from the eager service.
        let follows_users = node.role == Role::Dependency
            && node.effect == Effect::Plain
            && node.is_shared()
            && !matches!(node.recipe, Recipe::Synthetic)
            && all_users(|storage| storage != Storage::Slot);
        if node.realm != ROOT
            || needs_arc[position]
            || node.effect == Effect::Async
            || !(node.is_eager || follows_users)
        {
            continue;
        }
        // Its users must move too, or they would be dropped after it.
        let moves = public.contains(&position)
            && node.start.is_none()
            && node.shutdown.is_none()
            && all_users(|storage| storage == Storage::Moved);

        let node = &mut nodes[position];
        node.storage = if moves { Storage::Moved } else { Storage::Early };
        if follows_users {
            (node.is_eager, node.role) = (true, Role::Eager);
        }
    }
}
