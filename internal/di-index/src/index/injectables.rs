//! Finds the structs that derive `Injectable`.

use std::path::Path;

use di_attrs::ServiceAttribute;
use di_source::CollectVec;

use super::Index;
use crate::graph::Extern;
use crate::ids::{CrateId, ItemId};
use crate::tree::ItemKind;

/// A struct with `#[derive(Injectable)]`.
pub struct Injectable<'a> {
    pub item: ItemId,
    pub attribute: &'a ServiceAttribute,
    pub is_generic: bool,
}

impl Index {
    pub fn injectable(&self, id: ItemId) -> Option<Injectable<'_>> {
        let ItemKind::Data(data) = &self.item(id).kind else { return None };
        let is_generic = !self.generic_parameters(id).is_empty();
        Some(Injectable { item: id, attribute: data.service.as_ref()?, is_generic })
    }

    /// The injectable types of the crate with this root.
    pub fn injectables_of(&self, root: ItemId) -> impl Iterator<Item = Injectable<'_>> {
        self.items_of(root.krate).filter_map(|id| self.injectable(id))
    }

    /// The injectable types of the application, and of each of its dependencies and bundles whose source may lie at or
    /// below `path`.
    pub fn injectables_near(&self, path: &Path) -> Vec<Injectable<'_>> {
        let graph = &self.graph;
        let is_dependency = |krate| graph.name_in_application(&Extern::Indexed(krate)).is_some();
        let overlaps = |krate: CrateId| {
            graph[krate].root.parent().is_some_and(|src| src.starts_with(path) || path.starts_with(src))
        };
        let near = graph.ids().filter(|&krate| {
            krate == graph.application || ((is_dependency(krate) || graph.bundles.contains(&krate)) && overlaps(krate))
        });
        near.flat_map(|krate| self.injectables_of(ItemId::root(krate))).collect_vec()
    }

    /// The injectable types of the package's binaries, if the library includes the container and so can't name them.
    pub fn injectables_in_binaries(&self) -> impl Iterator<Item = ItemId> {
        let application = self.graph.application;
        let binaries = if self.graph.library == Some(application) { self.graph.binaries.as_slice() } else { &[] };
        let found = binaries.iter().flat_map(|&binary| self.injectables_of(ItemId::root(binary)));
        // A binary that declares the library's modules again has their types twice.
        let is_new = move |id: &ItemId| self.items_of(application).all(|it| self.file_of(it) != self.file_of(*id));
        found.map(|injectable| injectable.item).filter(is_new)
    }
}
