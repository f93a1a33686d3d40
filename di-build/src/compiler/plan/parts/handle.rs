//! Handles, which build a service later, and the guards of those that close a cycle.

use super::{CycleId, Expr, Handle, NodeId};
use crate::compiler::code::Code;

/// The type of a handle as a parameter has it. `AsyncLazy` is the kind `Lazy`, and async.
#[derive(Clone, Copy)]
pub struct HandleType {
    pub kind: Handle,
    pub is_async: bool,
}

/// The making of one handle.
pub struct NewHandle {
    pub kind: Handle,
    /// For a `Scoped`, which has no async twin: whether opening the scope, the lookup or closing the scope is async.
    pub is_async: bool,
    pub target: NodeId,
    /// What the handle's `get` gives.
    pub value: Expr,
    /// Whether the handle first checks the inputs that its target needs, which `build()` has let pass.
    pub checks_inputs: bool,
    pub guard: Option<Guard>,
    pub scope_guard: Option<ScopeGuard>,
    /// For an `Assisted`, the type that its `get` takes.
    pub arguments: Option<Code>,
}

impl NewHandle {
    pub fn new(kind: Handle, is_async: bool, target: NodeId, value: Expr) -> Box<Self> {
        Box::new(Self {
            kind,
            is_async,
            target,
            value,
            checks_inputs: false,
            guard: None,
            scope_guard: None,
            arguments: None,
        })
    }

    /// Whether it must know if its holder is still being constructed.
    pub fn watches_holder(&self) -> bool {
        self.guard.is_some() || self.scope_guard.as_ref().is_some_and(|guard| guard.needs_holder)
    }
}

/// The check that makes a handle fail, and not hang, when it is used while its own cycle is being constructed.
pub struct Guard {
    pub cycle: CycleId,
    /// The eager services that must be there before the handle may build its target.
    pub eager_needs: Vec<NodeId>,
    /// The check is skipped once the slot of any of these nodes is full.
    pub unless_built: Vec<NodeId>,
}

/// The same for a `Scoped` whose cycle leads through an eager service of the scope that it opens.
pub struct ScopeGuard {
    pub cycle: CycleId,
    /// The first such service.
    pub eager: NodeId,
    /// The members of the cycle that opening the scope may construct.
    pub needs: Vec<NodeId>,
    /// Whether the handle's holder is among them.
    pub needs_holder: bool,
    /// The container's eager services that must be there first.
    pub eager_needs: Vec<NodeId>,
}
