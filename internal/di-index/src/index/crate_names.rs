//! The names by which definitions and messages mean crates, also those that only a bundle depends on.

use super::Index;
use super::names::Namespace;
use crate::graph::Extern;
use crate::ids::{CrateId, ItemId};
use crate::ty::Name;

impl Index {
    pub fn application_name(&self) -> &str {
        &self.graph[self.graph.application].name
    }

    /// What a path to this crate starts with, in a definition or a message. No two crates have the same.
    pub(super) fn crate_name(&self, krate: CrateId) -> String {
        self.unshadowed(self.bare_crate_name(krate))
    }

    /// The name of the crate that a name leads into.
    pub fn crate_of(&self, name: &Name) -> String {
        match name {
            Name::Item(item) | Name::Unseen(item, _) => self.bare_crate_name(item.krate),
            Name::Foreign(path) => path.split("::").next().unwrap_or_default().to_owned(),
        }
    }

    fn bare_crate_name(&self, krate: CrateId) -> String {
        self.crate_path(krate).unwrap_or_else(|| self.name_of_indirect(krate))
    }

    /// What the application's code calls a crate, if it can name it.
    pub(super) fn crate_path(&self, krate: CrateId) -> Option<String> {
        if krate == self.graph.application {
            return Some("crate".to_owned());
        }
        self.graph.name_in_application(&Extern::Indexed(krate)).map(str::to_owned)
    }

    /// A name for a crate that the application doesn't depend on.
    fn name_of_indirect(&self, krate: CrateId) -> String {
        let name = &self.graph[krate].name;
        let is_taken = self.graph[self.graph.application].externs.contains_key(name)
            || name == self.application_name()
            || self.graph.ids().any(|other| other < krate && self.graph[other].name == *name);
        if is_taken { format!("{name}_{}", krate.0) } else { name.clone() }
    }

    /// A crate's name, with `::` before it if an item at the application's root has that name too.
    fn unshadowed(&self, name: String) -> String {
        if self.module(self.root()).is_some_and(|root| root.items.contains_key(&name)) {
            format!("::{name}")
        } else {
            name
        }
    }

    /// The crate with this name that the application reaches only through a bundle.
    pub fn crate_behind_bundle(&self, name: &str) -> Option<Name> {
        if self.graph.bundles.is_empty() || self.graph[self.graph.application].externs.contains_key(name) {
            return None;
        }
        let mut others = self.graph.ids().filter(|&krate| krate != self.graph.application);
        if let Some(indexed) = others.find(|&krate| self.name_of_indirect(krate) == name) {
            return Some(Name::Item(ItemId::root(indexed)));
        }
        let foreign = Extern::Foreign(name.to_owned());
        let mut externs = self.graph.bundles.iter().flat_map(|&bundle| self.graph[bundle].externs.values());
        externs.any(|target| *target == foreign).then(|| Name::Foreign(name.to_owned()))
    }

    pub fn is_bundle_named(&self, name: &str) -> bool {
        self.graph.bundles.iter().any(|&krate| self.name_of_indirect(krate) == name)
    }

    /// Whether a path that starts at this module leads to an item.
    pub fn has_item(&self, module: ItemId, path: &[String]) -> bool {
        let leads = |space| !matches!(self.resolver().path(module, path, false, space).name, Name::Unseen(..));
        leads(Namespace::Types) || leads(Namespace::Values)
    }

    /// What the first segment of a path in the bundle at `root` is for the application, where that differs.
    pub fn respell(&self, root: ItemId, first: &str) -> Option<String> {
        if root.krate == self.graph.application || first == self.bare_crate_name(root.krate) {
            return None;
        }
        let own = self.crate_name(root.krate);
        let content = self.module(root)?;
        let is_imported = content.imports.get(first).is_some_and(|imports| imports[0].path.len() > 1);
        match self.graph[root.krate].externs.get(first) {
            _ if first == "crate" || first == self.graph[root.krate].name => Some(own),
            _ if content.items.contains_key(first) => Some(format!("{own}::{first}")),
            Some(Extern::Indexed(other)) => Some(self.crate_name(*other)),
            Some(Extern::Foreign(package)) => Some(self.unshadowed(package.clone())),
            None => is_imported.then(|| format!("{own}::{first}")),
        }
    }
}
