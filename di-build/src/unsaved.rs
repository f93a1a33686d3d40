//! The disk as an editor sees it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use di_source::{Diagnostic, Listed, OrderBy, PathKind, Source, System};

use crate::disk::{Disk, sort_key};

/// The disk and the environment, with some answers changed.
#[derive(Debug, Default)]
pub struct Unsaved {
    /// By canonical path. A file needn't exist yet.
    pub texts: BTreeMap<PathBuf, String>,
    /// Those that Cargo gives the build script, where this process isn't that.
    pub variables: BTreeMap<String, String>,
}

impl System for Unsaved {
    fn read(&self, path: &Path, name: &str) -> Result<Source, Diagnostic> {
        match self.texts.get(&Disk.canonical(path)) {
            Some(text) => Ok(Source::new(name, text)),
            None => Disk.read(path, name),
        }
    }

    fn kind(&self, path: &Path) -> PathKind {
        match Disk.kind(path) {
            PathKind::Missing if self.texts.contains_key(&Disk.canonical(path)) => PathKind::File,
            kind => kind,
        }
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        Disk.canonical(path)
    }

    fn list(&self, folder: &Path, depth: usize) -> Vec<Listed> {
        let (mut listed, canonical) = (Disk.list(folder, depth), Disk.canonical(folder));
        for new in self.texts.keys().filter(|path| !path.exists()) {
            if let Some(rest) = new.strip_prefix(&canonical).ok().filter(|rest| rest.components().count() <= depth) {
                listed.push(Listed { path: folder.join(rest), kind: PathKind::File });
                listed.order_by(|listed| sort_key(&listed.path));
            }
        }
        listed
    }

    fn variable(&self, name: &str) -> Option<String> {
        self.variables.get(name).cloned().or_else(|| Disk.variable(name))
    }
}
