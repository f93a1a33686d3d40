//! The graph: nodes, the edges between them, and what is known of each.

use di_source::Origin;
use proc_macro2::Ident;

use super::{CycleId, HandleType, InputId, Invocation, NodeId, RealmId, Recipe, Table};
use crate::compiler::code::Code;
use crate::model::text::Id;

pub type Nodes = Table<NodeId, Node>;

/// A service, or a trait bound to one.
pub struct Node {
    pub id: Id,
    pub origin: Origin,
    /// The name of its slot and of its function.
    pub name: Ident,
    pub ty: Code,
    pub holding: Holding,
    pub recipe: Recipe,
    /// What its function takes from the caller.
    pub arguments: Vec<CallerArgument>,
    /// Whether it is a shared service that is built for its one user, who gets it by value.
    pub is_moved: bool,
    /// Whether it is what `dyn Trait` stands for.
    pub binds_trait: bool,
    pub is_eager: bool,
    pub start: Option<Hook>,
    pub run: Option<Hook>,
    pub shutdown: Option<Hook>,
    /// Whether it is a worker that is kept in a `di::Exclusive`, since its method needs it for itself.
    pub is_exclusive: bool,
    pub edges: Vec<Edge>,
    pub inputs: Vec<InputId>,

    pub realm: RealmId,
    pub role: Role,
    /// What constructing it can do.
    pub effect: Effect,
    /// The eager async services that must be there before it is constructed, and the [gates](Self::is_gate) to such.
    pub waits_for: Vec<NodeId>,
    pub cycle: Option<CycleId>,
    /// The eager services that must be there before a handle in a cycle may build it.
    pub eager_needs: Vec<NodeId>,
    pub storage: Storage,
    /// Whether `build()` asks the wiring table before it builds this eager service.
    pub can_become_needless: bool,
    /// The cycle that is told while this node is being constructed.
    pub guarded_by: Option<CycleId>,
    /// Whether its block is a function of its own, which is called through a pointer.
    pub is_called_indirectly: bool,
    /// If it has a `shutdown` hook, its position among those of its realm.
    pub shutdown_step: Option<usize>,
}

/// A call of a service's `start`, `run` or `shutdown` method.
pub struct Hook {
    pub call: Invocation,
    pub grip: Grip,
    /// The `Stop` that the call has as [`Expr::Argument`](super::Expr::Argument) 0.
    pub stop: Option<NodeId>,
}

/// How a hook gets at its service.
#[derive(Clone, Copy, PartialEq)]
pub enum Grip {
    Shared,
    // The others are for an exclusive service.
    Lent,
    LentMutably,
    Taken,
}

/// An `assisted` argument.
pub struct CallerArgument {
    pub ty: Code,
    /// Whether the function takes a `&` of that type.
    pub is_borrowed: bool,
}

impl Node {
    pub fn is_synthetic(&self) -> bool {
        matches!(self.recipe, Recipe::Synthetic)
    }

    /// Whether `build()` has filled its slot, so that its users only read it.
    pub fn is_ready(&self) -> bool {
        self.is_eager || self.is_synthetic()
    }

    /// Whether it is plain, and has a future through which its async users wait for the eager services behind it.
    pub fn is_gate(&self) -> bool {
        self.effect != Effect::Async && !self.waits_for.is_empty()
    }

    /// What looking it up can do.
    pub fn lookup(&self) -> Effect {
        if self.is_ready() { Effect::Plain } else { self.effect }
    }

    pub fn has_hooks(&self) -> bool {
        self.start.is_some() || self.run.is_some() || self.shutdown.is_some()
    }

    pub fn is_shared(&self) -> bool {
        matches!(self.holding, Holding::Shared | Holding::Optional)
    }

    /// Where the edges that pass the test lead, in their order.
    pub fn targets(&self, follow: &dyn Fn(&Edge) -> bool) -> Vec<NodeId> {
        let mut targets = Vec::new();
        for edge in &self.edges {
            if follow(edge) {
                targets.push(edge.to);
            }
        }
        targets
    }
}

pub struct Edge {
    pub to: NodeId,
    pub origin: Origin,
    /// The handle that puts off the construction of `to`.
    pub handle: Option<HandleType>,
}

impl Edge {
    pub fn is_direct(&self) -> bool {
        self.handle.is_none()
    }
}

/// What a node's function gives.
#[derive(Clone, Copy, PartialEq)]
pub enum Holding {
    /// `&Arc<T>`
    Shared,
    /// `&Option<Arc<T>>`
    Optional,
    /// A new `T`
    Value,
    /// A new `Arc<T>`
    Arc,
    /// A new `Box<T>`
    Box,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    #[default]
    Plain,
    Fallible,
    Async,
}

/// Why a node is in the container.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Public, a worker, or eager with no user.
    Root,
    /// Eager, as long as a user remains.
    Eager,
    Dependency,
    /// In a slice, and not in the container as a whole.
    Member,
    /// A synthetic service that nothing uses.
    Unused,
}

/// Where a node's instance is kept.
#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    /// The node isn't shared, so each user gets a new instance.
    Nowhere,
    /// In a slot that any thread may fill.
    Slot,
    /// In a slot with no lock, which `build()` fills before anything else can see the container.
    Early,
    /// Like `Early`, but only its accessor needs it after `build()`, so it moves to the accessor's field.
    Moved,
}

impl Storage {
    pub fn is_early(self) -> bool {
        matches!(self, Self::Early | Self::Moved)
    }
}
