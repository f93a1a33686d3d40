//! The source index: what the build script knows of the crate's types, traits and signatures.
//!
//! The application is read at once, and a path dependency when a name first leads into it. Everything else is
//! foreign: known by its path alone. Function bodies are never parsed.

mod cfg;
mod collect;
mod functions;
mod lower;
mod manifest;
mod names;
mod parse;
mod paths;
mod std_names;
#[cfg(test)]
mod tests;
mod threads;
mod traits;
mod tree;
mod ty;

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use cfg::Cfg;
use di_attrs::ServiceAttribute;
use di_config::{Diagnostic, Origin};
pub use functions::{Function, Member, Obstacle, Owner, Param, Receiver};
use indexmap::IndexMap;
pub use lower::Scope;
use manifest::Manifest;
pub use parse::snippet;
pub use paths::{Hidden, Paths};
use proc_macro2::Span;
pub use traits::Answer;
pub use tree::ItemId;
use tree::{Item, ItemKind, Tree};
pub use ty::{Name, Ty};

use crate::files::Files;

pub struct Index {
    crates: Vec<Crate>,
    /// The crate that includes the container, and that `crate::` means.
    app: usize,
    /// The package's library, when a binary includes the container.
    library: Option<usize>,
    files: Rc<Files>,
    resolved: RefCell<HashMap<names::Query, names::Found>>,
}

struct Crate {
    name: String,
    root: PathBuf,
    /// By the name that the crate's own code uses.
    externs: IndexMap<String, Extern>,
    cfg: Cfg,
    tree: OnceCell<Tree>,
    impls: OnceCell<traits::Impls>,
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
    /// Indexes the package that `files` is rooted in.
    pub fn open(files: &Rc<Files>) -> Result<Self, Diagnostic> {
        let manifest = Manifest::read(files.package(), files)?;
        let mut index =
            Self { crates: Vec::new(), app: 0, library: None, files: Rc::clone(files), resolved: RefCell::default() };
        let mut seen = HashMap::new();
        let mut externs = index.add_dependencies(&manifest, &mut seen);
        let cfg = Cfg::of_application(&manifest);
        let library =
            manifest.library.clone().map(|root| index.add(&manifest.name, root, externs.clone(), cfg.clone()));
        externs.extend(library.map(|library| (manifest.name.clone(), Extern::Indexed(library))));
        let binaries =
            manifest.binaries.iter().map(|root| index.add(&manifest.name, root.clone(), externs.clone(), cfg.clone()));
        let own: Vec<usize> = library.into_iter().chain(binaries).collect();

        let including = own.iter().find(|&&krate| !index.tree(krate).includes.is_empty());
        index.app = *including.or(own.first()).ok_or_else(|| manifest.no_target())?;
        index.library = library.filter(|&library| library != index.app);
        Ok(index)
    }

    fn add(&mut self, name: &str, root: PathBuf, externs: IndexMap<String, Extern>, cfg: Cfg) -> usize {
        let name = name.to_owned();
        self.crates.push(Crate { name, root, externs, cfg, tree: OnceCell::new(), impls: OnceCell::new() });
        self.crates.len() - 1
    }

    fn add_dependencies(
        &mut self,
        manifest: &Manifest,
        seen: &mut HashMap<PathBuf, usize>,
    ) -> IndexMap<String, Extern> {
        let mut externs = IndexMap::new();
        for dependency in &manifest.dependencies {
            // The handles are known by their paths, wherever di-core comes from.
            let folder = dependency.path.as_ref().filter(|_| dependency.package != "di_core");
            let indexed = folder.and_then(|folder| {
                let manifest = Manifest::read(folder, &self.files).ok()?;
                let root = manifest.library.clone()?;
                let cfg = Cfg::of_dependency(&manifest, dependency);
                let name = if dependency.is_renamed { dependency.name.clone() } else { manifest.name.clone() };
                if let Some(&krate) = seen.get(folder) {
                    self.crates[krate].cfg.enable_all_of(&cfg);
                    return Some((name, Extern::Indexed(krate)));
                }
                let krate = self.add(&manifest.name, root, IndexMap::new(), cfg);
                seen.insert(folder.clone(), krate);
                self.crates[krate].externs = self.add_dependencies(&manifest, seen);
                Some((name, Extern::Indexed(krate)))
            });
            let foreign = || (dependency.name.clone(), Extern::Foreign(dependency.package.clone()));
            externs.extend([indexed.unwrap_or_else(foreign)]);
        }
        externs
    }

    fn tree(&self, krate: usize) -> &Tree {
        let Crate { root, cfg, tree, .. } = &self.crates[krate];
        tree.get_or_init(|| collect::read_crate(krate, root, cfg, &self.files))
    }

    fn item(&self, id: ItemId) -> &Item {
        &self.tree(id.krate).items[id.position]
    }

    /// The source that couldn't be read so far. While there is any, the index's answers can't be trusted.
    pub fn faults(&self) -> Vec<Diagnostic> {
        self.crates.iter().filter_map(|krate| krate.tree.get()).flat_map(|tree| tree.faults.clone()).collect()
    }

    /// The module that includes the container of this name, if the index sees one.
    pub fn include_site(&self, container: &str) -> Option<ItemId> {
        self.tree(self.app).includes.iter().find(|(name, _)| name == container).map(|(_, module)| *module)
    }

    pub fn root(&self) -> ItemId {
        ItemId::root(self.app)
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
        let crates = (0..self.crates.len())
            .filter(|&krate| krate == self.app || (nameable(krate) && overlaps(&self.crates[krate])));
        crates.flat_map(|krate| self.items_of(krate)).filter_map(|id| self.injectable(id)).collect()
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
