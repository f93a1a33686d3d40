//! The plan: every call, conversion and effect of the container, with nothing left to decide.

use di_source::Origin;
use proc_macro2::{Ident, TokenStream};

use crate::compiler::reflect::{Handle, Snippet};

/// The position of the container itself among the realms.
pub const ROOT: usize = 0;

pub struct Plan {
    pub nodes: Vec<Node>,
    /// All nodes, dependencies first.
    pub order: Vec<usize>,
    pub realms: Vec<Realm>,
    pub inputs: Vec<Input>,
    /// For each cycle through a handle, the realm that guards it.
    pub cycles: Vec<usize>,
    /// Whether `build()` has to read inputs, or to work out what is still needed.
    pub has_wiring_table: bool,
    /// The public nodes that can be looked up by their type, if the application needs that.
    pub by_type: Option<Vec<usize>>,
}

/// The container, or one kind of scope.
pub struct Realm {
    /// `request`. Empty for the container.
    pub scope: String,
    pub accessors: Vec<Accessor>,
    /// Each `with_<id>`.
    pub setters: Vec<Accessor>,
    /// The bound traits that `replace` takes.
    pub replaceable: Vec<usize>,
    /// What constructing and starting its eager services can do.
    pub start_up: Effect,
    pub build_is_async: bool,
    pub shutdown_is_async: bool,
    /// Whether handles or scopes point at its services, which then have an `Arc` of their own.
    pub is_pinned: bool,
}

#[derive(Clone)]
pub struct Accessor {
    pub name: Ident,
    /// Every spelling that `get` accepts.
    pub ids: Vec<String>,
    pub node: usize,
}

/// A service, or a trait bound to one.
pub struct Node {
    pub id: String,
    pub origin: Origin,
    /// Of its slot and its function.
    pub name: Ident,
    pub ty: syn::Type,
    pub holding: Holding,
    pub recipe: Recipe,
    /// Whether it is what `dyn Trait` stands for.
    pub binds_trait: bool,
    pub is_eager: bool,
    pub start: Option<Invocation>,
    pub shutdown: Option<Invocation>,
    pub edges: Vec<Edge>,
    pub inputs: Vec<usize>,

    pub realm: usize,
    pub role: Role,
    /// What constructing it can do.
    pub effect: Effect,
    /// The eager async services that must be there before it is constructed.
    pub waits_for: Vec<usize>,
    pub cycle: Option<usize>,
    /// The eager services that must be there before a handle in a cycle may build it.
    pub eager_needs: Vec<usize>,
    pub storage: Storage,
}

/// Where a shared node is kept.
#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    /// In a slot that any thread may fill.
    Slot,
    /// In a plain field, which `build()` fills before anything else can see the container.
    Early,
    /// Like `Early`, but only its accessor needs it after `build()`, so it moves there.
    Moved,
}

impl Node {
    /// Whether `build()` has put it in place, so that its users only read it.
    pub fn is_ready(&self) -> bool {
        self.is_eager || matches!(self.recipe, Recipe::Synthetic)
    }

    /// What looking it up can do.
    pub fn lookup(&self) -> Effect {
        if self.is_ready() { Effect::Plain } else { self.effect }
    }

    pub fn is_shared(&self) -> bool {
        matches!(self.holding, Holding::Shared | Holding::Optional)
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

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Public, or eager with no user.
    Root,
    /// Eager, as long as a user remains.
    Eager,
    Dependency,
    /// A synthetic service that nothing uses.
    Unused,
}

pub struct Edge {
    pub to: usize,
    pub origin: Origin,
    /// The handle that puts off its construction, and whether it is the async twin.
    pub handle: Option<(Handle, bool)>,
}

pub enum Recipe {
    /// The steps work on a variable, [`Expr::Service`], from which the result is made.
    Construct(Vec<Step>, Expr),
    /// A trait bound to the node.
    Bind(usize, Expr),
    /// The input that chooses, and each case's name, node and result.
    Select(usize, Vec<(String, Option<usize>, Expr)>),
    Synthetic,
}

pub enum Step {
    /// Gives the variable a new value, and says whether later steps change it in place.
    Let(Expr, bool),
    Call(Invocation),
    Set(Ident, Expr),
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
    Path(TokenStream),
    Method(Ident),
}

pub enum Expr {
    /// A literal or a path.
    Code(TokenStream),
    /// The variable that holds the service being constructed, started or shut down.
    Service,
    Get(usize),
    Call(Box<Invocation>),
    Convert(Conversion, Box<Expr>),
    Sequence(Sequence, Vec<Expr>),
    /// An optional node, and what to make of [`Expr::Present`] if it is there.
    IfPresent(usize, Box<Expr>),
    Present,
    /// A handle, whether it is async, the node behind it and what its `get` gives.
    Handle(Handle, bool, usize, Box<Expr>),
    /// Whether it is async, and each key with its lazy handle.
    Locator(bool, Vec<(String, Expr)>),
    Input(usize, Box<syn::Type>),
    Rust(Snippet, Vec<Expr>),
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
    Cast(Box<syn::Type>),
    /// `Type::from`
    From(Box<syn::Type>),
}

#[derive(Clone, Copy)]
pub enum Sequence {
    Vec,
    Array,
    Tuple,
    /// Any collection, through `FromIterator`.
    Collect,
}

impl Expr {
    pub fn then(self, conversion: Conversion) -> Self {
        Self::Convert(conversion, Box::new(self))
    }

    /// The expressions that are evaluated with this one, which those behind a handle are not.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Call(call) => call.arguments.iter().collect(),
            Self::Convert(_, inner) | Self::IfPresent(_, inner) => vec![inner],
            Self::Sequence(_, items) | Self::Rust(_, items) => items.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The strongest effect among its own calls.
    pub fn own_effect(&self) -> Effect {
        let own = if let Self::Call(call) = self { call.effect() } else { Effect::Plain };
        self.parts().into_iter().map(Self::own_effect).fold(own, Effect::max)
    }
}

/// A value that is settled at run time.
pub struct Input {
    pub value: Formula,
    pub ty: syn::Type,
    pub type_name: String,
    pub service: String,
    /// Where the value is, and then where it is used if that is elsewhere.
    pub written_at: Vec<Origin>,
}

/// How a user's processor can refuse a value.
#[derive(Clone, Copy)]
pub enum Refusal {
    Never,
    /// With a `&'static str`, which can't hold the value.
    WithReason,
    Silently,
}

/// How di-core computes an input.
pub enum Formula {
    Null,
    Bool(bool),
    Int(i128),
    Float(f64),
    Text(String),
    List(Vec<Formula>),
    Map(Vec<(String, Formula)>),
    Join(Vec<Formula>),
    Variable(String, Option<Box<Formula>>),
    Process(Ident, Box<Formula>),
    /// A user's processor: its name, the call on `text`, and what that gives.
    Own(String, TokenStream, Refusal, Box<Formula>),
    Key(String, Box<Formula>),
    Default(Box<Formula>, Box<Formula>),
    Resolve(Vec<(String, Formula)>, Box<Formula>),
}
