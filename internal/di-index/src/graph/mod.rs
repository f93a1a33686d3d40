//! Which crates there are, and what they call each other.
//!
//! The graph is data. Only the [`Loader`] knows that it comes from manifests.

mod loader;
mod manifest;

use std::path::PathBuf;

use indexmap::IndexMap;
pub use loader::Loader;
pub use manifest::host_for;

use crate::cfg::{Cfg, Target};
use crate::ids::CrateId;

#[derive(Clone)]
pub struct CrateGraph {
    crates: Vec<Crate>,
    /// The crate that includes the container, and that `crate::` means in a definition.
    pub application: CrateId,
    /// The library of the application's package, which may be the application itself.
    pub library: Option<CrateId>,
    /// The binaries of the application's package, likewise.
    pub binaries: Vec<CrateId>,
    /// The crates of the bundles, in the order in which they were added.
    pub bundles: Vec<CrateId>,
    pub target: Target,
}

#[derive(Clone)]
pub struct Crate {
    /// The name of the package's library, with underscores. A binary has it too.
    pub name: String,
    /// The file of the root module.
    pub root: PathBuf,
    /// The crates that this one can name, by the names that its code uses.
    pub externs: IndexMap<String, Extern>,
    /// The packages that it depends on, by their own names with underscores.
    pub dependencies: Vec<String>,
    pub cfg: Cfg,
}

#[derive(Clone, PartialEq)]
pub enum Extern {
    Indexed(CrateId),
    /// A crate whose source isn't read, by its package's name, whatever the dependency is called.
    Foreign(String),
}

impl CrateGraph {
    pub fn ids(&self) -> impl Iterator<Item = CrateId> + use<> {
        (0..self.crates.len()).map(CrateId)
    }

    pub fn crate_count(&self) -> usize {
        self.crates.len()
    }

    /// The library and then the binaries of the application's package.
    pub fn own_crates(&self) -> impl Iterator<Item = CrateId> {
        self.library.into_iter().chain(self.binaries.iter().copied())
    }

    /// What the application's code calls a crate, if it depends on it.
    pub fn name_in_application(&self, wanted: &Extern) -> Option<&str> {
        let (name, _) = self[self.application].externs.iter().find(|(_, target)| *target == wanted)?;
        Some(name)
    }

    /// The bundles' crates, and then the indexed crates that those depend on, nearest first.
    fn brought_by_bundles(&self) -> Vec<CrateId> {
        let mut brought = self.bundles.clone();
        let mut next = 0;
        while let Some(&krate) = brought.get(next) {
            next += 1;
            for target in self[krate].externs.values() {
                if let Extern::Indexed(other) = target
                    && !brought.contains(other)
                {
                    brought.push(*other);
                }
            }
        }
        brought
    }
}

impl std::ops::Index<CrateId> for CrateGraph {
    type Output = Crate;

    fn index(&self, krate: CrateId) -> &Crate {
        &self.crates[krate.0]
    }
}

impl std::ops::IndexMut<CrateId> for CrateGraph {
    fn index_mut(&mut self, krate: CrateId) -> &mut Crate {
        &mut self.crates[krate.0]
    }
}
