//! Decides what a realm's `build()` does: which eager services it builds when, and how it cleans up after a failure.

use di_source::CollectVec;

use super::substitutes;
use crate::compiler::plan::parts::{
    Branch, Build, Cleanup, Effect, NodeId, Nodes, Plan, ROOT, RealmId, Shutdown, StartUp, Storage,
};
use crate::model::graph::Search;

pub fn build_of(plan: &Plan, realm: RealmId, search: &mut Search) -> Build {
    let nodes = &plan.nodes;
    let mut eager = plan.realms[realm].layout.nodes.clone();
    eager.retain(|&node| nodes[node].is_eager);

    let effect = effect(nodes, &eager);
    let is_async = match effect {
        Effect::Plain => false,
        // A failed `build()` shuts down what it has built.
        Effect::Fallible => reaches_async_shutdown(nodes, realm, &eager, search),
        Effect::Async => true,
    };
    Build {
        is_async,
        resolves_wiring: realm == ROOT && plan.wiring_table.is_some(),
        required: substitutes::required(plan, realm),
        early: eager.iter().copied().filter(|&node| nodes[node].storage.is_early()).collect_vec(),
        start_up: start_up(nodes, &eager, effect),
        cleanup: cleanup(&plan.realms[realm].shutdown, is_async),
    }
}

/// What constructing and starting the eager services can do.
fn effect(nodes: &Nodes, eager: &[NodeId]) -> Effect {
    let mut effect = Effect::Plain;
    for &node in eager {
        effect = effect.max(nodes[node].effect);
        if let Some(hook) = &nodes[node].start {
            effect = effect.max(hook.call.effect());
        }
    }
    effect
}

fn reaches_async_shutdown(nodes: &Nodes, realm: RealmId, eager: &[NodeId], search: &mut Search) -> bool {
    let reached = search.reach(eager.to_vec(), &mut |node| nodes[node].targets(&|_| true));
    reached.into_iter().any(|node| {
        let node = &nodes[node];
        node.realm == realm && node.shutdown.as_ref().is_some_and(|hook| hook.call.is_async)
    })
}

/// `None` if there is nothing to do once the early nodes are built.
fn start_up(nodes: &Nodes, eager: &[NodeId], effect: Effect) -> Option<StartUp> {
    let mut at_once = Vec::new();
    let mut branches = Vec::new();
    let mut hooks = Vec::new();
    for &id in eager {
        let node = &nodes[id];
        if node.effect == Effect::Async {
            branches.push(Branch::Fill(id));
        } else if node.storage == Storage::Slot {
            at_once.push(id);
        }
        if node.start.is_some() {
            hooks.push(id);
        }
    }
    if at_once.is_empty() && branches.is_empty() && hooks.is_empty() {
        return None;
    }
    Some(StartUp { is_async: effect == Effect::Async, at_once, branches, hooks })
}

fn cleanup(shutdown: &Shutdown, build_is_async: bool) -> Cleanup {
    if !shutdown.has_work {
        Cleanup::Nothing
    } else if !shutdown.is_async {
        Cleanup::Call
    } else if build_is_async {
        Cleanup::Await
    } else {
        Cleanup::PollOnce
    }
}
