//! The questions that the index answers. They call each other, so they are all methods of one [`Index`].

mod bodies;
mod compare;
mod constants;
mod constructors;
mod crate_names;
mod data;
mod editor;
mod factories;
mod functions;
mod futures;
mod generics;
mod globs;
mod implementations;
mod impls;
mod injectables;
mod interned;
mod library_paths;
mod macros;
mod members;
mod memo;
mod methods;
mod modules;
mod names;
mod nesting;
mod open;
mod paths;
mod reading;
mod roster;
mod scope;
mod settings;
mod show;
mod targets;
#[cfg(test)]
mod tests;
mod threads;
mod traits;
mod worlds;

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

pub use constants::AssociatedConstant;
use di_source::{CollectVec, Diagnostic, Host, KeySet, Origin};
pub use editor::has_syntax_fault;
pub use functions::{Function, Obstacle, Param, Reach, Receiver};
pub use generics::{Bindings, Bound};
pub use implementations::Implementation;
pub use injectables::{Injectable, LeftOut};
pub use interned::TypeId;
pub use members::Member;
use memo::Memo;
pub use open::{Generic, Instance, TypeParameter};
pub use paths::Paths;
use proc_macro2::Span;
pub use roster::Roster;
pub use scope::Scope;
pub use settings::{SettingField, SettingOptions, SettingVariant, SettingsType};
pub use show::Hidden;
pub use worlds::{Assumption, Probe};

use crate::answer::Answer;
use crate::arena::Arena;
use crate::cfg::{Flag, World};
use crate::graph::{Cargo, CrateGraph};
use crate::ids::{CrateId, ItemId};
use crate::std_names;
use crate::tree::{self, Item, ItemKind, Tree};
use crate::ty::{Name, Ty};

/// The source as one target sees it, under one choice of `cfg`s. A clone shares all that has been read.
#[derive(Clone)]
pub struct Index {
    host: Host,
    graph: Rc<CrateGraph>,
    /// The items of each crate, in the graph's order.
    trees: Rc<Arena<Tree>>,
    /// The crate that includes the container, and that `crate::` means in a definition.
    application: CrateId,
    /// The crates of the bundles, in the order in which they were added.
    bundles: Vec<CrateId>,
    world: World,
    /// The flags that are known to be as `world` has them.
    settled: Vec<Flag>,
    assumptions: Rc<RefCell<Vec<Assumption>>>,
    memo: Memo,
    interned: Rc<RefCell<KeySet<Ty>>>,
}

impl Index {
    /// Indexes the package of this host. `has_debug_assertions` says which way to look first.
    pub fn open(host: &Host, cargo: Rc<dyn Cargo>, has_debug_assertions: bool) -> Result<Self, Diagnostic> {
        let graph = Rc::new(CrateGraph::open(host, cargo)?);
        let own_crates = graph.own_crates();
        let index = Self {
            host: host.clone(),
            graph,
            trees: Rc::default(),
            application: own_crates[0],
            bundles: Vec::new(),
            world: World(Vec::from_iter(has_debug_assertions.then_some(Flag::DebugAssertions))),
            settled: Vec::new(),
            assumptions: Rc::default(),
            memo: Memo::default(),
            interned: Rc::default(),
        };
        let including = own_crates.into_iter().find(|&krate| index.includes_any(krate));
        Ok(match including.filter(|&krate| krate != index.application) {
            Some(application) => Self { application, ..index.afresh() },
            None => index,
        })
    }

    /// A clone that remembers no answers, so that what they depend on can be changed.
    fn afresh(&self) -> Self {
        Self {
            host: self.host.clone(),
            graph: Rc::clone(&self.graph),
            trees: Rc::clone(&self.trees),
            application: self.application,
            bundles: self.bundles.clone(),
            world: self.world.clone(),
            settled: self.settled.clone(),
            assumptions: Rc::clone(&self.assumptions),
            memo: Memo::default(),
            interned: Rc::clone(&self.interned),
        }
    }

    /// Adds the crate of the bundle in this folder, wherever it comes from, and returns its root.
    pub fn add_bundle(&mut self, folder: &Path) -> Result<ItemId, Diagnostic> {
        let folder = self.host.canonical(folder);
        if folder == self.host.package() {
            return Ok(ItemId::root(self.graph.library.unwrap_or(self.application)));
        }
        let bundle = self.graph.add_bundle(&folder, &self.bundles)?;
        self.bundles.push(bundle);
        self.memo = Memo::default();
        Ok(ItemId::root(bundle))
    }

    fn item(&self, id: ItemId) -> &Item {
        &self.tree(id.krate).items[id.position]
    }

    /// Why the crates from registries and from git are unseen, if Cargo was asked for them and had no answer.
    pub fn cargo_refusal(&self) -> Option<&str> {
        self.graph.refusal()
    }

    /// The number of bits in a `usize` of the target.
    pub fn pointer_width(&self) -> u32 {
        self.graph.own_cfg.target.pointer_width()
    }

    pub fn root(&self) -> ItemId {
        ItemId::root(self.application)
    }

    /// Whether the application depends on this package, under whatever name.
    pub fn application_depends_on(&self, package: &str) -> bool {
        self.graph[self.application].depends_on(package)
    }

    /// Whether any target of the application's package does.
    pub fn package_depends_on(&self, package: &str) -> bool {
        self.graph[self.application].has_dependency(package)
    }

    /// Whether the application is a library, in a package with no binary.
    pub fn is_only_a_library(&self) -> bool {
        self.graph.library == Some(self.application) && self.graph.binaries.is_empty()
    }

    pub fn is_in_application(&self, id: ItemId) -> bool {
        id.krate == self.application
    }

    /// The origin of an item's name.
    pub fn origin(&self, id: ItemId) -> Origin {
        self.item(id).origin()
    }

    /// The origin of a span in the declaration of `id`.
    pub fn origin_in(&self, id: ItemId, span: Span) -> Origin {
        self.item(id).parsed_text().origin_of(span)
    }

    pub fn is_trait(&self, id: ItemId) -> bool {
        matches!(self.item(id).kind, ItemKind::Trait(_))
    }

    /// The type and const parameters of a type or a trait.
    pub fn generic_parameters(&self, id: ItemId) -> Vec<String> {
        self.generics(id).map(tree::parameter_names).unwrap_or_default()
    }

    /// Whether this is certainly a trait, certainly a type, or a path that hasn't been followed.
    pub fn names_trait(&self, ty: &Ty) -> Answer {
        match ty.declaration() {
            Some(item) => self.is_trait(item).into(),
            None if ty.is_unseen() => Answer::Unknown,
            None => ty.foreign_path().is_some_and(std_names::is_trait).into(),
        }
    }

    fn generics(&self, id: ItemId) -> Option<&syn::Generics> {
        match &self.item(id).kind {
            ItemKind::Data(data) if !data.has_generics => Some(&self.tree(id.krate).no_generics),
            ItemKind::Data(_) => Some(&self.data_of(id)?.generics),
            ItemKind::Trait(declaration) => Some(&self.parsed(id, &declaration.heading)?.generics),
            ItemKind::Alias(alias) => Some(&self.parsed(id, alias)?.generics),
            _ => None,
        }
    }

    /// The last segment of a type's or a trait's path.
    pub fn short_name(&self, ty: &Ty) -> String {
        match ty.name() {
            Some(Name::Item(id)) => self.item(*id).name.clone(),
            Some(Name::Foreign(path) | Name::Unseen(_, path)) => {
                path.rsplit("::").next().unwrap_or_default().to_owned()
            }
            None => String::new(),
        }
    }

    /// The paths of the types and traits, or of the functions and constants, for suggestions. They are those of each
    /// crate that has been looked into, but for libraries.
    pub fn known_paths(&self, values: bool) -> Vec<String> {
        let mut paths = Vec::new();
        for krate in self.local_crates().iter().filter(|&&krate| self.is_read(krate)) {
            for &id in &self.contents(*krate).items {
                let item = self.item(id);
                let is_wanted = match item.kind {
                    ItemKind::Module(_) | ItemKind::Macro(_) | ItemKind::Marker(_) => false,
                    ItemKind::Function(_) | ItemKind::Constant(_) => values,
                    _ => !values,
                };
                if is_wanted && item.gate.presence(&self.world) != Answer::No && !self.is_in_block(id) {
                    paths.push(self.path_of(id));
                }
            }
        }
        paths
    }

    /// The paths of all that a module of a library exports, for suggestions.
    pub fn exported_paths(&self, module: ItemId) -> Vec<String> {
        let names = self.names_in(module, self.root());
        let is_public = |name: &&String| self.exports_name(module, name);
        names.iter().filter(is_public).map(|name| format!("{}::{name}", self.path_of(module))).collect_vec()
    }
}
