//! The part of the graph that only Cargo knows: the crates from registries and from git, and those that patch them.

use std::rc::Rc;

use di_source::CollectVec;

use super::cargo::{Link, Question, Resolved};
use super::local::is_never_indexed;
use super::package::{Dependency, Package};
use super::{CrateGraph, ExternTarget, Role, manifest};
use crate::cfg::{Cfg, Owner, variable_name};
use crate::ids::CrateId;

impl CrateGraph {
    /// The crate that this one calls `name`, as far as Cargo tells. Cargo is asked only if the manifest leaves it open.
    pub fn library_named(&self, krate: CrateId, name: &str) -> Option<ExternTarget> {
        if !krate.is_library && !self.may_name_library(krate, name) {
            return None;
        }
        let link = self.links(krate).iter().find(|link| link.name == name)?;
        let package = &self.packages()[link.target].package;
        Some(
            self.library(link.target)
                .map_or_else(|| ExternTarget::Foreign(package.name.clone()), ExternTarget::Indexed),
        )
    }

    /// Each library that this crate depends on: the key of the dependency, what code calls it, and its crate.
    pub fn libraries_of(&self, krate: CrateId) -> Vec<(&str, &str, CrateId)> {
        let library = |link: &Link| self.library(link.target).filter(|library| library.is_library);
        self.links(krate).iter().filter_map(|link| Some((&*link.key, &*link.name, library(link)?))).collect_vec()
    }

    /// Whether one library is the other, or depends on it.
    pub fn leads_to(&self, from: CrateId, to: CrateId) -> bool {
        let (Role::Library(from), Role::Library(to)) = (self[from].role, self[to].role) else { return false };
        let (mut pending, mut is_seen) = (vec![from], vec![false; self.packages().len()]);
        while let Some(position) = pending.pop().filter(|_| !is_seen[to]) {
            if !std::mem::replace(&mut is_seen[position], true) {
                pending.extend(self.packages()[position].links.iter().map(|link| link.target));
            }
        }
        is_seen[to]
    }

    /// Why Cargo had no answer, if it was asked.
    pub fn refusal(&self) -> Option<&str> {
        self.answer.get()?.as_ref().err().map(String::as_str)
    }

    /// A library's name may differ from its package's, so any name that is unknown may be one.
    fn may_name_library(&self, krate: CrateId, name: &str) -> bool {
        let is_library = |target: &ExternTarget| matches!(target, ExternTarget::Foreign(it) if !is_never_indexed(it));
        match self.externs(krate).get(name) {
            Some(known) => is_library(&known.target) && !known.is_for_tests,
            None => self.externs(krate).values().any(|known| is_library(&known.target) && !known.is_for_tests),
        }
    }

    fn links(&self, krate: CrateId) -> &[Link] {
        let (krate, packages) = (&self[krate], self.packages());
        let found = match krate.role {
            Role::Own | Role::Example | Role::Test => packages.first(),
            Role::Local => packages.iter().find(|it| self.is_same_package(&it.package, &krate.package)),
            Role::Library(position) => packages.get(position),
        };
        found.map_or(&[], |it| &it.links)
    }

    fn is_same_package(&self, of_cargo: &Package, local: &Package) -> bool {
        of_cargo.name == local.name && self.host.canonical(&of_cargo.folder) == local.folder
    }

    fn packages(&self) -> &[Resolved] {
        self.answer.get_or_init(|| self.ask_cargo()).as_deref().unwrap_or_default()
    }

    fn ask_cargo(&self) -> Result<Vec<Resolved>, String> {
        let resolution = self.resolution.borrow();
        let mut dependencies: Vec<Dependency> = Vec::new();
        for declared in self.own.dependencies.iter().filter(|it| !it.is_for_tests && self.is_on(it)) {
            let mut features = resolution[&self.own.folder].asked_of(declared);
            match dependencies.iter_mut().find(|known| known.key == declared.key) {
                Some(known) => known.features.append(&mut features),
                None => dependencies.push(Dependency { features, ..declared.clone() }),
            }
        }
        let question = Question {
            dependencies,
            packages: self.local.borrow().values().flatten().cloned().collect_vec(),
            workspace: manifest::workspace(&self.host).map_err(|fault| fault.message().to_owned())?,
            applies: &|dependency| self.applies(dependency),
        };
        question.ask(&*self.cargo, &self.host)
    }

    /// The crate of the package at this position of Cargo's answer. A procedural macro has none.
    fn library(&self, position: usize) -> Option<CrateId> {
        *self.libraries.borrow_mut().entry(position).or_insert_with(|| {
            let Resolved { package, features, .. } = &self.packages()[position];
            let root = package.library.clone().filter(|_| !is_never_indexed(&package.name))?;
            let is_it = |local: &&Rc<Package>| self.is_same_package(package, local);
            if let Some(local) = self.local.borrow().values().flatten().find(is_it)
                && let Some(known) = self.local_crate(&local.folder)
            {
                return Some(known);
            }
            let cfg = Cfg {
                target: self.own_cfg.target.clone(),
                features: features.iter().map(|feature| variable_name(feature)).collect(),
                owner: Owner::Library { package: package.name.clone(), has_script: package.has_script },
            };
            Some(self.add(Role::Library(position), package, &package.crate_name, root, cfg))
        })
    }
}
