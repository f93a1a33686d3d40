//! Every file is read through here, so that none is forgotten when Cargo is told what to watch.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use di_config::{Diagnostic, Source};
use toml::de::DeTable;

pub struct Files {
    package: PathBuf,
    /// Messages name files from here, as rustc does.
    workspace: PathBuf,
    watched: RefCell<BTreeSet<PathBuf>>,
}

impl Files {
    pub fn new(package: &Path) -> Self {
        let package = canonical(package);
        Self {
            workspace: workspace_root(&package).unwrap_or_else(|| package.clone()),
            package,
            watched: RefCell::default(),
        }
    }

    pub fn package(&self) -> &Path {
        &self.package
    }

    pub fn name(&self, path: &Path) -> String {
        let path = canonical(path);
        let name = path.strip_prefix(&self.workspace).unwrap_or(&path).to_string_lossy();
        name.replace(std::path::MAIN_SEPARATOR, "/")
    }

    pub fn read(&self, path: &Path) -> Result<Source, Diagnostic> {
        self.watched.borrow_mut().insert(path.to_owned());
        Source::read(path, self.name(path))
    }

    /// Watches a folder, or the place where a file may appear, without making every build rerun the script.
    pub fn watch(&self, path: &Path) {
        // Cargo reruns the script each time for a path that is missing, or that holds the build's own output.
        let Some(existing) = path.ancestors().find(|path| path.exists()).map(canonical) else { return };
        let output = std::env::var_os("OUT_DIR").map(|output| canonical(Path::new(&output))).unwrap_or_default();
        let mut watched = self.watched.borrow_mut();
        if !output.starts_with(&existing) {
            watched.insert(existing);
        } else if path.exists() {
            let children = existing.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
            let is_hidden =
                |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            watched.extend(children.filter(|child| !output.starts_with(child) && !is_hidden(child)));
        } else {
            watched.insert(path.to_owned());
        }
    }

    pub fn watched(&self) -> Vec<PathBuf> {
        self.watched.borrow().iter().cloned().collect()
    }
}

/// The path without links and `..`, as far as it exists.
pub fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| match path.parent().zip(path.file_name()) {
        Some((parent, name)) => canonical(parent).join(name),
        None => path.to_owned(),
    })
}

pub fn workspace_root(package: &Path) -> Option<PathBuf> {
    let is_root = |folder: &&Path| {
        let text = std::fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
        DeTable::parse(&text).is_ok_and(|table| table.get_ref().contains_key("workspace"))
    };
    package.ancestors().find(is_root).map(Path::to_owned)
}
