//! Decides what each handle checks before it builds its target, and whether a `Scoped` is async.

use di_source::CollectVec;

use crate::compiler::plan::parts::{
    Block, CycleId, Edge, Expr, Guard, Handle, NewHandle, Node, NodeId, Plan, ROOT, RealmId, Recipe, ScopeGuard,
};
use crate::model::graph::Search;

/// The cycle that is told while a node is being constructed. A bound trait constructs nothing itself.
pub fn of_construction(node: &Node) -> Option<CycleId> {
    match node.recipe {
        Recipe::Construct(_) | Recipe::Select { .. } => node.cycle,
        Recipe::Bind { .. } | Recipe::Synthetic => None,
    }
}

/// Completes the handles that one block of a node makes.
pub fn decide(plan: &Plan, holder: NodeId, block: &mut Block, search: &mut Search) {
    let mut maker = Maker { plan, search, holder, realm: plan.nodes[holder].realm, has_guarded_handle: false };
    block.each_expr_mut(&mut |expr| maker.visit(expr));
    block.has_guarded_handle = maker.has_guarded_handle;
}

/// The code that makes handles: a block, or the value behind another handle.
struct Maker<'a> {
    plan: &'a Plan,
    search: &'a mut Search,
    holder: NodeId,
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
        let mut realm = self.realm;
        if handle.kind == Handle::Scoped {
            realm = self.plan.nodes[handle.target].realm;
            handle.is_async = self.plan.is_async_job(handle.target);
            // The guards run before the new scope is opened, when there is only the container.
            handle.guard = self.guard(handle.target, ROOT);
            handle.scope_guard = self.scope_guard(realm);
        } else {
            handle.guard = self.guard(handle.target, realm);
        }
        handle.checks_inputs = !self.plan.inputs.is_empty();
        self.has_guarded_handle |= handle.watches_holder();
        let Self { plan, holder, .. } = *self;
        Maker { plan, search: self.search, holder, realm, has_guarded_handle: false }.visit(&mut handle.value);
    }

    /// Opening a scope builds its eager services, which may lead back into the holder's cycle.
    fn scope_guard(&mut self, scope: RealmId) -> Option<ScopeGuard> {
        let nodes = &self.plan.nodes;
        let cycle = nodes[self.holder].cycle?;
        let is_member = |&node: &NodeId| nodes[node].cycle == Some(cycle);
        let mut opened = self.plan.realms[scope].layout.nodes.clone();
        opened.retain(|node| nodes[*node].is_eager && is_member(node));
        let eager = *opened.first()?;

        let reached = self.search.reach(opened, &mut |node| nodes[node].targets(&Edge::is_direct));
        let needs = reached.iter().copied().filter(is_member).collect_vec();
        let eager_needs = reached.into_iter().filter(|&node| nodes[node].is_eager && nodes[node].realm == ROOT);
        Some(ScopeGuard {
            cycle,
            eager,
            needs_holder: needs.contains(&self.holder),
            needs,
            eager_needs: eager_needs.collect_vec(),
        })
    }

    /// A handle needs a guard if it leads back into its holder's cycle. The guard sees only `realm` and the container.
    fn guard(&self, target: NodeId, realm: RealmId) -> Option<Guard> {
        let nodes = &self.plan.nodes;
        let is_in_sight = |other: RealmId| other == ROOT || other == realm;
        let cycle = nodes[self.holder].cycle?;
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
