//! Which crates there are, and what they call each other.
//!
//! The graph grows in three steps, each only if it is needed. Manifests give the application and its path dependencies
//! (`local`). A bundle adds its own crates. Cargo gives the libraries, which are all others (`libraries`).

mod cargo;
mod features;
mod libraries;
mod local;
mod manifest;
mod package;

use std::cell::{OnceCell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;

pub use cargo::Cargo;
use cargo::Resolved;
use di_source::{CollectVec, Host, KeyMap};
use features::Resolution;
pub use manifest::host_for;
use package::Package;

use crate::arena::Arena;
use crate::cfg::Cfg;
use crate::ids::CrateId;

pub struct CrateGraph {
    host: Host,
    cargo: Rc<dyn Cargo>,
    crates: Arena<Crate>,
    /// The application's package.
    own: Rc<Package>,
    pub own_cfg: Cfg,
    /// The library of the application's package.
    pub library: Option<CrateId>,
    pub binaries: Vec<CrateId>,
    /// Its examples, tests and benchmarks.
    other_targets: OnceCell<Vec<CrateId>>,
    /// The packages whose manifests have been read, by their folders. `None` for one that couldn't be.
    local: RefCell<KeyMap<PathBuf, Option<Rc<Package>>>>,
    /// What is on in those.
    resolution: RefCell<Resolution>,
    answer: OnceCell<Result<Vec<Resolved>, String>>,
    /// The crate of each package in Cargo's answer that has been needed, by its position there.
    libraries: RefCell<KeyMap<usize, Option<CrateId>>>,
}

pub struct Crate {
    pub id: CrateId,
    pub role: Role,
    /// What rustc calls it.
    pub target_name: String,
    package: Rc<Package>,
    /// The file of the root module.
    pub root: PathBuf,
    pub cfg: Cfg,
    /// The crates that this one can name, by the names that its code uses. Only Cargo knows those of a library.
    externs: OnceCell<KeyMap<String, Extern>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The library or a binary of the application's package.
    Own,
    Example,
    /// Or a benchmark. It is always compiled with `cfg(test)`.
    Test,
    /// A path dependency, or what a bundle has brought.
    Local,
    /// With the position of its package in Cargo's answer.
    Library(usize),
}

#[derive(Clone, PartialEq)]
pub struct Extern {
    pub target: ExternTarget,
    /// Whether it is a dev-dependency of a crate that has those only in tests.
    pub is_for_tests: bool,
}

#[derive(Clone, PartialEq)]
pub enum ExternTarget {
    Indexed(CrateId),
    /// A crate that no manifest leads to, by its package's name, whatever the dependency is called.
    Foreign(String),
}

impl Crate {
    /// The name of its package's library, with underscores. A binary has it too.
    pub fn library_name(&self) -> &str {
        &self.package.crate_name
    }

    pub fn folder(&self) -> &std::path::Path {
        &self.package.folder
    }

    pub fn is_2015(&self) -> bool {
        self.package.is_2015
    }

    pub fn package_name(&self) -> &str {
        &self.package.name
    }

    /// Whether it depends on this package, under whatever name.
    pub fn depends_on(&self, package: &str) -> bool {
        let has_all = matches!(self.role, Role::Example | Role::Test);
        self.package.dependencies.iter().any(|it| it.package == package && (has_all || !it.is_for_tests))
    }

    /// Whether its manifest has this package, if only for tests.
    pub fn has_dependency(&self, package: &str) -> bool {
        self.package.dependencies.iter().any(|it| it.package == package)
    }

    /// Whether its manifest has this package by a path, as it has a procedural macro of its own.
    pub fn has_by_path(&self, package: &str) -> bool {
        self.package.dependencies.iter().any(|it| it.package == package && it.folder.is_some())
    }

    /// The folders of its path dependencies, also of those that are off.
    pub fn dependency_folders(&self) -> Vec<&std::path::Path> {
        self.package.dependencies.iter().filter_map(|it| it.folder.as_deref()).collect_vec()
    }
}

impl CrateGraph {
    /// The crate at a position that has been handed out.
    pub fn crate_at(&self, position: usize) -> Option<CrateId> {
        (position < self.crates.len()).then(|| self.crates[position].id)
    }

    /// The library and then the binaries of the application's package.
    pub fn own_crates(&self) -> Vec<CrateId> {
        self.library.into_iter().chain(self.binaries.iter().copied()).collect_vec()
    }

    /// These crates, and then the indexed ones that they depend on, nearest first.
    pub fn reached_from(&self, mut crates: Vec<CrateId>) -> Vec<CrateId> {
        let mut next = 0;
        while let Some(&krate) = crates.get(next) {
            next += 1;
            for known in self.externs(krate).values() {
                if let ExternTarget::Indexed(other) = known.target
                    && !crates.contains(&other)
                {
                    crates.push(other);
                }
            }
        }
        crates
    }

    fn add(&self, role: Role, package: &Rc<Package>, target_name: &str, root: PathBuf, cfg: Cfg) -> CrateId {
        let id = CrateId { position: self.crates.len(), is_library: matches!(role, Role::Library(_)) };
        let (package, target_name) = (Rc::clone(package), target_name.to_owned());
        self.crates.push(Crate { id, role, target_name, package, root, cfg, externs: OnceCell::new() });
        id
    }

    /// The crate that has been added for the library in this folder.
    fn local_crate(&self, folder: &std::path::Path) -> Option<CrateId> {
        let is_it = |krate: &&Crate| krate.role == Role::Local && krate.package.folder == folder;
        (0..self.crates.len()).map(|position| &self.crates[position]).find(is_it).map(|krate| krate.id)
    }
}

impl std::ops::Index<CrateId> for CrateGraph {
    type Output = Crate;

    fn index(&self, krate: CrateId) -> &Crate {
        &self.crates[krate.position]
    }
}
