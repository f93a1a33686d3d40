//! The expressions and calls of generated code.

use proc_macro2::Ident;

use super::{Effect, InputId, NewHandle, NodeId, SettingStep, Snippet};
use crate::compiler::code::Code;

pub enum Expr {
    /// A literal or a path.
    Code(Code),
    /// The variable that holds the service being constructed, started or shut down.
    Service,
    /// Calls a node's function, which builds the node if need be.
    Get(NodeId),
    /// Reads a slot that is known to be full.
    Built(NodeId),
    /// Takes the instance that a [`Branch::Deliver`](super::Branch::Deliver) has made.
    Delivered {
        variable: usize,
    },
    /// What the caller has given at this position.
    Argument(usize),
    /// Reads the variable of a [`Step::Lend`](super::Step::Lend).
    Lent {
        variable: usize,
    },
    /// Takes an element out of a split tuple. That can fail if the construction around it may be tried again.
    Part {
        tuple: Box<Expr>,
        position: usize,
        can_fail: bool,
    },
    Call(Box<Invocation>),
    Convert(Conversion, Box<Expr>),
    Sequence(Sequence, Vec<Expr>),
    /// `then` says what to make of [`Expr::Present`], if the optional service is there.
    IfPresent {
        optional: Box<Expr>,
        then: Box<Expr>,
    },
    /// Like `IfPresent`, for an `Option` of a borrow.
    Map {
        optional: Box<Expr>,
        then: Box<Expr>,
    },
    Present,
    Handle(Box<NewHandle>),
    /// Each entry is a key with its lazy handle.
    Locator {
        is_async: bool,
        entries: Vec<(String, Expr)>,
    },
    Input(InputId),
    /// The settings service at this position, in its `Arc`.
    Settings(usize),
    /// The place of a setting in its service, or with an `Option` on the way, an `Option` of a borrow of it.
    Setting {
        service: Box<Expr>,
        steps: Vec<SettingStep>,
    },
    /// A second instance of a setting that isn't `Clone`, made by `function` of a borrow.
    Copy {
        function: Code,
        setting: Box<Expr>,
        service: usize,
        path: String,
    },
    /// A user's expression, and what goes in its holes.
    Rust(Snippet, Vec<Expr>),
}

impl Expr {
    pub fn then(self, conversion: Conversion) -> Self {
        Self::Convert(conversion, Box::new(self))
    }

    pub fn if_present(optional: NodeId, then: Self) -> Self {
        Self::IfPresent { optional: Box::new(Self::Get(optional)), then: Box::new(then) }
    }

    /// Visits the expressions that are evaluated with this one, in order. The value behind a handle is not one.
    pub fn each_part_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        match self {
            Self::Call(call) => call.arguments.iter_mut().for_each(visit),
            Self::Convert(_, inner) | Self::Part { tuple: inner, .. } => visit(inner),
            Self::Setting { service: inner, .. } | Self::Copy { setting: inner, .. } => visit(inner),
            Self::Sequence(_, items) | Self::Rust(_, items) => items.iter_mut().for_each(visit),
            Self::IfPresent { optional, then } | Self::Map { optional, then } => {
                visit(optional);
                visit(then);
            }
            Self::Locator { entries, .. } => entries.iter_mut().for_each(|(_, handle)| visit(handle)),
            _ => {}
        }
    }

    /// The strongest effect among its own calls.
    pub fn own_effect(&self) -> Effect {
        let strongest = |parts: &[Self]| parts.iter().map(Self::own_effect).max().unwrap_or_default();
        match self {
            Self::Call(call) => call.effect().max(strongest(&call.arguments)),
            Self::Convert(_, inner) | Self::IfPresent { then: inner, .. } => inner.own_effect(),
            Self::Sequence(_, items) | Self::Rust(_, items) => strongest(items),
            Self::Part { can_fail: true, .. } => Effect::Fallible,
            _ => Effect::Plain,
        }
    }
}

pub struct Invocation {
    pub callee: Callee,
    /// The receiver, if there is one, comes first.
    pub arguments: Vec<Expr>,
    pub is_async: bool,
    pub can_fail: bool,
    /// It can fail only if rustc finds that it returns a `Result`.
    pub may_be_result: bool,
    pub returns_unit: bool,
    /// Whether rustc checks that a result which is dropped is no future and no `Result`.
    pub is_witnessed: bool,
}

impl Invocation {
    pub fn effect(&self) -> Effect {
        match (self.is_async, self.can_fail) {
            (true, _) => Effect::Async,
            (_, true) => Effect::Fallible,
            _ => Effect::Plain,
        }
    }
}

pub enum Callee {
    Path(Code),
    Method(Ident),
    /// A struct's path, and the field of each argument.
    Fields(Code, Vec<syn::Member>),
}

pub enum Conversion {
    /// `&Arc<T>` to `Arc<T>`
    CloneArc,
    /// `&T` to `T`
    Clone,
    Deref,
    Borrow,
    BorrowMut,
    /// To an `Arc` that the container keeps.
    Share,
    NewArc,
    NewBox,
    BoxToArc,
    Some,
    /// A tuple of this length to one whose elements can be taken out.
    Split(usize),
    Cast(Code),
    /// `Type::from`
    From(Code),
    /// The function at this path.
    Call(Code),
}

#[derive(Clone, Copy)]
pub enum Sequence {
    Vec,
    Array,
    Tuple,
    /// Any collection, through `FromIterator`.
    Collect,
}
