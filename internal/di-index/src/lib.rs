//! The source index: what the build script knows of the crate's types, traits and signatures.
//!
//! The application is read at once, and a path dependency when a name first leads into it. Everything else is
//! foreign: known by its path alone. Function bodies are never parsed.

#![allow(missing_docs, reason = "this crate is no API")]

mod bundles;
mod cfg;
mod codes;
mod collect;
mod functions;
mod globs;
pub mod identifiers;
mod interned;
mod lower;
mod macros;
mod manifest;
mod members;
mod memo;
mod methods;
mod names;
mod nesting;
mod parse;
mod paths;
mod skeleton;
mod std_names;
#[cfg(test)]
mod tests;
mod threads;
mod traits;
mod tree;
mod ty;

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cfg::Cfg;
use di_attrs::ServiceAttribute;
use di_source::{Diagnostic, Host, Origin};
pub use functions::{Function, Obstacle, Owner, Param, Receiver};
use indexmap::{IndexMap, IndexSet};
pub use interned::TypeId;
pub use lower::Scope;
pub use manifest::host_for;
use manifest::{Dependency, Manifest};
pub use members::Member;
pub use parse::snippet;
pub use paths::{Hidden, Paths};
use proc_macro2::Span;
pub use skeleton::Skeleton;
pub use traits::{Answer, Implementation};
pub use tree::ItemId;
use tree::{Item, ItemKind, Tree};
pub use ty::{Markers, Name, Ty};

/// The name under which `include_container!()` looks.
pub const DEFAULT_CONTAINER: &str = "container";

/// A clone shares the source that has been read.
#[derive(Clone)]
pub struct Index {
    crates: Vec<Crate>,
    /// The crate that includes the container, and that `crate::` means.
    app: usize,
    /// The package's library, when a binary includes the container.
    library: Option<usize>,
    /// The crates of the bundles.
    bundles: Vec<usize>,
    host: Host,
    memo: memo::Memo,
    interned: Rc<RefCell<IndexSet<Ty>>>,
}

#[derive(Clone)]
struct Crate {
    manifest: Rc<Manifest>,
    root: PathBuf,
    /// By the name that the crate's own code uses.
    externs: IndexMap<String, Extern>,
    cfg: Cfg,
    tree: OnceCell<Rc<Tree>>,
    impls: OnceCell<Rc<traits::Impls>>,
}

#[derive(Clone, PartialEq)]
enum Extern {
    Indexed(usize),
    /// The crate's own name, whatever the dependency is called.
    Foreign(String),
}

/// A struct with `#[derive(Injectable)]`.
pub struct Injectable<'a> {
    pub item: ItemId,
    pub attribute: &'a ServiceAttribute,
    pub is_generic: bool,
}

impl Index {
    /// Indexes the package of this host.
    pub fn open(host: &Host) -> Result<Self, Diagnostic> {
        let manifest = Rc::new(Manifest::read(host.package(), host)?);
        let (crates, bundles, host) = (Vec::new(), Vec::new(), host.clone());
        let mut index =
            Self { crates, app: 0, library: None, bundles, host, memo: memo::Memo::default(), interned: Rc::default() };
        let mut externs = index.add_dependencies(&manifest);
        let cfg = Cfg::of_application(&manifest, &index.host);
        let library = manifest.library.clone().map(|root| index.add(&manifest, root, externs.clone(), cfg.clone()));
        externs.extend(library.map(|library| (manifest.name.clone(), Extern::Indexed(library))));
        let binaries =
            manifest.binaries.iter().map(|root| index.add(&manifest, root.clone(), externs.clone(), cfg.clone()));
        let own: Vec<usize> = library.into_iter().chain(binaries).collect();

        let including = own.iter().find(|&&krate| !index.tree(krate).includes.is_empty());
        index.app = *including.or(own.first()).ok_or_else(|| manifest.no_target())?;
        index.library = library.filter(|&library| library != index.app);
        Ok(index)
    }

    fn add(&mut self, manifest: &Rc<Manifest>, root: PathBuf, externs: IndexMap<String, Extern>, cfg: Cfg) -> usize {
        let manifest = Rc::clone(manifest);
        self.crates.push(Crate { manifest, root, externs, cfg, tree: OnceCell::new(), impls: OnceCell::new() });
        self.crates.len() - 1
    }

    fn add_dependencies(&mut self, manifest: &Manifest) -> IndexMap<String, Extern> {
        let mut externs = IndexMap::new();
        for dependency in &manifest.dependencies {
            // The handles are known by their paths, wherever di-core comes from. The others hold no services.
            let is_ours = ["di_core", "di_build", "di_config"].contains(&dependency.package.as_str());
            let folder = dependency.path.as_ref().filter(|_| !is_ours);
            let indexed = folder.and_then(|folder| self.add_library(folder, &dependency.features).ok()?);
            externs.extend([self.extern_for(dependency, indexed)]);
        }
        externs
    }

    fn extern_for(&self, dependency: &Dependency, indexed: Option<usize>) -> (String, Extern) {
        let library = indexed.filter(|_| !dependency.is_renamed).map(|krate| &self.crates[krate].manifest.name);
        let target = indexed.map_or_else(|| Extern::Foreign(dependency.package.clone()), Extern::Indexed);
        (library.unwrap_or(&dependency.name).clone(), target)
    }

    /// The library of the package in this folder, if it has one, with these features turned on.
    fn add_library(&mut self, folder: &Path, features: &[String]) -> Result<Option<usize>, Diagnostic> {
        if let Some(krate) = self.crates.iter().position(|krate| krate.manifest.folder == folder) {
            let Crate { manifest, cfg, .. } = &mut self.crates[krate];
            cfg.enable(manifest, features);
            return Ok(Some(krate));
        }
        let manifest = Rc::new(Manifest::read(folder, &self.host)?);
        let Some(root) = manifest.library.clone() else { return Ok(None) };
        let mut cfg = Cfg::default();
        cfg.enable(&manifest, features);
        let krate = self.add(&manifest, root, IndexMap::new(), cfg);
        self.crates[krate].externs = self.add_dependencies(&manifest);
        Ok(Some(krate))
    }

    fn tree(&self, krate: usize) -> &Tree {
        let Crate { root, cfg, tree, .. } = &self.crates[krate];
        tree.get_or_init(|| Rc::new(collect::read_crate(krate, root, cfg, &self.host)))
    }

    fn item(&self, id: ItemId) -> &Item {
        &self.tree(id.krate).items[id.position]
    }

    /// The source that couldn't be read so far. While there is any, the index's answers can't be trusted.
    pub fn faults(&self) -> Vec<Diagnostic> {
        let trees = self.crates.iter().filter_map(|krate| krate.tree.get());
        trees.flat_map(|tree| [tree.faults.clone(), tree.late_faults.borrow().clone()]).flatten().collect()
    }

    /// The names of the files read so far. The index knows only their [`Skeleton`]s.
    pub fn rust_files(&self) -> Vec<String> {
        self.crates.iter().filter_map(|krate| krate.tree.get()).flat_map(|tree| tree.files.clone()).collect()
    }

    /// The number of bits in a `usize` of the target.
    pub fn pointer_width(&self) -> u32 {
        self.host.variable("CARGO_CFG_TARGET_POINTER_WIDTH").and_then(|bits| bits.parse().ok()).unwrap_or(usize::BITS)
    }

    /// The module that includes the container of this name, if the index sees one.
    pub fn include_site(&self, container: &str) -> Option<ItemId> {
        self.tree(self.app).includes.iter().find(|(name, _)| name == container).map(|(_, module)| *module)
    }

    pub fn root(&self) -> ItemId {
        ItemId::root(self.app)
    }

    /// Whether the application's manifest has this package, under whatever name.
    pub fn application_depends_on(&self, package: &str) -> bool {
        self.crates[self.app].manifest.dependencies.iter().any(|dependency| dependency.package == package)
    }

    pub fn is_in_application(&self, id: ItemId) -> bool {
        id.krate == self.app
    }

    /// The place of an item's name.
    pub fn origin(&self, id: ItemId) -> Origin {
        self.origin_in(id, self.item(id).span)
    }

    /// The place of a span in the file that declares `id`.
    pub fn origin_in(&self, id: ItemId, span: Span) -> Origin {
        self.item(id).file.origin(span)
    }

    pub fn file_of(&self, id: ItemId) -> &Path {
        &self.item(id).file.path
    }

    /// The `cfg` on an item or a module above it that the build script can't evaluate.
    pub fn unknown_cfg(&self, id: ItemId) -> Option<&Origin> {
        self.item(id).unknown_cfg.as_ref()
    }

    pub fn is_trait(&self, id: ItemId) -> bool {
        matches!(self.item(id).kind, ItemKind::Trait(_))
    }

    /// The type and const parameters of a type or a trait.
    pub fn generic_parameters(&self, id: ItemId) -> Vec<String> {
        self.item(id).kind.generics().map(lower::parameter_names).unwrap_or_default()
    }

    pub fn injectable(&self, id: ItemId) -> Option<Injectable<'_>> {
        let ItemKind::Data(data) = &self.item(id).kind else { return None };
        let is_generic = !self.generic_parameters(id).is_empty();
        Some(Injectable { item: id, attribute: data.service.as_ref()?, is_generic })
    }

    /// The injectable types of every crate whose source may lie at or below `path`.
    pub fn injectables_near(&self, path: &Path) -> Vec<Injectable<'_>> {
        let overlaps =
            |krate: &Crate| krate.root.parent().is_some_and(|src| src.starts_with(path) || path.starts_with(src));
        let nameable =
            |krate: usize| self.crates[self.app].externs.values().any(|target| *target == Extern::Indexed(krate));
        let crates = (0..self.crates.len()).filter(|&krate| {
            krate == self.app || ((nameable(krate) || self.bundles.contains(&krate)) && overlaps(&self.crates[krate]))
        });
        crates.flat_map(|krate| self.items_of(krate)).filter_map(|id| self.injectable(id)).collect()
    }

    /// Those that the library's container can't name.
    pub fn injectables_in_binaries(&self) -> impl Iterator<Item = ItemId> {
        let own = &self.crates[self.app];
        let is_library = own.manifest.library.as_ref() == Some(&own.root);
        let binaries = (self.app + 1..).take(if is_library { own.manifest.binaries.len() } else { 0 });
        // A binary that declares the library's modules again has their types twice.
        let is_new = |id: &ItemId| self.items_of(self.app).all(|known| self.file_of(known) != self.file_of(*id));
        binaries.flat_map(|krate| self.items_of(krate)).filter(|&id| self.injectable(id).is_some()).filter(is_new)
    }

    fn items_of(&self, krate: usize) -> impl Iterator<Item = ItemId> + use<> {
        (0..self.tree(krate).items.len()).map(move |position| ItemId { krate, position })
    }

    /// The paths of the types and traits read so far, or of the functions and constants, for suggestions.
    pub fn known_paths(&self, values: bool) -> Vec<String> {
        let read = (0..self.crates.len()).filter(|&krate| self.crates[krate].tree.get().is_some());
        let items = read.flat_map(|krate| self.items_of(krate)).filter(|&id| match self.item(id).kind {
            ItemKind::Module(_) => false,
            ItemKind::Function(_) | ItemKind::Constant(_) => values,
            _ => !values,
        });
        items.map(|id| self.path_of(id)).collect()
    }
}
