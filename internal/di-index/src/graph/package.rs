//! What the index needs to know of a package. It comes from a manifest, or from Cargo.

use std::path::PathBuf;

use di_source::KeyMap;

#[derive(Default)]
pub struct Package {
    /// With underscores.
    pub name: String,
    /// What code calls its library.
    pub crate_name: String,
    pub folder: PathBuf,
    /// The root file of its library, unless that is a procedural macro.
    pub library: Option<PathBuf>,
    pub is_2015: bool,
    pub has_script: bool,
    /// Without those of its build script.
    pub dependencies: Vec<Dependency>,
    pub features: KeyMap<String, Vec<String>>,
}

#[derive(Clone, Default)]
pub struct Dependency {
    /// Its key in the manifest, as features name it.
    pub key: String,
    /// With underscores.
    pub package: String,
    pub is_renamed: bool,
    pub is_optional: bool,
    pub is_for_tests: bool,
    /// The key of its `[target.…]`.
    pub platform: Option<String>,
    /// The package's folder, if that is known.
    pub folder: Option<PathBuf>,
    /// The features that the declaration turns on, `default` included.
    pub features: Vec<String>,
    /// The keys that say where it comes from, such as `version` and `git`, with their values.
    pub source: Vec<(&'static str, String)>,
}

impl Dependency {
    /// What code calls it, unless its library has a name of its own.
    pub fn name(&self) -> String {
        self.key.replace('-', "_")
    }

    pub fn name_for(&self, package: &Package) -> String {
        if self.is_renamed { self.name() } else { package.crate_name.clone() }
    }
}
