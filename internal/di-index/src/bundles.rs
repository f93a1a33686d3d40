//! The crates of bundles, which are read wherever they come from, and the names by which definitions mean them.

use std::path::Path;

use di_source::Diagnostic;

use super::names::Namespace;
use super::{Extern, Index, Injectable, ItemId, Name};

impl Index {
    /// Adds the crate of the bundle in this folder, and returns its root.
    pub fn add_bundle(&mut self, folder: &Path) -> Result<ItemId, Diagnostic> {
        let folder = self.host.canonical(folder);
        if folder == self.host.package() {
            return Ok(ItemId::root(self.library.unwrap_or(self.app)));
        }
        let manifest = super::Manifest::read(&folder, &self.host)?;
        let declared = self.crates.iter().flat_map(|krate| &krate.manifest.dependencies);
        let features = declared.filter(|it| it.package == manifest.package).flat_map(|it| it.features.clone());
        let features: Vec<String> = features.collect();
        let krate = self.add_library(&folder, &features)?.ok_or_else(|| manifest.no_target())?;
        self.bundles.push(krate);
        self.link_foreign_crates();
        Ok(ItemId::root(krate))
    }

    /// A dependency from git or a registry was foreign. It no longer is if a bundle has brought its source.
    fn link_foreign_crates(&mut self) {
        let mut brought = self.bundles.clone();
        for next in 0.. {
            let Some(&krate) = brought.get(next) else { break };
            for target in self.crates[krate].externs.values() {
                if let Extern::Indexed(other) = target
                    && !brought.contains(other)
                {
                    brought.push(*other);
                }
            }
        }
        for krate in 0..self.crates.len() {
            let manifest = self.crates[krate].manifest.clone();
            for dependency in manifest.dependencies.iter().filter(|dependency| dependency.path.is_none()) {
                let source = brought.iter().copied().find(|&it| self.crates[it].manifest.package == dependency.package);
                if let Some(source) = source.filter(|&source| source != krate) {
                    let (name, target) = self.extern_for(dependency, Some(source));
                    self.crates[krate].externs.shift_remove(&dependency.name);
                    self.crates[krate].externs.insert(name, target);
                }
            }
            self.crates[krate].impls.take();
        }
        self.memo = super::memo::Memo::default();
    }

    pub fn application_name(&self) -> &str {
        &self.crates[self.app].manifest.name
    }

    /// What a path to this crate starts with, in a definition or a message. No two crates have the same.
    pub(super) fn crate_name(&self, krate: usize) -> String {
        self.unshadowed(self.crate_path(krate).unwrap_or_else(|| self.name_of_indirect(krate)))
    }

    fn name_of_indirect(&self, krate: usize) -> String {
        let name = &self.crates[krate].manifest.name;
        let is_taken = self.crates[self.app].externs.contains_key(name)
            || name == self.application_name()
            || self.crates[..krate].iter().any(|other| other.manifest.name == *name);
        if is_taken { format!("{name}_{krate}") } else { name.clone() }
    }

    fn unshadowed(&self, name: String) -> String {
        if self.module(self.root()).is_some_and(|root| root.items.contains_key(&name)) {
            format!("::{name}")
        } else {
            name
        }
    }

    /// The crate with this name that the application reaches only through a bundle.
    pub fn crate_behind_bundle(&self, name: &str) -> Option<Name> {
        if self.bundles.is_empty() || self.crates[self.app].externs.contains_key(name) {
            return None;
        }
        let indexed = (0..self.crates.len()).find(|&krate| krate != self.app && self.name_of_indirect(krate) == name);
        let foreign = Extern::Foreign(name.to_owned());
        let is_foreign = || self.bundles.iter().any(|&it| self.crates[it].externs.values().any(|it| *it == foreign));
        indexed
            .map(|krate| Name::Item(ItemId::root(krate)))
            .or_else(|| is_foreign().then(|| Name::Foreign(name.to_owned())))
    }

    pub fn is_bundle_named(&self, name: &str) -> bool {
        self.bundles.iter().any(|&krate| self.name_of_indirect(krate) == name)
    }

    /// Whether a path that starts at this module leads to an item.
    pub fn has_item(&self, module: ItemId, path: &[String]) -> bool {
        let leads = |space| !matches!(self.resolver().path(module, path, false, space).name, Name::Unseen(..));
        leads(Namespace::Types) || leads(Namespace::Values)
    }

    /// What the first segment of a path in the bundle at `root` is for the application, where that differs.
    pub fn respell(&self, root: ItemId, first: &str) -> Option<String> {
        let own = self.crate_name(root.krate);
        if root.krate == self.app || first == own.trim_start_matches(':') {
            return None;
        }
        let content = self.module(root)?;
        let is_imported = content.imports.get(first).is_some_and(|imports| imports[0].path.len() > 1);
        match self.crates[root.krate].externs.get(first) {
            _ if first == "crate" || first == self.crates[root.krate].manifest.name => Some(own),
            _ if content.items.contains_key(first) => Some(format!("{own}::{first}")),
            Some(Extern::Indexed(other)) => Some(self.crate_name(*other)),
            Some(Extern::Foreign(package)) => Some(self.unshadowed(package.clone())),
            None => is_imported.then(|| format!("{own}::{first}")),
        }
    }

    pub fn injectables_of(&self, root: ItemId) -> impl Iterator<Item = Injectable<'_>> {
        self.items_of(root.krate).filter_map(|id| self.injectable(id))
    }
}
