//! Every file is read through here, so that none is forgotten when Cargo is told what to watch.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use di_config::{Diagnostic, Source};
use toml::de::DeTable;

pub struct Files {
    package: PathBuf,
    /// Messages name files from here, as rustc does.
    workspace: PathBuf,
    /// As text, since comparing paths is slow unoptimized.
    watched: RefCell<HashSet<OsString>>,
    /// Only for a run that may be reused.
    seen: Option<RefCell<Seen>>,
}

/// What a run found on disk, at the moment when it looked.
#[derive(Default, Clone)]
pub struct Seen {
    /// `None` for a file that couldn't be read.
    pub files: BTreeMap<PathBuf, Option<Source>>,
    /// The [`listing`] of a folder, alone or with all below it.
    pub folders: BTreeMap<(PathBuf, bool), String>,
}

impl Files {
    pub fn new(package: &Path) -> Self {
        let package = canonical(package);
        Self {
            workspace: workspace_root(&package).unwrap_or_else(|| package.clone()),
            package,
            watched: RefCell::default(),
            seen: None,
        }
    }

    /// Like [`new`](Self::new), and remembers what it has [`seen`](Self::seen).
    pub fn recording(package: &Path) -> Self {
        Self { seen: Some(RefCell::default()), ..Self::new(package) }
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
        self.watched.borrow_mut().insert(path.into());
        self.list(path.parent().unwrap_or(path), false);
        let source = Source::read(path, self.name(path));
        if let Some(seen) = &self.seen {
            seen.borrow_mut().files.entry(path.to_owned()).or_insert_with(|| source.as_ref().ok().cloned());
        }
        source
    }

    fn list(&self, folder: &Path, is_deep: bool) {
        if let Some(seen) = &self.seen {
            seen.borrow_mut().folders.entry((folder.to_owned(), is_deep)).or_insert_with(|| listing(folder, is_deep));
        }
    }

    pub fn seen(&self) -> Option<Seen> {
        self.seen.as_ref().map(|seen| seen.borrow().clone())
    }

    /// Watches a folder, or the place where a file may appear, without making every build rerun the script.
    pub fn watch(&self, path: &Path) {
        self.list(path, true);
        // Cargo reruns the script each time for a path that is missing, or that holds the build's own output.
        let Some(existing) = path.ancestors().find(|path| path.exists()).map(canonical) else { return };
        let output = std::env::var_os("OUT_DIR").map(|output| canonical(Path::new(&output))).unwrap_or_default();
        let mut watched = self.watched.borrow_mut();
        if !output.starts_with(&existing) {
            watched.insert(existing.into());
        } else if path.exists() {
            let children = existing.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
            let is_hidden =
                |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            watched.extend(children.filter(|child| !output.starts_with(child) && !is_hidden(child)).map(Into::into));
        } else {
            watched.insert(path.into());
        }
    }

    pub fn watched(&self) -> Vec<PathBuf> {
        let paths: BTreeSet<PathBuf> = self.watched.borrow().iter().map(PathBuf::from).collect();
        paths.into_iter().collect()
    }
}

/// The visible paths in a folder, but for what Cargo builds. It differs for a missing path, a file and a folder.
pub fn listing(folder: &Path, is_deep: bool) -> String {
    let (mut paths, mut pending, mut entered) = (Vec::new(), vec![folder.to_owned()], BTreeSet::new());
    while let Some(folder) = pending.pop() {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            paths.push(path.to_string_lossy().into_owned());
            if is_deep && path.is_dir() && !path.join("CACHEDIR.TAG").exists() && entered.insert(canonical(&path)) {
                pending.push(path);
            }
        }
    }
    paths.sort_unstable();
    format!("{:?}\n{}", folder.metadata().map(|it| it.is_dir()).ok(), paths.join("\n"))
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
