//! Keeps a package's build script compiled.

use std::sync::Arc;

use super::watcher::{Snapshot, Watched, Watcher, backdate};
use crate::files::canonical;
use crate::project::{Launch, Package};

/// What came of asking Cargo.
pub struct Compiled {
    package: Package,
    launch: Result<Launch, String>,
}

pub struct Script {
    pub package: Package,
    /// The last that compiled.
    pub launch: Option<Arc<Launch>>,
    /// Why the last attempt failed.
    pub failure: Option<String>,
    pub is_compiling: bool,
    /// Counts the attempts that have ended.
    pub generation: u64,
    sources: Watched,
    /// Those as they were when the last attempt began.
    compiled_from: Option<Snapshot>,
}

impl Script {
    pub fn new(package: Package) -> Self {
        let sources = sources(&package, None);
        Self { package, launch: None, failure: None, is_compiling: false, generation: 0, sources, compiled_from: None }
    }

    /// If the script needs compiling, the work that does it. That may wait long for Cargo's lock.
    pub fn due(&mut self, watcher: &mut Watcher, flags: &[String]) -> Option<impl FnOnce() -> Compiled + Send + use<>> {
        let now = Some(watcher.snapshot(&self.sources, &[]));
        // As after `cargo clean`.
        let is_gone = self.failure.is_none() && self.launch.as_ref().is_some_and(|it| !it.program.exists());
        if self.is_compiling || (now == self.compiled_from && !is_gone) {
            return None;
        }
        (self.compiled_from, self.is_compiling) = (now, true);
        let (known, flags) = (self.package.clone(), flags.to_vec());
        Some(move || {
            let members = Package::members(Some(&known.manifest_path)).unwrap_or_default();
            let mut package = members.into_iter().find(|it| it.manifest_path == known.manifest_path).unwrap_or(known);
            package.cargo_folder = Some(package.folder().to_owned());
            Compiled { launch: Launch::of(&package, &flags).map_err(|error| error.to_string()), package }
        })
    }

    pub fn accept(&mut self, Compiled { package, launch }: Compiled, watcher: &mut Watcher) {
        match launch {
            Ok(launch) => (self.launch, self.failure) = (Some(Arc::new(launch)), None),
            Err(failure) => self.failure = Some(failure),
        }
        self.sources = sources(&package, self.launch.as_deref());
        // What has changed meanwhile calls for another attempt, but for the lock file, which Cargo writes itself.
        let mut then = watcher.snapshot(&self.sources, &[]);
        let before = self.compiled_from.take().into_iter().flatten();
        backdate(&mut then, before.filter(|(path, _)| !path.ends_with("Cargo.lock")));
        (self.package, self.compiled_from, self.is_compiling) = (package, Some(then), false);
        self.generation += 1;
    }

    /// Its own Rust files.
    pub fn own_sources(&self) -> Vec<std::path::PathBuf> {
        own_sources(&self.package, self.launch.as_deref())
    }
}

fn own_sources(package: &Package, launch: Option<&Launch>) -> Vec<std::path::PathBuf> {
    let listed = launch.map(|launch| launch.sources(package)).unwrap_or_default();
    listed.iter().map(AsRef::as_ref).chain(package.build_script()).map(canonical).collect()
}

fn sources(package: &Package, launch: Option<&Launch>) -> Watched {
    let mut paths = own_sources(package, launch);
    for folder in [package.folder(), &package.workspace_root] {
        paths.extend(["Cargo.toml", "Cargo.lock", ".cargo/config.toml"].map(|name| folder.join(name)));
    }
    for folder in package.dependency_folders(Some("build")) {
        paths.extend(["Cargo.toml", "src"].map(|name| folder.join(name)));
    }
    Watched { contents: paths.into_iter().map(canonical).collect(), ..Watched::default() }
}
