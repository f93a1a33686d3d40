//! One crate's items, as written. Names in them are resolved later, on demand.

mod collect;
mod file;
mod methods;

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub use collect::read_crate;
use di_attrs::{FieldAttribute, ServiceAttribute};
use di_source::{CollectVec, Diagnostic, Origin};
pub use file::SourceFile;
use file::unreadable;
use indexmap::IndexMap;
use methods::LazyMethod;
pub use methods::Method;
use proc_macro2::{Ident, Span};
use syn::GenericParam;
use syn::ext::IdentExt;

use crate::ids::ItemId;

/// The name under which `include_container!()` looks.
pub const DEFAULT_CONTAINER: &str = "container";

#[derive(Default)]
pub struct Tree {
    pub items: Vec<Item>,
    pub impls: Vec<Impl>,
    /// The names of the files that were read.
    pub files: Vec<String>,
    pub includes: Vec<Include>,
    pub macro_calls: Vec<MacroCall>,
    /// The words in each `macro_rules!`, by its name.
    pub macro_rules: HashMap<String, HashSet<String>>,
    pub sets_recursion_limit: bool,
    pub faults: Vec<Diagnostic>,
    /// The faults of methods that were parsed on demand.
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
        let mut within = module;
        for segment in &path.segments {
            let item = &self.items[within.position];
            within = match (segment.ident.unraw().to_string().as_str(), &item.kind) {
                ("crate", _) => ItemId::root(module.krate),
                ("super", _) => item.parent,
                (name, ItemKind::Module(content)) => content.items.get(name).map_or(within, |found| found[0]),
                _ => within,
            };
        }
        Visibility::Within(within)
    }
}

/// A call of `include_container!`.
pub struct Include {
    pub container: String,
    pub module: ItemId,
}

/// A call of a macro among the items of a module.
pub struct MacroCall {
    pub name: String,
    pub words: HashSet<String>,
    pub module: ItemId,
    pub file: Rc<SourceFile>,
    pub span: Span,
}

pub struct Item {
    pub name: String,
    pub span: Span,
    pub file: Rc<SourceFile>,
    /// The module that declares it. A crate's root is its own.
    pub parent: ItemId,
    pub visibility: Visibility,
    /// The `cfg` on it, or on a module above it, that can't be evaluated.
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
    Alias(Box<Alias>),
    Function(Box<syn::Signature>),
    Constant(Box<syn::Type>),
}

impl ItemKind {
    pub fn generics(&self) -> Option<&syn::Generics> {
        match self {
            Self::Data(data) => Some(&data.generics),
            Self::Trait(declaration) => Some(&declaration.generics),
            Self::Alias(alias) => Some(&alias.generics),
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

#[derive(Clone)]
pub struct Import {
    pub path: Vec<String>,
    pub is_absolute: bool,
    pub visibility: Visibility,
}

/// `type Name<…> = Type`.
pub struct Alias {
    pub generics: syn::Generics,
    pub ty: syn::Type,
}

/// A struct, an enum or a union.
pub struct Data {
    pub generics: syn::Generics,
    /// For an enum, the fields of all its variants.
    pub fields: Vec<Field>,
    /// `None` for a struct or a union.
    pub variants: Option<Vec<Variant>>,
    pub is_unit: bool,
    /// The last segment of each derive.
    pub derives: Vec<String>,
    /// Present if it derives `Injectable`.
    pub service: Option<ServiceAttribute>,
    /// Whether a derive or an attribute that the index doesn't know may add impls.
    pub has_macros: bool,
}

pub struct Variant {
    pub name: String,
    pub has_fields: bool,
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
    /// The methods that were parsed with the file. [`Tree::methods`] gives these and the lazy ones.
    methods: Vec<Method>,
    lazy_methods: Vec<LazyMethod>,
    pub types: Vec<Associated>,
    pub constants: Vec<Associated>,
    pub unknown_cfg: Option<Origin>,
}

impl Impl {
    pub fn associated_type(&self, name: &str) -> Option<&syn::Type> {
        self.types.iter().find(|given| given.name == name).map(|given| &given.ty)
    }
}

/// An impl's `type Name = Type`, or its `const NAME: Type`.
pub struct Associated {
    pub name: String,
    pub ty: syn::Type,
}

/// The names of the type and const parameters.
pub fn parameter_names(generics: &syn::Generics) -> Vec<String> {
    let names = generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(it) => Some(it.ident.to_string()),
        GenericParam::Const(it) => Some(it.ident.to_string()),
        GenericParam::Lifetime(_) => None,
    });
    names.collect_vec()
}
