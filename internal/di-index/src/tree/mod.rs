//! One crate's items, as written, under every `cfg` that the build script can't settle.
//!
//! A module is read when something first looks into it, and an item is parsed when it is first used. Names in it are
//! resolved later still.

mod calls;
mod declarations;
mod lazy;
mod read;

use std::cell::{Cell, OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use calls::CallsByWord;
pub use calls::MacroCall;
pub use declarations::{Alias, Data, Field, Header, NewOption, Trait, Variant, parameter_names};
use di_attrs::FactoryAttribute;
use di_source::{Diagnostic, KeyMap, Origin};
pub use lazy::{ByWorld, Lazy};
pub use read::{Deferred, Reader, syntax_fault, unreadable};
use read::{MacroScope, Place, Unread};

use crate::arena::Arena;
use crate::cfg::Gate;
use crate::expand::Macro;
use crate::ids::ItemId;
use crate::syntax::Excerpt;

/// The name under which `include_container!()` looks.
pub const DEFAULT_CONTAINER: &str = "container";

#[derive(Default)]
pub struct Tree {
    pub items: Arena<Item>,
    pub impls: Arena<Impl>,
    pub files: RefCell<Vec<ReadFile>>,
    /// The files and folders of modules that a `cfg` turns off.
    pub unread_paths: RefCell<Vec<PathBuf>>,
    pub includes: RefCell<Vec<Include>>,
    /// On the application's tree, the names of the files of which more than the skeleton was read.
    pub files_with_read_bodies: RefCell<Vec<String>>,
    pub unexpanded: RefCell<Vec<Rc<MacroCall>>>,
    pub unexpanded_by_word: CallsByWord,
    /// How many items there were when all modules had last been read.
    pub items_when_whole: Cell<usize>,
    /// The crates of `#[macro_use] extern crate`.
    pub macro_crates: RefCell<Vec<String>>,
    /// The macros that a deferred call has defined, after the modules around it were read.
    pub late_macros: RefCell<KeyMap<String, Rc<Macro>>>,
    /// Whether one of its macros may write a `#[factory]`.
    pub has_factory_macro: Cell<bool>,
    pub sets_recursion_limit: Cell<bool>,
    pub faults: RefCell<Vec<(Gate, Diagnostic)>>,
    /// What stands for the generics of a type that has none.
    pub no_generics: syn::Generics,
}

pub struct ReadFile {
    pub path: Rc<Path>,
    pub text: Excerpt,
    pub gate: Gate,
}

/// A call of `include_container!`.
pub struct Include {
    pub container: String,
    pub module: ItemId,
    pub gate: Gate,
}

pub struct Item {
    pub name: String,
    pub written_name: Excerpt,
    /// The file that has it, or the call that made it, as rustc reaches that.
    pub file: Rc<Path>,
    /// The module that declares it. A crate's root is its own.
    pub parent: ItemId,
    pub visibility: Visibility,
    pub gate: Gate,
    pub kind: ItemKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Visibility {
    Public,
    Within(ItemId),
}

pub enum ItemKind {
    Module(Box<Module>),
    Data(Box<DataItem>),
    Trait(Box<TraitItem>),
    Alias(Box<Lazy<Alias>>),
    Function(Box<FunctionItem>),
    Marker(Box<Marker>),
    Constant(Box<Constant>),
    Macro(Rc<Macro>),
}

#[derive(Default)]
pub struct Module {
    /// Where its items are, until they are read.
    unread: Cell<Option<Box<Unread>>>,
    /// The macros in scope at its end, for `#[macro_use]`.
    last_scope: RefCell<MacroScope>,
    /// Whether it is the block of a `const _`, which sees the names around it.
    pub is_block: bool,
    pub content: RefCell<Content>,
}

#[derive(Default)]
pub struct Content {
    pub items: KeyMap<String, Vec<ItemId>>,
    pub imports: KeyMap<String, Vec<Rc<Import>>>,
    pub globs: Vec<Rc<Import>>,
    /// Names that a `cfg` turns off in every build, with that `cfg`.
    pub absent: KeyMap<String, Excerpt>,
    /// Each with the number of the written item that it is, or comes from.
    pub children: Vec<(usize, Child)>,
    /// The calls of macros that only resolving a path can find.
    pub deferred: Vec<Deferred>,
    /// The gates of its calls that couldn't be expanded. They may declare anything.
    pub unexpanded: Vec<Gate>,
    /// Whether a derive or an attribute that the index doesn't know may declare more.
    pub has_generators: bool,
}

#[derive(Clone, Copy)]
pub enum Child {
    Item(ItemId),
    /// With its position among the tree's impls.
    Impl(usize),
}

#[derive(Clone)]
pub struct Import {
    pub path: Vec<String>,
    pub is_absolute: bool,
    pub visibility: Visibility,
    pub gate: Gate,
}

/// A struct, an enum or a union.
pub struct DataItem {
    pub text: Excerpt,
    /// Whether it has an attribute that may make it `Injectable`.
    pub may_be_service: bool,
    /// If not, naming it takes no parsing.
    pub has_generics: bool,
    pub parsed: ByWorld<Option<Data>>,
}

pub struct FunctionItem {
    pub signature: Lazy<syn::Signature>,
    pub marker: Option<ItemId>,
}

/// The attributes of a function, if one of them may be `#[factory]`. No path leads to this item.
pub struct Marker {
    /// The function up to its body.
    pub text: Excerpt,
    /// The paths of the attributes that are macros.
    pub paths: Vec<Vec<String>>,
    /// The position of the impl that the function is in.
    pub within: Option<usize>,
    pub parsed: ByWorld<Option<FactoryAttribute>>,
}

pub struct TraitItem {
    pub heading: Lazy<Trait>,
    pub body: Body,
    /// Whether an attribute such as `async_trait` may rewrite it.
    pub has_macros: bool,
}

pub struct Constant {
    pub ty: Lazy<syn::Type>,
    pub value: Lazy<syn::Expr>,
}

pub struct Impl {
    pub module: ItemId,
    pub gate: Gate,
    pub heading: Lazy<Header>,
    pub body: Body,
}

/// What is in the braces of a trait or an impl.
pub struct Body {
    pub text: Excerpt,
    heading: Excerpt,
    place: Place,
    scope: MacroScope,
    /// Whether the members are as visible as their trait.
    pub is_of_trait: bool,
    /// Among the tree's impls. `None` for a trait.
    position: Option<usize>,
    members: OnceCell<Members>,
}

impl Body {
    pub fn contains(&self, text: &str) -> bool {
        // Unoptimized, this is quicker than `contains`.
        self.text.text().matches(text).next().is_some()
    }
}

#[derive(Default)]
pub struct Members {
    pub methods: Vec<Member<syn::Signature>>,
    pub types: Vec<Member<syn::Type>>,
    /// Each with its type.
    pub constants: Vec<Member<syn::Type>>,
    /// The constants again, each with its value.
    pub values: Vec<Member<syn::Expr>>,
}

pub struct Member<T> {
    pub name: String,
    pub visibility: Visibility,
    pub gate: Gate,
    pub syntax: Lazy<T>,
    pub marker: Option<ItemId>,
}

impl Item {
    pub fn origin(&self) -> Origin {
        self.written_name.origin()
    }

    /// The text from which the spans of its parsed form count.
    pub fn parsed_text(&self) -> &Excerpt {
        match &self.kind {
            ItemKind::Data(data) => &data.text,
            ItemKind::Function(function) => &function.signature.text,
            ItemKind::Marker(marker) => &marker.text,
            ItemKind::Trait(declaration) => &declaration.heading.text,
            ItemKind::Alias(alias) => &alias.text,
            _ => &self.written_name,
        }
    }
}
