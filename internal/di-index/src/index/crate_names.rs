//! The names by which code, definitions and messages mean crates, also those that the application doesn't depend on.

use super::Index;
use super::names::{Depth, Namespace};
use crate::cfg::Flag;
use crate::graph::ExternTarget;
use crate::ids::{CrateId, ItemId};
use crate::ty::Name;

impl Index {
    /// The application, its package's library, its path dependencies, and what its bundles bring.
    pub(super) fn local_crates(&self) -> &[CrateId] {
        self.memo.local_crates.get_or_init(|| {
            self.graph.reached_from([self.application].into_iter().chain(self.bundles.iter().copied()).collect())
        })
    }

    /// The crate of this package, if a bundle has brought it. Then it is read in full, wherever it comes from.
    fn brought(&self, package: &str) -> Option<CrateId> {
        let brought = self.memo.brought.get_or_init(|| self.graph.reached_from(self.bundles.clone()));
        brought.iter().copied().find(|&krate| self.graph[krate].package_name() == package)
    }

    fn unless_brought(&self, krate: CrateId) -> CrateId {
        if krate.is_library { self.brought(self.graph[krate].package_name()).unwrap_or(krate) } else { krate }
    }

    /// The crate that `$crate` stands for, by its number.
    pub(super) fn numbered_crate(&self, number: &str) -> Option<CrateId> {
        Some(self.unless_brought(self.graph.crate_at(number.parse().ok()?)?))
    }

    /// Each crate that the manifest lets this one name, with that name.
    fn externs(&self, krate: CrateId) -> Vec<(&str, ExternTarget)> {
        let mut all = Vec::new();
        for (name, known) in self.graph.externs(krate) {
            match &known.target {
                _ if known.is_for_tests && !self.has(&Flag::Test) => {}
                ExternTarget::Foreign(package) => match self.brought(package).filter(|&it| it != krate) {
                    Some(library) if name == package => {
                        all.push((self.graph[library].library_name(), ExternTarget::Indexed(library)))
                    }
                    Some(library) => all.push((name, ExternTarget::Indexed(library))),
                    None => all.push((name, known.target.clone())),
                },
                ExternTarget::Indexed(_) => all.push((name, known.target.clone())),
            }
        }
        all
    }

    fn extern_named(&self, krate: CrateId, name: &str) -> Option<ExternTarget> {
        let is_possible = || self.bundles.iter().any(|&bundle| self.graph[bundle].library_name() == name);
        if !self.graph.externs(krate).contains_key(name) && !is_possible() {
            return None;
        }
        self.externs(krate).into_iter().find(|(known, _)| *known == name).map(|(_, target)| target)
    }

    /// What the application's code calls a crate, if it depends on it.
    pub(super) fn name_in_application(&self, wanted: &ExternTarget) -> Option<&str> {
        self.externs(self.application).into_iter().find(|(_, target)| target == wanted).map(|(name, _)| name)
    }

    /// What the application calls a package that isn't indexed, if that package's own name means nothing to it.
    pub(super) fn renaming_of(&self, package: &str) -> Option<&str> {
        if !self.application_depends_on(package) || self.extern_named(self.application, package).is_some() {
            return None;
        }
        self.name_in_application(&ExternTarget::Foreign(package.to_owned()))
    }

    /// What a name of a crate means in code of `krate`.
    pub(super) fn extern_crate(&self, krate: CrateId, name: &str, depth: Depth) -> Option<Name> {
        let found = match if krate.is_library { None } else { self.extern_named(krate, name) } {
            Some(ExternTarget::Indexed(other)) => Some(Name::Item(ItemId::root(other))),
            Some(ExternTarget::Foreign(package)) if depth == Depth::Local => Some(Name::Foreign(package)),
            Some(ExternTarget::Foreign(package)) => {
                let library = self.library_root(krate, name).filter(|it| matches!(it, Name::Item(_)));
                Some(library.unwrap_or(Name::Foreign(package)))
            }
            None if krate.is_library => self.library_root(krate, name),
            None => None,
        };
        found.or_else(|| matches!(name, "std" | "core" | "alloc").then(|| Name::Foreign("std".to_owned())))
    }

    /// Like `extern_crate`, by Cargo's word.
    pub(super) fn library_root(&self, krate: CrateId, name: &str) -> Option<Name> {
        Some(match self.graph.library_named(krate, name)? {
            ExternTarget::Indexed(library) => Name::Item(ItemId::root(self.unless_brought(library))),
            ExternTarget::Foreign(package) => Name::Foreign(package),
        })
    }

    pub fn application_name(&self) -> &str {
        self.graph[self.application].library_name()
    }

    /// What a path to this crate starts with, in a definition or a message. No two local crates have the same.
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

    /// What the application's code calls a local crate, if it can name it.
    pub(super) fn crate_path(&self, krate: CrateId) -> Option<String> {
        if krate == self.application {
            return Some("crate".to_owned());
        }
        self.name_in_application(&ExternTarget::Indexed(krate)).map(str::to_owned)
    }

    /// A name for a crate that the application doesn't depend on.
    fn name_of_indirect(&self, krate: CrateId) -> String {
        let name = self.graph[krate].library_name();
        let is_taken = self.extern_named(self.application, name).is_some()
            || name == self.application_name()
            || self.local_crates().iter().any(|&other| other < krate && self.graph[other].library_name() == name);
        if is_taken && !krate.is_library { format!("{name}_{}", krate.position) } else { name.to_owned() }
    }

    /// A crate's name, with `::` before it if an item at the application's root has that name too.
    fn unshadowed(&self, name: String) -> String {
        let is_there = |ids: &Vec<ItemId>| ids.iter().any(|&id| self.exists(id));
        let is_shadowed = self.content(self.root()).is_some_and(|root| root.items.get(&name).is_some_and(is_there));
        if is_shadowed { format!("::{name}") } else { name }
    }

    /// For the name of a crate that the application reaches only through others: a crate that can name it, and how.
    pub(super) fn way_to_indirect(&self, name: &str) -> Option<(CrateId, String)> {
        if self.extern_named(self.application, name).is_some() {
            return None;
        }
        let others = &self.local_crates()[1..];
        if let Some(&indexed) = others.iter().find(|&&krate| self.name_of_indirect(krate) == name) {
            return Some((indexed, "crate".to_owned()));
        }
        let foreign = ExternTarget::Foreign(name.to_owned());
        others.iter().find_map(|&krate| {
            let (called, _) = self.externs(krate).into_iter().find(|(_, target)| *target == foreign)?;
            Some((krate, called.to_owned()))
        })
    }

    /// The crate with this name that the application reaches only through a bundle.
    pub fn crate_behind_bundle(&self, name: &str) -> Option<Name> {
        let (krate, called) = self.way_to_indirect(name).filter(|_| !self.bundles.is_empty())?;
        Some(if called == "crate" { Name::Item(ItemId::root(krate)) } else { Name::Foreign(name.to_owned()) })
    }

    /// The package of an item, if that seems to have a bundle which the build script hasn't added.
    pub fn missing_bundle(&self, id: ItemId) -> Option<String> {
        let krate = &self.graph[id.krate];
        let is_added = self.bundles.iter().any(|&bundle| self.graph[bundle].folder() == krate.folder());
        let is_missing = krate.depends_on("di_build") && !is_added && krate.folder() != self.host.package();
        is_missing.then(|| krate.package_name().replace('_', "-"))
    }

    pub fn is_bundle_named(&self, name: &str) -> bool {
        self.bundles.iter().any(|&krate| self.name_of_indirect(krate) == name)
    }

    /// Whether a path that starts at this module leads to an item.
    pub fn has_item(&self, module: ItemId, path: &[String]) -> bool {
        let leads = |space| self.resolver(Depth::Local).path(module, path, false, space).is_seen();
        leads(Namespace::Types) || leads(Namespace::Values)
    }

    /// What the first segment of a path in the bundle at `root` is for the application, where that differs.
    pub fn respell(&self, root: ItemId, first: &str) -> Option<String> {
        if root.krate == self.application || first == self.bare_crate_name(root.krate) {
            return None;
        }
        let own = self.crate_name(root.krate);
        let content = self.content(root)?;
        let is_imported = content.imports.get(first).is_some_and(|imports| imports[0].path.len() > 1);
        let is_declared = content.items.contains_key(first);
        drop(content);
        match self.extern_named(root.krate, first) {
            _ if first == "crate" || first == self.graph[root.krate].library_name() => Some(own),
            _ if is_declared => Some(format!("{own}::{first}")),
            Some(ExternTarget::Indexed(other)) => Some(self.crate_name(other)),
            Some(ExternTarget::Foreign(package)) => Some(self.unshadowed(package)),
            None => is_imported.then(|| format!("{own}::{first}")),
        }
    }
}
