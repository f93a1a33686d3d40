//! The files that a package's containers are made from.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use di_build::__private::Unsaved;
use di_description::{Description, Label};
use di_source::System;

use crate::syntax::{File, Language, Span};

#[derive(Clone, Default)]
pub struct Files {
    /// Descriptions name files from here.
    pub root: PathBuf,
    /// The sources of the build script, with its root last. They are not among the others.
    pub script: Vec<PathBuf>,
    package: PathBuf,
    bundles: Vec<PathBuf>,
    all: BTreeMap<PathBuf, Arc<File>>,
}

/// Without links and `..`, as far as it exists.
pub fn canonical(path: impl AsRef<Path>) -> PathBuf {
    Unsaved::default().canonical(path.as_ref())
}

impl Files {
    /// `read` gives a file by its canonical path.
    pub fn of(package: &Path, containers: &[&Description], read: impl FnMut(&Path) -> Option<Arc<File>>) -> Self {
        let package = canonical(package);
        let root = containers.first().map_or(package.clone(), |it| PathBuf::from(&it.inputs.root));
        let bundles = containers.iter().flat_map(|it| &it.bundles).map(|bundle| canonical(&bundle.folder));
        let bundles = bundles.filter(|folder| *folder != package).collect();
        let mut paths: Vec<&String> = containers.iter().flat_map(|it| &it.inputs.files).collect();
        paths.sort_unstable();
        paths.dedup();
        let paths: Vec<PathBuf> =
            paths.into_iter().map(canonical).filter(|it| Language::of(it) != Language::Other).collect();
        let all = paths.iter().map(PathBuf::as_path).filter_map(read).map(|file| (file.path.clone(), file)).collect();
        Self { root, script: Vec::new(), package, bundles, all }
    }

    /// Adds a file, or another version of one.
    pub fn insert(&mut self, file: Arc<File>) {
        self.all.insert(file.path.clone(), file);
    }

    pub fn has(&self, path: &Path) -> bool {
        self.all.contains_key(path)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<File>> {
        self.all.values()
    }

    /// Any other file, such as the build script, comes from the disk.
    pub fn get(&self, path: &Path) -> Option<Arc<File>> {
        self.all.get(path).cloned().or_else(|| File::read(path).map(Arc::new))
    }

    /// What a description calls a file.
    pub fn name(&self, path: &Path) -> String {
        path.strip_prefix(&self.root).unwrap_or(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
    }

    /// Whether a file is in the workspace, and no bundle's.
    pub fn is_own(&self, path: &Path) -> bool {
        let is_of_bundle = |folder: &PathBuf| path.starts_with(folder) && !self.package.starts_with(folder);
        path.starts_with(&self.root) && !self.bundles.iter().any(is_of_bundle)
    }

    pub fn is_in_package(&self, path: &Path) -> bool {
        path.starts_with(&self.package) && self.is_own(path)
    }

    /// The place of a label. One without a length gets the word that starts there.
    pub fn at_label(&self, label: &Label) -> Option<(Arc<File>, Span)> {
        let (file, mut span) = self.at(&label.file, label.line, label.column)?;
        if label.end_column > label.column {
            span.end = file.text.offset_of_label(label.line, label.end_column);
        }
        Some((file, span))
    }

    /// The word at `file:line:column`.
    pub fn at_origin(&self, origin: &str) -> Option<(Arc<File>, Span)> {
        let mut parts = origin.rsplitn(3, ':');
        let (column, line) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        self.at(parts.next()?, line, column)
    }

    fn at(&self, name: &str, line: usize, column: usize) -> Option<(Arc<File>, Span)> {
        let path = self.root.join(name);
        let file = self.all.get(&path).cloned().or_else(|| self.get(&canonical(path)))?;
        let start = file.text.offset_of_label(line, column);
        let end = file.text.word_at(start).end;
        Some((file, start..end))
    }
}
