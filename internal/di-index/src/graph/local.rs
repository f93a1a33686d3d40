//! The part of the graph that manifests tell: the application's targets, its path dependencies and its bundles.

use std::cell::{OnceCell, RefCell};
use std::path::Path;
use std::rc::Rc;

use di_source::{CollectVec, Diagnostic, Host, KeyMap, PushAll};

use super::features::Resolver;
use super::package::{Dependency, Package};
use super::{Cargo, CrateGraph, Extern, ExternTarget, Role, manifest};
use crate::arena::Arena;
use crate::cfg::{Cfg, Owner, Target, variable_name};
use crate::codes;
use crate::ids::CrateId;

/// These stay foreign wherever they come from. di-core's handles are known by their paths, and the others hold no
/// services.
const NEVER_INDEXED: [&str; 3] = ["di_core", "di_build", "di_config"];

pub fn is_never_indexed(package: &str) -> bool {
    NEVER_INDEXED.contains(&package)
}

impl CrateGraph {
    /// The graph of the host's package.
    pub fn open(host: &Host, cargo: Rc<dyn Cargo>) -> Result<Self, Diagnostic> {
        let own = Rc::new(manifest::package(host.package(), host)?);
        let features = own_features(&own, host).iter().map(|feature| variable_name(feature)).collect();
        let mut graph = Self {
            host: host.clone(),
            cargo,
            crates: Arena::default(),
            own: Rc::clone(&own),
            own_cfg: Cfg { target: Target::of(host), features, owner: Owner::Application },
            library: None,
            binaries: Vec::new(),
            other_targets: OnceCell::new(),
            local: RefCell::default(),
            resolution: RefCell::default(),
            answer: OnceCell::new(),
            libraries: RefCell::default(),
        };
        graph.resolve_features(&[]);
        graph.library = own.library.clone().map(|root| graph.add_target(Role::Own, &own.crate_name, root));
        for (name, root) in manifest::targets("bin", "src/bin", host)? {
            let binary = graph.add_target(Role::Own, &name, root);
            graph.binaries.push(binary);
        }
        if graph.own_crates().is_empty() {
            return Err(no_target(&own));
        }
        Ok(graph)
    }

    /// The examples, tests and benchmarks of the application's package.
    pub fn other_targets(&self) -> &[CrateId] {
        self.other_targets.get_or_init(|| {
            let mut all = Vec::new();
            for (role, table, folder) in [
                (Role::Example, "example", "examples"),
                (Role::Test, "test", "tests"),
                (Role::Test, "bench", "benches"),
            ] {
                // The manifest has been read once already.
                for (name, root) in manifest::targets(table, folder, &self.host).unwrap_or_default() {
                    all.push(self.add_target(role, &name, root));
                }
            }
            all
        })
    }

    /// Adds the crate of the bundle in this canonical folder, with the features that any crate asks of its package.
    pub fn add_bundle(&self, folder: &Path, earlier: &[CrateId]) -> Result<CrateId, Diagnostic> {
        if let Some(known) = self.local_crate(folder) {
            return Ok(known);
        }
        let package = Rc::new(manifest::package(folder, &self.host)?);
        self.local.borrow_mut().insert(folder.to_owned(), Some(Rc::clone(&package)));
        let mut bundles = earlier.iter().map(|&krate| Rc::clone(&self[krate].package)).collect_vec();
        bundles.push(Rc::clone(&package));
        self.resolve_features(&bundles);
        self.add_local(&package).ok_or_else(|| no_target(&package))
    }

    /// What the manifests say that a crate can name.
    pub fn externs(&self, krate: CrateId) -> &KeyMap<String, Extern> {
        let krate = &self[krate];
        krate.externs.get_or_init(|| {
            let mut externs = KeyMap::new();
            let is_own = Rc::ptr_eq(&krate.package, &self.own);
            // More of a dependency's features may be on than are known to be.
            let is_on = |it: &&Dependency| if is_own { self.is_on(it) } else { !it.is_for_tests && self.applies(it) };
            for dependency in krate.package.dependencies.iter().filter(is_on) {
                let library = self.package_of(dependency).and_then(|package| self.add_local(&package));
                let (name, target) = match library {
                    Some(library) => (dependency.name_for(&self[library].package), ExternTarget::Indexed(library)),
                    None => (dependency.name(), ExternTarget::Foreign(foreign_name(dependency, &krate.package))),
                };
                let is_for_tests = dependency.is_for_tests && krate.role == Role::Own;
                externs.entry(name).or_insert(Extern { target, is_for_tests });
            }
            if let Some(library) = self.library.filter(|&library| is_own && library != krate.id) {
                let target = ExternTarget::Indexed(library);
                externs.insert(self.own.crate_name.clone(), Extern { target, is_for_tests: false });
            }
            externs
        })
    }

    /// Whether something that the index doesn't follow may turn on more features of this package: another member of the
    /// workspace, or a dev-dependency.
    pub fn has_other_users(&self, package: &str) -> bool {
        self.own.dependencies.iter().any(|it| it.is_for_tests && it.package == package)
            || manifest::workspace(&self.host).is_ok_and(|workspace| workspace.has_members)
    }

    /// Whether a dependency of the application's package is part of this build, or of its tests.
    pub(super) fn is_on(&self, dependency: &Dependency) -> bool {
        self.applies(dependency)
            && (dependency.is_for_tests || self.resolution.borrow()[&self.own.folder].has(dependency))
    }

    pub(super) fn applies(&self, dependency: &Dependency) -> bool {
        dependency.platform.as_ref().is_none_or(|platform| self.own_cfg.is_platform(platform))
    }

    /// A dependency from git or a registry is followed too if one of these bundles is that package.
    fn resolve_features(&self, bundles: &[Rc<Package>]) {
        let find = |dependency: &Dependency| {
            self.package_of(dependency).or_else(|| bundles.iter().find(|it| it.name == dependency.package).cloned())
        };
        let mut features = own_features(&self.own, &self.host);
        if !self.own_cfg.target.is_described() {
            features.push_all(self.own.dependencies.iter().map(|dependency| format!("dep:{}", dependency.key)));
        }
        let applies = |dependency: &Dependency| !dependency.is_for_tests && self.applies(dependency);
        let resolution = Resolver { applies: &applies, find: &find }.resolve(&self.own, features);
        self.resolution.replace(resolution);
    }

    /// The package of a path dependency. If its manifest can't be read, it stays foreign.
    fn package_of(&self, dependency: &Dependency) -> Option<Rc<Package>> {
        let folder = dependency.folder.as_ref().filter(|_| !is_never_indexed(&dependency.package))?;
        if *folder == self.own.folder {
            return None;
        }
        let mut local = self.local.borrow_mut();
        local.entry(folder.clone()).or_insert_with(|| manifest::package(folder, &self.host).ok().map(Rc::new)).clone()
    }

    fn add_target(&self, role: Role, name: &str, root: std::path::PathBuf) -> CrateId {
        self.add(role, &self.own, name, root, self.own_cfg.clone())
    }

    /// The crate of a package's library, if it has one.
    fn add_local(&self, package: &Rc<Package>) -> Option<CrateId> {
        if let Some(known) = self.local_crate(&package.folder) {
            return Some(known);
        }
        let features = match self.resolution.borrow().get(&package.folder) {
            Some(enabled) => enabled.features.clone(),
            None => self.features_for_tests(package),
        };
        let cfg = Cfg {
            target: self.own_cfg.target.clone(),
            features: features.iter().map(|feature| variable_name(feature)).collect(),
            owner: Owner::Dependency { package: package.name.clone(), has_script: package.has_script },
        };
        Some(self.add(Role::Local, package, &package.crate_name, package.library.clone()?, cfg))
    }

    /// For a package that is no part of an ordinary build, the features that a dev-dependency on it turns on.
    fn features_for_tests(&self, package: &Rc<Package>) -> Vec<String> {
        let on_it = self.own.dependencies.iter().filter(|it| it.is_for_tests && it.package == package.name);
        let asked = on_it.flat_map(|dependency| dependency.features.clone()).collect_vec();
        let mut resolution = Resolver { applies: &|_| false, find: &|_| None }.resolve(package, asked);
        resolution.swap_remove(&package.folder).unwrap_or_default().features
    }
}

/// The features of the application's package that are on. An optional dependency is a feature too.
fn own_features(own: &Package, host: &Host) -> Vec<String> {
    let optional = own.dependencies.iter().filter(|it| it.is_optional).map(|it| &it.key);
    let is_on = |name: &&String| host.variable(&format!("CARGO_FEATURE_{}", variable_name(name))).is_some();
    own.features.keys().chain(optional).filter(is_on).cloned().collect_vec()
}

/// A foreign crate goes by its package's name, unless its user has that package in two versions.
fn foreign_name(dependency: &Dependency, user: &Package) -> String {
    let is_other_version = |it: &Dependency| it.package == dependency.package && it.key != dependency.key;
    if user.dependencies.iter().any(is_other_version) { dependency.name() } else { dependency.package.clone() }
}

fn no_target(package: &Package) -> Diagnostic {
    let message = format!("the package `{}` has no library and no binary", package.crate_name);
    Diagnostic::error(codes::UNREADABLE_SOURCE, message)
        .help("add `src/lib.rs` or `src/main.rs`, with `di_core::include_container!();` in it")
}
