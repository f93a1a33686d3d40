//! Decides what each handle checks before it builds its target, and whether a `Scoped` is async.

use crate::compiler::plan::parts::{
    Block, CycleId, Effect, Expr, Guard, Handle, NewHandle, Node, NodeId, Plan, ROOT, RealmId, Recipe,
};

/// The cycle that is told while a node is being constructed. A bound trait constructs nothing itself.
pub fn of_construction(node: &Node) -> Option<CycleId> {
    match node.recipe {
        Recipe::Construct(_) | Recipe::Select { .. } => node.cycle,
        Recipe::Bind { .. } | Recipe::Synthetic => None,
    }
}

/// Completes the handles that one block of a node makes.
pub fn decide(plan: &Plan, node: NodeId, block: &mut Block) {
    let node = &plan.nodes[node];
    let mut maker = Maker { plan, cycle: node.cycle, realm: node.realm, has_guarded_handle: false };
    block.each_expr_mut(&mut |expr| maker.visit(expr));
    block.has_guarded_handle = maker.has_guarded_handle;
}

/// The code that makes handles: a block, or the value behind another handle.
struct Maker<'a> {
    plan: &'a Plan,
    /// The cycle of the node that holds the handles.
    cycle: Option<CycleId>,
    /// The realm in which the code runs.
    realm: RealmId,
    has_guarded_handle: bool,
}

impl Maker<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Handle(handle) => self.complete(handle),
            _ => expr.each_part_mut(&mut |part| self.visit(part)),
        }
    }

    fn complete(&mut self, handle: &mut NewHandle) {
        let target = &self.plan.nodes[handle.target];
        let mut behind = Maker { has_guarded_handle: false, ..*self };
        if handle.kind == Handle::Scoped {
            let scope = &self.plan.realms[target.realm];
            handle.is_async = scope.build.is_async || scope.shutdown.is_async || target.lookup() == Effect::Async;
            // The guard runs before the new scope is opened, when there is only the container.
            handle.guard = self.guard(handle.target, ROOT);
            behind.realm = target.realm;
        } else {
            handle.guard = self.guard(handle.target, self.realm);
        }
        handle.checks_inputs = !self.plan.inputs.is_empty();
        self.has_guarded_handle |= handle.guard.is_some();
        behind.visit(&mut handle.value);
    }

    /// A handle needs a guard if it leads back into its holder's cycle. The guard sees only `realm` and the container.
    fn guard(&self, target: NodeId, realm: RealmId) -> Option<Guard> {
        let nodes = &self.plan.nodes;
        let is_in_sight = |other: RealmId| other == ROOT || other == realm;
        let cycle = self.cycle?;
        if nodes[target].cycle != Some(cycle) || !is_in_sight(self.plan.cycles[cycle].realm) {
            return None;
        }

        let mut eager_needs = nodes[target].eager_needs.clone();
        eager_needs.retain(|&eager| is_in_sight(nodes[eager].realm));

        // A bound trait counts as built as soon as the service behind it is.
        let mut unless_built = vec![target];
        let mut last = target;
        while let Recipe::Bind { target: bound, .. } = nodes[last].recipe {
            unless_built.push(bound);
            last = bound;
        }
        unless_built.retain(|&node| nodes[node].is_shared() && is_in_sight(nodes[node].realm));
        Some(Guard { cycle, eager_needs, unless_built })
    }
}
