//! The questions that the index answers. They call each other, so they are all methods of one [`Index`].

mod compare;
mod crate_names;
mod functions;
mod globs;
mod implementations;
mod impls;
mod injectables;
mod interned;
mod macros;
mod members;
mod memo;
mod methods;
mod names;
mod nesting;
mod paths;
mod scope;
mod show;
#[cfg(test)]
mod tests;
mod threads;
mod traits;

use std::cell::{OnceCell, RefCell};
use std::path::Path;
use std::rc::Rc;

use di_source::{CollectVec, Diagnostic, Host, Origin};
pub use functions::{Function, Obstacle, Param, Reach, Receiver};
pub use implementations::Implementation;
use indexmap::IndexSet;
pub use injectables::Injectable;
pub use interned::TypeId;
pub use members::Member;
use memo::Memo;
pub use paths::Paths;
use proc_macro2::Span;
pub use scope::Scope;
pub use show::Hidden;

use crate::graph::{CrateGraph, Loader};
use crate::ids::{CrateId, ItemId};
use crate::tree::{self, Data, Impl, Item, ItemKind, Method, Tree};
use crate::ty::{Name, Ty};

/// A clone shares the source that has been read.
#[derive(Clone)]
pub struct Index {
    host: Host,
    loader: Loader,
    graph: CrateGraph,
    /// The items of each crate, in the graph's order. They are read when they are first needed.
    trees: Vec<OnceCell<Rc<Tree>>>,
    memo: Memo,
    interned: Rc<RefCell<IndexSet<Ty>>>,
}

impl Index {
    /// Indexes the package of this host.
    pub fn open(host: &Host) -> Result<Self, Diagnostic> {
        let mut loader = Loader::new(host);
        let graph = loader.load()?;
        let trees = vec![OnceCell::new(); graph.crate_count()];
        let memo = Memo::new(&graph);
        let mut index = Self { host: host.clone(), loader, graph, trees, memo, interned: Rc::default() };
        let including = index.graph.own_crates().find(|&krate| !index.tree(krate).includes.is_empty());
        if let Some(including) = including {
            index.graph.application = including;
        }
        Ok(index)
    }

    /// Adds the crate of the bundle in this folder, wherever it comes from, and returns its root.
    pub fn add_bundle(&mut self, folder: &Path) -> Result<ItemId, Diagnostic> {
        let folder = self.host.canonical(folder);
        if folder == self.host.package() {
            return Ok(ItemId::root(self.graph.library.unwrap_or(self.graph.application)));
        }
        let bundle = self.loader.add_bundle(&mut self.graph, &folder)?;
        self.trees.resize_with(self.graph.crate_count(), OnceCell::new);
        self.memo = Memo::new(&self.graph);
        Ok(ItemId::root(bundle))
    }

    fn tree(&self, krate: CrateId) -> &Tree {
        self.trees[krate.0].get_or_init(|| Rc::new(tree::read_crate(krate, &self.graph[krate], &self.host)))
    }

    fn crates_read(&self) -> impl Iterator<Item = CrateId> {
        self.graph.ids().filter(|krate| self.trees[krate.0].get().is_some())
    }

    /// The methods of an impl that have this name, or all of them.
    fn methods<'a>(&self, block: &'a Impl, name: Option<&str>) -> Vec<&'a Method> {
        self.tree(block.module.krate).methods(block, name)
    }

    fn item(&self, id: ItemId) -> &Item {
        &self.tree(id.krate).items[id.position]
    }

    /// The source that couldn't be read so far. While there is any, the index's answers can't be trusted.
    pub fn faults(&self) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        for tree in self.crates_read().map(|krate| self.tree(krate)) {
            faults.extend_from_slice(&tree.faults);
            faults.extend_from_slice(&tree.late_faults.borrow());
        }
        faults
    }

    /// The names of the files read so far. The index knows only their [`Skeleton`](crate::skeleton::Skeleton)s.
    pub fn rust_files(&self) -> Vec<String> {
        self.crates_read().flat_map(|krate| self.tree(krate).files.clone()).collect_vec()
    }

    /// The number of bits in a `usize` of the target.
    pub fn pointer_width(&self) -> u32 {
        self.graph.target.pointer_width()
    }

    /// The module that includes the container of this name, if the index sees one.
    pub fn include_site(&self, container: &str) -> Option<ItemId> {
        self.tree(self.graph.application).includes.iter().find(|it| it.container == container).map(|it| it.module)
    }

    pub fn root(&self) -> ItemId {
        ItemId::root(self.graph.application)
    }

    /// Whether the application depends on this package, under whatever name.
    pub fn application_depends_on(&self, package: &str) -> bool {
        self.graph[self.graph.application].dependencies.iter().any(|dependency| dependency == package)
    }

    pub fn is_in_application(&self, id: ItemId) -> bool {
        id.krate == self.graph.application
    }

    /// The origin of an item's name.
    pub fn origin(&self, id: ItemId) -> Origin {
        self.origin_in(id, self.item(id).span)
    }

    /// The origin of a span in the file that declares `id`.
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
        self.item(id).kind.generics().map(tree::parameter_names).unwrap_or_default()
    }

    /// The declaration of a struct, an enum or a union.
    fn data(&self, ty: &Ty) -> Option<&Data> {
        if let ItemKind::Data(data) = &self.item(ty.item()?).kind { Some(data) } else { None }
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

    fn items_of(&self, krate: CrateId) -> impl Iterator<Item = ItemId> + use<> {
        (0..self.tree(krate).items.len()).map(move |position| ItemId { krate, position })
    }

    /// The paths of the types and traits read so far, or of the functions and constants, for suggestions.
    pub fn known_paths(&self, values: bool) -> Vec<String> {
        let items = self.crates_read().flat_map(|krate| self.items_of(krate)).filter(|&id| match self.item(id).kind {
            ItemKind::Module(_) => false,
            ItemKind::Function(_) | ItemKind::Constant(_) => values,
            _ => !values,
        });
        items.map(|id| self.path_of(id)).collect_vec()
    }
}
