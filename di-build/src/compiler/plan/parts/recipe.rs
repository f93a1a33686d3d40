//! How a node's value is made.

use di_source::CollectVec;
use proc_macro2::Ident;

use super::{Effect, Expr, InputId, Invocation, NodeId};

pub enum Recipe {
    Construct(Block),
    /// A trait that is bound to `target`.
    Bind {
        target: NodeId,
        block: Block,
    },
    /// One of several services, which an input chooses by name.
    Select {
        selector: InputId,
        cases: Vec<Case>,
        /// Whether the last case is for any other name.
        has_otherwise: bool,
    },
    Synthetic,
}

impl Recipe {
    /// The strongest effect among its own calls, without those of its dependencies.
    pub fn own_effect(&self) -> Effect {
        match self {
            Self::Construct(block) => block.steps.iter().map(Step::own_effect).max().unwrap_or_default(),
            _ => Effect::Plain,
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Self::Construct(block) | Self::Bind { block, .. } => vec![block],
            Self::Select { cases, .. } => cases.iter_mut().map(|case| &mut case.block).collect_vec(),
            Self::Synthetic => Vec::new(),
        }
    }
}

pub struct Case {
    pub name: String,
    /// `None` for a case that is `~`.
    pub node: Option<NodeId>,
    pub block: Block,
}

impl Case {
    pub fn new(name: &str, node: Option<NodeId>, result: Expr) -> Self {
        Self { name: name.to_owned(), node, block: Block::of(result) }
    }
}

/// Code that gives a value. The steps work on a variable, [`Expr::Service`], from which the result is made.
pub struct Block {
    /// What is awaited together, before the first step.
    pub branches: Vec<Branch>,
    pub steps: Vec<Step>,
    pub result: Expr,
    /// Whether it makes a handle with a guard, which must learn when the block has ended.
    pub has_guarded_handle: bool,
    /// The step that makes a service with a `shutdown` hook, if further steps may keep it from being finished.
    pub unfinished_from: Option<usize>,
}

impl Block {
    pub fn new(steps: Vec<Step>, result: Expr) -> Self {
        Self { branches: Vec::new(), steps, result, has_guarded_handle: false, unfinished_from: None }
    }

    pub fn of(result: Expr) -> Self {
        Self::new(Vec::new(), result)
    }

    /// Visits the outermost expressions, in the order of their evaluation.
    pub fn each_expr_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        for step in &mut self.steps {
            match step {
                Step::Let { value, .. } | Step::Lend { value, .. } | Step::Set { value, .. } | Step::Prepare(value) => {
                    visit(value)
                }
                Step::Call(call) => call.arguments.iter_mut().for_each(&mut *visit),
            }
        }
        visit(&mut self.result);
    }
}

/// One statement of a block.
pub enum Step {
    /// Gives the variable a new value. It is mutable if later steps change that value.
    Let {
        value: Expr,
        is_mutable: bool,
    },
    /// Keeps what is borrowed until the block ends.
    Lend {
        variable: usize,
        value: Expr,
    },
    /// Builds a dependency ahead of its use.
    Prepare(Expr),
    Call(Invocation),
    Set {
        field: Ident,
        value: Expr,
    },
}

impl Step {
    fn own_effect(&self) -> Effect {
        match self {
            Self::Let { value, .. } | Self::Lend { value, .. } | Self::Set { value, .. } => value.own_effect(),
            Self::Prepare(_) => Effect::Plain,
            Self::Call(call) => call.effect(),
        }
    }
}

/// One of several async constructions that run concurrently.
pub enum Branch {
    /// Fills the slot of a shared node, or waits for whoever is filling it.
    Fill(NodeId),
    /// Waits for all that is behind this gate.
    Pass(NodeId),
    /// Makes a new instance of the node, and keeps it for the [`Expr::Delivered`] with the same number.
    Deliver { node: NodeId, variable: usize },
}
