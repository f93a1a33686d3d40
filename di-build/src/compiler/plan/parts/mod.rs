//! The plan: every call, conversion and effect of the container, with nothing left to decide.

mod expr;
mod handle;
mod ids;
mod input;
mod node;
mod realm;
mod recipe;
mod settings;

pub use expr::{Callee, Conversion, Expr, Invocation, Sequence};
pub use handle::{Guard, HandleType, NewHandle, ScopeGuard};
pub use ids::{CycleId, InputId, NodeId, Numbered, ROOT, RealmId, Table};
pub use input::{Formula, Input, Maker, Purpose, Refusal};
pub use node::{CallerArgument, Edge, Effect, Grip, Holding, Hook, Node, Nodes, Role, Storage};
pub use realm::{
    Access, Accessor, Build, ById, Cleanup, Field, Filling, Layout, Realm, Required, Setter, Shutdown, StartUp,
    Substitute,
};
pub use recipe::{Block, Branch, Case, Recipe, Step};
pub use settings::{LoadedSettings, Reading, SettingRead};

pub use crate::compiler::reflect::{Handle, SettingStep, Snippet};

pub struct Plan {
    pub nodes: Nodes,
    /// All nodes, dependencies first.
    pub order: Vec<NodeId>,
    pub realms: Table<RealmId, Realm>,
    pub inputs: Table<InputId, Input>,
    /// The lists of parameters that `resolve:` can fill in, each after its level.
    pub resolvable: Vec<(usize, Vec<(String, Formula)>)>,
    pub settings: Vec<LoadedSettings>,
    pub cycles: Table<CycleId, Cycle>,
    /// A row for each node, if `build()` has to read inputs or to work out what is still needed.
    pub wiring_table: Option<Table<NodeId, WiringRow>>,
    /// The accessor that serves each type, if the application looks services up by their types.
    pub by_type: Option<Vec<Accessor>>,
    /// Whether the container gets the impls through which `di-tokio` and `di-axum` run it.
    pub can_be_run: bool,
    /// The container's own `Stop`, if anything takes that.
    pub stop: Option<NodeId>,
    /// The nodes with a `run` hook, dependencies first.
    pub workers: Vec<NodeId>,
    pub slices: Vec<Slice>,
}

impl Plan {
    /// A plan that has yet to be analysed.
    pub fn new(nodes: Nodes, realms: Table<RealmId, Realm>, inputs: Table<InputId, Input>) -> Self {
        Self {
            nodes,
            order: Vec::new(),
            realms,
            inputs,
            resolvable: Vec::new(),
            settings: Vec::new(),
            cycles: Table::new(),
            wiring_table: None,
            by_type: None,
            can_be_run: false,
            stop: None,
            workers: Vec::new(),
            slices: Vec::new(),
        }
    }

    /// The members of all slices.
    pub fn members(&self) -> Vec<NodeId> {
        self.slices.iter().flat_map(|slice| slice.members.iter().copied()).collect()
    }

    /// Whether opening a scoped node's scope, looking it up or closing the scope is async.
    pub fn is_async_job(&self, node: NodeId) -> bool {
        let (node, scope) = (&self.nodes[node], &self.realms[self.nodes[node].realm]);
        scope.build.is_async || scope.shutdown.is_async || node.lookup() == Effect::Async
    }
}

/// Nodes that a program can build with what they need, and without the rest of the container.
pub struct Slice {
    pub name: String,
    pub members: Vec<NodeId>,
    pub has_settings: bool,
}

/// Nodes that all reach each other, which a handle among them makes possible.
pub struct Cycle {
    /// The realm that keeps the cycle's state.
    pub realm: RealmId,
}

/// What `build()` knows of a node's edges.
pub struct WiringRow {
    /// The nodes that are needed whenever this one is. The cases of a `select` are not among them.
    pub needs: Vec<NodeId>,
    /// The nodes behind this one's handles.
    pub handles: Vec<NodeId>,
}
