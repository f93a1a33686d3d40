//! Decides what a realm's `shutdown()` does, and which constructions it must know of.

use crate::compiler::plan::parts::{Block, Node, Plan, ROOT, RealmId, Shutdown, Step};

pub fn decide(plan: &mut Plan, realm: RealmId) {
    let mut shutdown = Shutdown::default();
    for &id in plan.realms[realm].layout.nodes.iter().rev() {
        let node = &mut plan.nodes[id];
        if let Some(hook) = &node.shutdown {
            shutdown.is_async |= hook.call.is_async;
            node.shutdown_step = Some(shutdown.hooks.len());
            shutdown.hooks.push(id);
        }
    }
    let announces = realm == ROOT && (plan.stop.is_some() || !plan.workers.is_empty());
    shutdown.has_work = announces || !shutdown.hooks.is_empty();
    plan.realms[realm].shutdown = shutdown;
}

/// A service is open from the last step that gives it a new value.
pub fn unfinished_from(node: &Node, block: &Block) -> Option<usize> {
    let made = block.steps.iter().rposition(|step| matches!(step, Step::Let { .. }))?;
    (node.shutdown.is_some() && made + 1 < block.steps.len()).then_some(made)
}
