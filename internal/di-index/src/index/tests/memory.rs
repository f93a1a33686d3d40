//! A package that exists only in memory.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use di_source::{Diagnostic, Listed, PathKind, Source, System};

use crate::graph::Cargo;

pub struct Memory(pub BTreeMap<PathBuf, String>);

impl System for Memory {
    fn read(&self, path: &Path, name: &str) -> Result<Source, Diagnostic> {
        let text = self.0.get(path).ok_or_else(|| Diagnostic::error("missing", format!("there is no `{name}`")))?;
        Ok(Source::new(name, text))
    }

    fn kind(&self, path: &Path) -> PathKind {
        match self.0.keys().find(|file| file.starts_with(path)) {
            Some(file) if file == path => PathKind::File,
            Some(_) => PathKind::Folder,
            None => PathKind::Missing,
        }
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        let mut plain = PathBuf::new();
        for part in path.components() {
            match part {
                Component::ParentDir => _ = plain.pop(),
                other => plain.push(other),
            }
        }
        plain
    }

    fn list(&self, folder: &Path, depth: usize) -> Vec<Listed> {
        let is_within = |path: &&Path| path.ancestors().skip(1).take(depth).any(|above| above == folder);
        let mut paths: Vec<&Path> = self.0.keys().flat_map(|file| file.ancestors()).filter(is_within).collect();
        paths.sort();
        paths.dedup();
        paths.into_iter().map(|path| Listed { path: path.to_owned(), kind: self.kind(path) }).collect()
    }

    fn variable(&self, _: &str) -> Option<String> {
        None
    }
}

impl Cargo for Memory {
    fn metadata(&self, _: &str, _: Option<&str>) -> Result<String, String> {
        Err("the package is not on a disk".to_owned())
    }

    fn outer_folders(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    fn recall(&self, _: &str) -> Option<String> {
        None
    }

    fn remember(&self, _: &str, _: &str) {}
}
