//! Works out which features and optional dependencies are on. Cargo's own list also counts those of other platforms,
//! of build scripts and of procedural macros.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use di_source::KeyMap;

use super::package::{Dependency, Package};

/// What is on in one package.
#[derive(Default)]
pub struct Enabled {
    pub features: Vec<String>,
    /// The keys of the dependencies that it is built with.
    pub dependencies: Vec<String>,
    /// Each `key/feature` among its features that are on.
    forwarded: Vec<(String, String)>,
}

impl Enabled {
    pub fn has(&self, dependency: &Dependency) -> bool {
        self.dependencies.contains(&dependency.key)
    }

    /// The features that the package asks of a dependency.
    pub fn asked_of(&self, dependency: &Dependency) -> Vec<String> {
        let mut features = dependency.features.clone();
        for (_, feature) in self.forwarded.iter().filter(|(key, _)| *key == dependency.key) {
            features.push(feature.clone());
        }
        features
    }
}

/// By the folder of each package that is reached.
pub type Resolution = KeyMap<PathBuf, Enabled>;

pub struct Resolver<'a> {
    /// Whether a dependency counts on this platform.
    pub applies: &'a dyn Fn(&Dependency) -> bool,
    /// The package of a dependency, if that is known.
    pub find: &'a dyn Fn(&Dependency) -> Option<Rc<Package>>,
}

impl Resolver<'_> {
    /// `features` may hold anything that a feature's list may, such as `dep:name`.
    pub fn resolve(&self, root: &Rc<Package>, features: Vec<String>) -> Resolution {
        let mut resolution = Resolution::new();
        let mut pending = vec![(Rc::clone(root), features)];
        while let Some((package, features)) = pending.pop() {
            if !enable(&package, features, &mut resolution) {
                continue;
            }
            let enabled = &resolution[&package.folder];
            for dependency in package.dependencies.iter().filter(|it| enabled.has(it) && (self.applies)(it)) {
                if let Some(library) = (self.find)(dependency).filter(|it| it.library.is_some()) {
                    pending.push((library, enabled.asked_of(dependency)));
                }
            }
        }
        resolution
    }
}

/// Returns whether anything is new.
fn enable(package: &Package, mut pending: Vec<String>, resolution: &mut Resolution) -> bool {
    let folder: &Path = &package.folder;
    let mut is_new = !resolution.contains_key(folder);
    let enabled = resolution.entry(folder.to_owned()).or_default();
    if is_new {
        for dependency in package.dependencies.iter().filter(|it| !it.is_optional && !it.is_for_tests) {
            add(&mut enabled.dependencies, dependency.key.clone());
        }
    }
    while let Some(value) = pending.pop() {
        if let Some(key) = value.strip_prefix("dep:") {
            is_new |= add(&mut enabled.dependencies, key.to_owned());
        } else if let Some((key, feature)) = value.split_once('/') {
            is_new |= add(&mut enabled.forwarded, (key.trim_end_matches('?').to_owned(), feature.to_owned()));
            if package.dependencies.iter().any(|it| it.is_optional && it.key == key) {
                pending.push(key.to_owned());
                pending.push(format!("dep:{key}"));
            }
        } else if add(&mut enabled.features, value.clone()) {
            is_new = true;
            match package.features.get(&value) {
                Some(implied) => pending.extend_from_slice(implied),
                // An optional dependency is a feature too.
                None => pending.push(format!("dep:{value}")),
            }
        }
    }
    is_new
}

fn add<T: PartialEq>(list: &mut Vec<T>, value: T) -> bool {
    let is_new = !list.contains(&value);
    if is_new {
        list.push(value);
    }
    is_new
}
