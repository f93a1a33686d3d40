//! The container and its scopes: what each holds, offers, builds and shuts down.

use proc_macro2::Ident;

use super::{Branch, CycleId, Effect, NodeId};

/// The container, or one kind of scope.
pub struct Realm {
    /// The scope's name, such as `request`. Empty for the container.
    pub scope: String,
    pub accessors: Vec<Accessor>,
    pub setters: Vec<Setter>,
    /// The bound traits that `replace` takes.
    pub replaceable: Vec<Substitute>,
    pub layout: Layout,
    pub build: Build,
    pub shutdown: Shutdown,
}

/// The method that gives a public service.
#[derive(Clone)]
pub struct Accessor {
    pub name: Ident,
    /// Every spelling that `get` accepts.
    pub ids: Vec<String>,
    pub node: NodeId,
    pub access: Access,
    /// What calling the method can do.
    pub effect: Effect,
    pub by_id: ById,
    /// Whether `<name>_if_built` stands beside it.
    pub has_if_built: bool,
}

impl Accessor {
    pub fn new(name: Ident, node: NodeId) -> Self {
        Self {
            name,
            ids: Vec::new(),
            node,
            access: Access::Function,
            effect: Effect::Plain,
            by_id: ById::LikeAccessor,
            has_if_built: false,
        }
    }
}

/// Where an accessor gets its service.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// From the node's [`Field`].
    Field,
    /// From a slot that `build()` has filled.
    Slot,
    /// From the node's function.
    Function,
}

/// How `get(id)`, which can't await, answers for a service.
#[derive(Clone, Copy)]
pub enum ById {
    LikeAccessor,
    /// The service is async, so only an instance that is there already can be given.
    IfBuilt,
    /// The service is async and not shared.
    Never,
    NeedsArguments,
}

/// The method `with_<id>`.
pub struct Setter {
    pub name: Ident,
    pub id: String,
    pub substitute: Substitute,
}

/// A node whose instance may be passed in before `build()`.
pub struct Substitute {
    pub node: NodeId,
    /// Whether the realm remembers that it was passed in, to skip its hooks or what only it needs.
    pub is_noted: bool,
}

/// What a realm's structs hold.
#[derive(Default)]
pub struct Layout {
    /// The realm's nodes, dependencies first.
    pub nodes: Vec<NodeId>,
    /// The nodes that have a slot. Dependents come first, to be dropped first.
    pub slots: Vec<NodeId>,
    /// Dependents come first here too.
    pub fields: Vec<Field>,
    /// The nodes that are gates, each with what it awaits.
    pub gates: Vec<(NodeId, Vec<Branch>)>,
    /// The cycles whose state the realm keeps.
    pub cycles: Vec<CycleId>,
    /// Whether handles or scopes point at its services, which then have an `Arc` of their own.
    pub is_pinned: bool,
}

impl Layout {
    /// Whether the services are directly in an `Arc`, and not beside the fields.
    pub fn is_in_arc(&self) -> bool {
        self.is_pinned || self.fields.is_empty()
    }
}

/// A public service that `build()` puts in a field of its own, so that looking it up checks nothing.
pub struct Field {
    pub node: NodeId,
    pub filling: Filling,
}

/// How a service gets from its slot to its field.
#[derive(Clone, Copy, PartialEq)]
pub enum Filling {
    Clone,
    Move,
    /// Once the services are in their own `Arc`, nothing can be moved out of them.
    MoveBeforePinning,
}

/// What `build()` does, in the order of these fields.
#[derive(Default)]
pub struct Build {
    pub is_async: bool,
    /// Whether it reads the inputs, and works out from the wiring table what is still needed.
    pub resolves_wiring: bool,
    pub required: Vec<Required>,
    /// The nodes that it builds before anything else can see the realm, dependencies first.
    pub early: Vec<NodeId>,
    pub start_up: Option<StartUp>,
    pub cleanup: Cleanup,
}

/// A synthetic service that must have been passed in, as long as something needs it.
pub struct Required {
    pub node: NodeId,
    pub setter: Ident,
}

/// The eager services that aren't early, and then the `start` hooks. Each list has dependencies first.
pub struct StartUp {
    pub is_async: bool,
    /// The nodes that are built one by one, first. They need no async service, and would block the branches anyway.
    pub at_once: Vec<NodeId>,
    pub branches: Vec<Branch>,
    /// The nodes with a `start` hook.
    pub hooks: Vec<NodeId>,
}

/// How a failed `build()` shuts down what it has built.
#[derive(Clone, Copy, Default)]
pub enum Cleanup {
    /// Shutting down does nothing.
    #[default]
    Nothing,
    Call,
    Await,
    /// Shutting down is async, but `build()` can't fail, or can't have built a service whose hook is async.
    PollOnce,
}

/// What `shutdown()` does.
#[derive(Default)]
pub struct Shutdown {
    /// Whether it has hooks, or a `Stop` to request.
    pub has_work: bool,
    pub is_async: bool,
    /// The nodes with a `shutdown` hook, dependents first.
    pub hooks: Vec<NodeId>,
}
