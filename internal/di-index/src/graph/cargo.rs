//! Asks Cargo where the crates from registries and from git are.
//!
//! `cargo metadata --offline` fails on the application's own manifest if its dev-dependencies aren't downloaded. So it
//! gets a manifest with only the dependencies of this build, and a copy of the lock file.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use di_source::{CollectVec, Host, KeyMap, PushAll};
use serde_json::{Value, json};

use super::features::Resolver;
use super::manifest::Workspace;
use super::package::{Dependency, Package};

/// The way to Cargo, and a place to keep what came of its answer.
pub trait Cargo {
    /// What `cargo metadata` prints for this manifest and lock file, or else why there is no answer.
    fn metadata(&self, manifest: &str, lock: Option<&str>) -> Result<String, String>;

    /// The folders in which the lock file of this build may be, if that isn't the workspace's own.
    fn outer_folders(&self) -> Vec<PathBuf>;

    fn recall(&self, key: &str) -> Option<String>;

    fn remember(&self, key: &str, text: &str);
}

/// A package of this build.
pub struct Resolved {
    /// Without its dependencies and the table of its features.
    pub package: Rc<Package>,
    pub features: Vec<String>,
    pub links: Vec<Link>,
}

/// A dependency that is on.
pub struct Link {
    /// Its key in the manifest, with underscores.
    pub key: String,
    /// What code calls it.
    pub name: String,
    /// The position of its package.
    pub target: usize,
}

pub struct Question<'a> {
    /// Those of the application in this build, each with all the features that it asks for.
    pub dependencies: Vec<Dependency>,
    /// The path dependencies, whose manifests decide the answer too.
    pub packages: Vec<Rc<Package>>,
    pub workspace: Workspace,
    pub applies: &'a dyn Fn(&Dependency) -> bool,
}

impl Question<'_> {
    /// The packages. The first stands for the application.
    pub fn ask(&self, cargo: &dyn Cargo, host: &Host) -> Result<Vec<Resolved>, String> {
        let (manifest, lock) = (self.manifest(), self.lock(cargo, host));
        let mut key = format!("{manifest}{}", lock.as_deref().unwrap_or_default());
        let patches = self.workspace.patches.iter().filter_map(|(_, patch)| patch.folder.as_ref());
        for folder in self.packages.iter().map(|package| &package.folder).chain(patches) {
            key.push_str(host.source(&folder.join("Cargo.toml")).as_ref().map_or("", |source| source.text()));
        }
        let is_there = |it: &Resolved| it.package.library.as_ref().is_none_or(|root| host.is_file(root));
        let recalled = cargo.recall(&key).and_then(|text| decode(&serde_json::from_str(&text).ok()?));
        if let Some(packages) = recalled.filter(|packages| packages.iter().skip(1).all(is_there)) {
            return Ok(packages);
        }
        let mut answer = cargo.metadata(&manifest, lock.as_deref());
        if answer.is_err() && lock.is_some() {
            // Without `--locked`, `cargo install` ignores the lock file, and downloads other versions.
            answer = cargo.metadata(&manifest, None).or(answer);
        }
        let metadata: Value = serde_json::from_str(&answer?).map_err(|error| error.to_string())?;
        let not_understood = || "its answer has an unknown form".to_owned();
        let summary = self.summary(&metadata).ok_or_else(not_understood)?;
        cargo.remember(&key, &summary.to_string());
        decode(&summary).ok_or_else(not_understood)
    }

    fn manifest(&self) -> String {
        let mut text =
            "[package]\nname = 'di-question'\nedition = '2021'\n[lib]\npath = 'lib.rs'\n[workspace]\n".to_owned();
        for dependency in &self.dependencies {
            text += &table("dependencies", dependency);
            let features = dependency.features.iter().filter(|feature| *feature != "default").collect_vec();
            let has_default = features.len() < dependency.features.len();
            text += &format!("default-features = {has_default}\nfeatures = {}\n", json!(features));
        }
        for (registry, patch) in &self.workspace.patches {
            text += &table(&format!("patch.{}", json!(registry)), patch);
        }
        text
    }

    /// A package that another workspace depends on is built with the lock file of that.
    fn lock(&self, cargo: &dyn Cargo, host: &Host) -> Option<String> {
        let entry = format!("name = {}", json!(host.variable("CARGO_PKG_NAME").unwrap_or_default()));
        for folder in cargo.outer_folders().into_iter().chain([self.workspace.folder.clone()]) {
            let path = folder.join("Cargo.lock");
            if host.is_file(&path)
                && let Ok(lock) = host.source(&path)
                && (folder == self.workspace.folder || lock.text().contains(&entry))
            {
                return Some(lock.text().to_owned());
            }
        }
        None
    }

    /// The little of Cargo's answer that is needed, in a form that is quick to read again.
    fn summary(&self, metadata: &Value) -> Option<Value> {
        let described: KeyMap<&str, &Value> = by_id(&metadata["packages"]);
        let mut packages = KeyMap::new();
        for (id, node) in by_id(&metadata["resolve"]["nodes"]) {
            let package = package(described.get(id)?, node, &described)?;
            packages.insert(package.folder.clone(), Rc::new(package));
        }
        let root = &packages[folder_of(described.get(metadata["resolve"]["root"].as_str()?)?)?];
        let find = |dependency: &Dependency| packages.get(dependency.folder.as_ref()?).cloned();
        let resolution = Resolver { applies: self.applies, find: &find }.resolve(root, Vec::new());

        let (mut order, mut rows) = (vec![Rc::clone(root)], Vec::new());
        while let Some(package) = order.get(rows.len()).cloned() {
            let enabled = resolution.get(&package.folder);
            let mut links = Vec::new();
            for dependency in package.dependencies.iter().filter(|it| (self.applies)(it)) {
                let Some(target) = find(dependency).filter(|_| enabled.is_some_and(|it| it.has(dependency))) else {
                    continue;
                };
                let position = order.iter().position(|known| Rc::ptr_eq(known, &target)).unwrap_or(order.len());
                links.push(json!([dependency.name(), dependency.name_for(&target), position]));
                order.push_all((position == order.len()).then_some(target));
            }
            let Package { name, crate_name, folder, library, is_2015, has_script, .. } = &*package;
            let features = enabled.map(|it| it.features.join(" ")).unwrap_or_default();
            let (folder, library) = (folder.to_str(), library.as_deref().and_then(Path::to_str));
            rows.push(json!([name, crate_name, folder, library, is_2015, has_script, features, links]));
        }
        Some(Value::Array(rows))
    }
}

/// A dependency's source. A string of JSON is one of TOML too.
fn table(parent: &str, dependency: &Dependency) -> String {
    let mut text = format!("[{parent}.{}]\n", json!(dependency.key));
    let path = dependency.folder.as_ref().map(|folder| ("path", folder.to_string_lossy().into_owned()));
    for (key, value) in dependency.source.iter().chain(&path) {
        text += &format!("{key} = {}\n", json!(value));
    }
    text
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn texts(value: &Value) -> Vec<String> {
    list(value).iter().filter_map(Value::as_str).map(str::to_owned).collect_vec()
}

fn by_id(values: &Value) -> KeyMap<&str, &Value> {
    list(values).iter().filter_map(|value| Some((value["id"].as_str()?, value))).collect()
}

fn folder_of(package: &Value) -> Option<&Path> {
    Path::new(package["manifest_path"].as_str()?).parent()
}

fn package(described: &Value, node: &Value, all: &KeyMap<&str, &Value>) -> Option<Package> {
    let target = |kinds: &[&str]| {
        let has_kind = |target: &&Value| texts(&target["kind"]).iter().any(|kind| kinds.contains(&kind.as_str()));
        list(&described["targets"]).iter().find(has_kind)
    };
    let library = target(&["lib", "rlib", "dylib"]);
    let named = library.or(target(&["proc-macro"])).unwrap_or(described);
    let features = described["features"].as_object()?.iter().map(|(name, implied)| (name.clone(), texts(implied)));
    let declared = list(&described["dependencies"]).iter().filter(|declared| declared["kind"].is_null());
    Some(Package {
        name: described["name"].as_str()?.replace('-', "_"),
        crate_name: named["name"].as_str()?.replace('-', "_"),
        folder: folder_of(described)?.to_owned(),
        library: library.and_then(|library| library["src_path"].as_str()).map(PathBuf::from),
        is_2015: named["edition"] == "2015",
        has_script: target(&["custom-build"]).is_some(),
        dependencies: declared.filter_map(|declared| dependency(declared, node, all)).collect_vec(),
        features: features.collect(),
    })
}

/// `node` tells which version Cargo has chosen.
fn dependency(declared: &Value, node: &Value, all: &KeyMap<&str, &Value>) -> Option<Dependency> {
    let (name, rename) = (declared["name"].as_str()?, declared["rename"].as_str());
    let mut chosen = None;
    for edge in list(&node["deps"]) {
        let (target, called) = (*all.get(edge["pkg"].as_str()?)?, edge["name"].as_str()?);
        let is_called = |name: &str| name.replace('-', "_") == called;
        let has_own_name = || list(&target["targets"]).iter().any(|it| it["name"].as_str().is_some_and(is_called));
        if target["name"] == name && rename.map_or_else(has_own_name, is_called) {
            chosen = folder_of(target);
        }
    }
    let mut features = texts(&declared["features"]);
    features.push_all((declared["uses_default_features"] == true).then(|| "default".to_owned()));
    Some(Dependency {
        key: rename.unwrap_or(name).to_owned(),
        package: name.replace('-', "_"),
        is_renamed: rename.is_some(),
        is_optional: declared["optional"] == true,
        platform: declared["target"].as_str().map(str::to_owned),
        folder: chosen.map(Path::to_owned),
        features,
        ..Dependency::default()
    })
}

fn decode(summary: &Value) -> Option<Vec<Resolved>> {
    let text = |value: &Value| value.as_str().map(str::to_owned);
    let mut packages = Vec::new();
    for row in summary.as_array()? {
        let [name, crate_name, folder, library, is_2015, has_script, features, written_links] = list(row) else {
            return None;
        };
        let mut links = Vec::new();
        for link in list(written_links) {
            links.push(Link {
                key: text(&link[0])?,
                name: text(&link[1])?,
                target: link[2].as_u64()?.try_into().ok()?,
            });
        }
        let package = Package {
            name: text(name)?,
            crate_name: text(crate_name)?,
            folder: text(folder)?.into(),
            library: text(library).map(PathBuf::from),
            is_2015: is_2015.as_bool()?,
            has_script: has_script.as_bool()?,
            ..Package::default()
        };
        let features = features.as_str()?.split(' ').map(str::to_owned).collect_vec();
        packages.push(Resolved { package: Rc::new(package), features, links });
    }
    Some(packages)
}
