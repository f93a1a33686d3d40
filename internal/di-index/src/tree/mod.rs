//! One crate's items, as written. Names in them are resolved later, on demand.

mod collect;
mod methods;

use std::cell::{OnceCell, RefCell};
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

pub use collect::read_crate;
use di_attrs::{FieldAttribute, ServiceAttribute};
use di_source::{Diagnostic, Origin, Source};
use indexmap::IndexMap;
use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;

use crate::ids::ItemId;
use crate::skeleton::{Skeleton, UnreadMethod};

/// The name under which `include_container!()` looks.
pub const DEFAULT_CONTAINER: &str = "container";

#[derive(Default)]
pub struct Tree {
    pub items: Vec<Item>,
    pub impls: Vec<Impl>,
    /// The names of the files that were read.
    pub files: Vec<String>,
    /// Each `include_container!`: the container's name and the module.
    pub includes: Vec<(String, ItemId)>,
    pub macro_calls: Vec<MacroCall>,
    /// The words in each `macro_rules!`, by its name.
    pub macro_rules: HashMap<String, HashSet<String>>,
    pub sets_recursion_limit: bool,
    pub faults: Vec<Diagnostic>,
    /// Those of methods that were parsed on demand.
    pub late_faults: RefCell<Vec<Diagnostic>>,
}

impl Tree {
    /// What a visibility means that is written in this module.
    pub fn visibility(&self, module: ItemId, written: &syn::Visibility) -> Visibility {
        let path = match written {
            syn::Visibility::Public(_) => return Visibility::Public,
            syn::Visibility::Inherited => return Visibility::Within(module),
            syn::Visibility::Restricted(restricted) => &restricted.path,
        };
        Visibility::Within(path.segments.iter().fold(module, |module, segment| {
            let item = &self.items[module.position];
            match (segment.ident.unraw().to_string().as_str(), &item.kind) {
                ("crate", _) => ItemId::root(module.krate),
                ("super", _) => item.parent,
                (name, ItemKind::Module(content)) => content.items.get(name).map_or(module, |found| found[0]),
                _ => module,
            }
        }))
    }
}

/// A call of a macro among the items of a module.
pub struct MacroCall {
    pub name: String,
    pub words: HashSet<String>,
    pub module: ItemId,
    pub file: Rc<SourceFile>,
    pub span: Span,
}

pub struct SourceFile {
    pub path: PathBuf,
    pub source: Source,
    pub skeleton: Skeleton,
}

impl SourceFile {
    pub fn new(path: PathBuf, source: Source) -> Self {
        Self { skeleton: Skeleton::of(source.text()), path, source }
    }

    /// The place of a span of the skeleton.
    pub fn origin(&self, span: Span) -> Origin {
        self.source.origin(self.skeleton.in_source(span.byte_range()))
    }
}

pub struct Item {
    pub name: String,
    pub span: Span,
    pub file: Rc<SourceFile>,
    /// The module that declares it. A crate's root is its own.
    pub parent: ItemId,
    pub visibility: Visibility,
    pub unknown_cfg: Option<Origin>,
    pub kind: ItemKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Visibility {
    Public,
    Within(ItemId),
}

pub enum ItemKind {
    Module(Box<Module>),
    Data(Box<Data>),
    Trait(Box<Trait>),
    Alias(Box<(syn::Generics, syn::Type)>),
    Function(Box<syn::Signature>),
    Constant(Box<syn::Type>),
}

impl ItemKind {
    pub fn generics(&self) -> Option<&syn::Generics> {
        match self {
            Self::Data(data) => Some(&data.generics),
            Self::Trait(declaration) => Some(&declaration.generics),
            Self::Alias(alias) => Some(&alias.0),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Module {
    pub items: IndexMap<String, Vec<ItemId>>,
    pub imports: IndexMap<String, Vec<Import>>,
    pub globs: Vec<Import>,
    /// Names that a `cfg` turns off, with that `cfg`.
    pub absent: HashMap<String, Origin>,
    /// Whether a macro may declare more here.
    pub has_macros: bool,
}

pub struct Import {
    pub path: Vec<String>,
    pub is_absolute: bool,
    pub visibility: Visibility,
}

/// A struct, an enum or a union.
pub struct Data {
    pub generics: syn::Generics,
    /// For an enum, those of all variants.
    pub fields: Vec<Field>,
    /// `None` for a struct.
    /// Each with whether it has fields.
    pub variants: Option<Vec<(String, bool)>>,
    pub is_unit: bool,
    /// The last segment of each derive.
    pub derives: Vec<String>,
    /// Present if it derives `Injectable`.
    pub service: Option<ServiceAttribute>,
    /// Whether a derive or an attribute that the index doesn't know may add impls.
    pub has_macros: bool,
}

pub struct Field {
    pub ident: Option<Ident>,
    pub ty: syn::Type,
    pub visibility: Visibility,
    pub attribute: FieldAttribute,
    pub unknown_cfg: Option<Origin>,
}

pub struct Trait {
    pub generics: syn::Generics,
    pub supertraits: Vec<syn::TypeParamBound>,
    pub methods: Vec<Method>,
    /// Whether an attribute such as `async_trait` may rewrite it.
    pub has_macros: bool,
}

pub struct Impl {
    pub module: ItemId,
    pub file: Rc<SourceFile>,
    pub generics: syn::Generics,
    pub trait_path: Option<syn::Path>,
    pub self_ty: syn::Type,
    /// `Tree::methods` gives these and the unread ones.
    pub methods: Vec<Method>,
    pub unread: Vec<(UnreadMethod, OnceCell<Option<Box<Method>>>)>,
    pub types: Vec<(String, syn::Type)>,
    pub constants: Vec<(String, syn::Type)>,
    pub unknown_cfg: Option<Origin>,
}

pub struct Method {
    pub signature: syn::Signature,
    /// Where in the source its spans count from, if it was parsed on its own.
    pub offset: Option<usize>,
    pub visibility: Visibility,
    pub unknown_cfg: Option<Origin>,
}
