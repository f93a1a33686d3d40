//! Fills the crate graph from `Cargo.toml` files, by following path dependencies.

use std::path::Path;
use std::rc::Rc;

use di_source::{CollectVec, Diagnostic, Host, PushAll};
use indexmap::IndexMap;

use super::manifest::{Dependency, Manifest};
use super::{Crate, CrateGraph, Extern};
use crate::cfg::{Cfg, Target, variable_name};
use crate::ids::CrateId;

/// These stay foreign wherever they come from. di-core's handles are known by their paths, and the others hold no
/// services.
const NEVER_INDEXED: [&str; 3] = ["di_core", "di_build", "di_config"];

/// The maker of one graph. It is kept, since bundles add crates later.
#[derive(Clone)]
pub struct Loader {
    host: Host,
    /// The manifest of each crate, in the graph's order.
    manifests: Vec<Rc<Manifest>>,
}

impl Loader {
    pub fn new(host: &Host) -> Self {
        Self { host: host.clone(), manifests: Vec::new() }
    }

    /// The graph of the host's package. Its application is the package's first crate.
    pub fn load(&mut self) -> Result<CrateGraph, Diagnostic> {
        let manifest = Rc::new(Manifest::read(self.host.package(), &self.host)?);
        let mut graph = CrateGraph {
            crates: Vec::new(),
            application: CrateId(0),
            library: None,
            binaries: Vec::new(),
            bundles: Vec::new(),
            target: Target::of(&self.host),
        };
        let mut externs = self.add_dependencies(&mut graph, &manifest);
        let cfg = self.own_cfg(&manifest, graph.target.clone());
        if let Some(root) = &manifest.library {
            let library = self.add(&mut graph, &manifest, root, cfg.clone());
            graph[library].externs = externs.clone();
            graph.library = Some(library);
            externs.insert(manifest.name.clone(), Extern::Indexed(library));
        }
        for root in &manifest.binaries {
            let binary = self.add(&mut graph, &manifest, root, cfg.clone());
            graph[binary].externs = externs.clone();
            graph.binaries.push(binary);
        }
        let first = graph.own_crates().next().ok_or_else(|| manifest.no_target())?;
        graph.application = first;
        Ok(graph)
    }

    /// Adds the crate of the bundle in this canonical folder, with the features that any crate asks of its package.
    pub fn add_bundle(&mut self, graph: &mut CrateGraph, folder: &Path) -> Result<CrateId, Diagnostic> {
        let manifest = Manifest::read(folder, &self.host)?;
        let dependencies = self.manifests.iter().flat_map(|it| &it.dependencies);
        let on_bundle = dependencies.filter(|it| it.package == manifest.package);
        let features: Vec<String> = on_bundle.flat_map(|it| it.features.clone()).collect_vec();
        let bundle = self.add_library(graph, folder, &features)?.ok_or_else(|| manifest.no_target())?;
        graph.bundles.push(bundle);
        self.link_foreign_crates(graph);
        Ok(bundle)
    }

    fn own_cfg(&self, manifest: &Manifest, target: Target) -> Cfg {
        let mut cfg = Cfg::of_own_package(target);
        // An optional dependency is a feature too.
        let dependencies = manifest.dependencies.iter().map(|dependency| &dependency.name);
        for feature in manifest.features.keys().chain(dependencies) {
            if self.host.variable(&format!("CARGO_FEATURE_{}", variable_name(feature))).is_some() {
                cfg.enable(feature);
            }
        }
        cfg
    }

    /// Adds a crate that has no externs yet.
    fn add(&mut self, graph: &mut CrateGraph, manifest: &Rc<Manifest>, root: &Path, cfg: Cfg) -> CrateId {
        let id = CrateId(graph.crates.len());
        self.manifests.push(Rc::clone(manifest));
        graph.crates.push(Crate {
            name: manifest.name.clone(),
            root: root.to_owned(),
            externs: IndexMap::new(),
            dependencies: manifest.dependencies.iter().map(|dependency| dependency.package.clone()).collect_vec(),
            cfg,
        });
        id
    }

    /// Adds a package's path dependencies, and returns the externs of its crates.
    fn add_dependencies(&mut self, graph: &mut CrateGraph, manifest: &Manifest) -> IndexMap<String, Extern> {
        let mut externs = IndexMap::new();
        for dependency in &manifest.dependencies {
            if let Some(folder) = &dependency.path
                && !NEVER_INDEXED.contains(&dependency.package.as_str())
                && let Ok(Some(library)) = self.add_library(graph, folder, &dependency.features)
            {
                externs.insert(extern_name(dependency, &graph[library]), Extern::Indexed(library));
            } else {
                externs.insert(dependency.name.clone(), Extern::Foreign(dependency.package.clone()));
            }
        }
        externs
    }

    /// The library of the package in this folder, if it has one, with these features turned on.
    fn add_library(
        &mut self,
        graph: &mut CrateGraph,
        folder: &Path,
        features: &[String],
    ) -> Result<Option<CrateId>, Diagnostic> {
        if let Some(known) = graph.ids().find(|&krate| self.manifest(krate).folder == folder) {
            enable(&mut graph[known].cfg, self.manifest(known), features);
            return Ok(Some(known));
        }
        let manifest = Rc::new(Manifest::read(folder, &self.host)?);
        let Some(root) = &manifest.library else { return Ok(None) };
        let mut cfg = Cfg::of_dependency(graph.target.clone());
        enable(&mut cfg, &manifest, features);
        let library = self.add(graph, &manifest, root, cfg);
        graph[library].externs = self.add_dependencies(graph, &manifest);
        Ok(Some(library))
    }

    /// A dependency from git or a registry was foreign. It no longer is if a bundle has brought its source.
    fn link_foreign_crates(&self, graph: &mut CrateGraph) {
        let brought = graph.brought_by_bundles();
        for krate in graph.ids() {
            for dependency in self.manifest(krate).dependencies.iter().filter(|it| it.path.is_none()) {
                if let Some(&library) = brought.iter().find(|&&it| self.manifest(it).package == dependency.package)
                    && library != krate
                {
                    let name = extern_name(dependency, &graph[library]);
                    graph[krate].externs.shift_remove(&dependency.name);
                    graph[krate].externs.insert(name, Extern::Indexed(library));
                }
            }
        }
    }

    fn manifest(&self, krate: CrateId) -> &Manifest {
        &self.manifests[krate.0]
    }
}

/// What code calls the library of a dependency.
fn extern_name(dependency: &Dependency, library: &Crate) -> String {
    if dependency.is_renamed { dependency.name.clone() } else { library.name.clone() }
}

/// Turns on features of a dependency, and the features that they imply.
fn enable(cfg: &mut Cfg, manifest: &Manifest, features: &[String]) {
    let mut pending = features.to_vec();
    while let Some(feature) = pending.pop() {
        if cfg.enable(&feature) {
            pending.push_all(manifest.features.get(&feature).cloned().unwrap_or_default());
        }
    }
}
