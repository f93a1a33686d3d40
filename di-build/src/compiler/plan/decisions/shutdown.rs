//! Decides what a realm's `shutdown()` does.

use crate::compiler::plan::parts::{Plan, RealmId, Shutdown};

pub fn of(plan: &Plan, realm: RealmId) -> Shutdown {
    let mut shutdown = Shutdown::default();
    for &node in plan.realms[realm].layout.nodes.iter().rev() {
        if let Some(hook) = &plan.nodes[node].shutdown {
            shutdown.hooks.push(node);
            shutdown.is_async |= hook.is_async;
        }
    }
    shutdown
}
