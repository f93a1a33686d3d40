//! The one way by which the layers below `di-build` learn of files and variables.

use std::any::Any;
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::{Diagnostic, Source};

/// Answers every question that a run has about the world outside. A run is a function of these answers.
///
/// A build script answers from the disk and its environment. A test or an editor may answer from memory.
pub trait System: Any {
    /// The text of a file, which diagnostics call `name`.
    fn read(&self, path: &Path, name: &str) -> Result<Source, Diagnostic>;

    /// What is at a path, behind any links.
    fn kind(&self, path: &Path) -> PathKind;

    /// The path without links and `..`, as far as it exists.
    fn canonical(&self, path: &Path) -> PathBuf;

    /// What lies at most `depth` levels below a folder, in the order of the paths. Hidden names are left out.
    fn list(&self, folder: &Path, depth: usize) -> Vec<Listed>;

    /// A variable of the build, such as `CARGO_CFG_TARGET_OS`. Those of the running program are never asked for.
    fn variable(&self, name: &str) -> Option<String>;
}

/// What is at a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathKind {
    /// Nothing, or a link that leads nowhere.
    Missing,
    /// An ordinary file.
    File,
    /// A folder.
    Folder,
    /// A pipe or a device.
    Special,
}

/// One path that [`System::list`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listed {
    /// It starts with the folder that was listed.
    pub path: PathBuf,
    /// What is there.
    pub kind: PathKind,
}

/// A path whose change calls for another run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Watch {
    /// A file that was read.
    File(PathBuf),
    /// A folder with all below it.
    Tree(PathBuf),
    /// A folder in which any new name matters.
    Names(PathBuf),
    /// A place where something may appear.
    Absent(PathBuf),
}

/// A [`System`], as one package sees it. Clones share what is watched.
#[derive(Clone)]
pub struct Host {
    system: Rc<dyn System>,
    package: Rc<Path>,
    /// Messages name files from here, as rustc does.
    workspace: Rc<Path>,
    watches: Rc<RefCell<Vec<Watch>>>,
}

impl Host {
    /// Both folders are canonical.
    pub fn new(system: Rc<dyn System>, package: &Path, workspace: &Path) -> Self {
        Self { system, package: package.into(), workspace: workspace.into(), watches: Rc::default() }
    }

    /// The package's folder.
    pub fn package(&self) -> &Path {
        &self.package
    }

    /// The folder from which messages name files.
    pub fn workspace(&self) -> &Path {
        &self.workspace
    }

    /// What messages call a file.
    pub fn name(&self, path: &Path) -> String {
        let path = self.system.canonical(path);
        let name = path.strip_prefix(&self.workspace).unwrap_or(&path).to_string_lossy();
        name.replace(std::path::MAIN_SEPARATOR, "/")
    }

    /// Reads a file under its [`name`](Self::name), and watches it.
    pub fn source(&self, path: &Path) -> Result<Source, Diagnostic> {
        self.watches.borrow_mut().push(Watch::File(path.to_owned()));
        self.system.read(path, &self.name(path))
    }

    /// Watches a folder, or the place where a file may appear.
    pub fn watch(&self, path: &Path) {
        self.watches.borrow_mut().push(Watch::Tree(path.to_owned()));
    }

    /// Watches a folder in which any new name matters.
    pub fn watch_names(&self, folder: &Path) {
        self.watches.borrow_mut().push(Watch::Names(folder.to_owned()));
    }

    /// All that has been read or watched so far.
    pub fn watches(&self) -> Vec<Watch> {
        self.watches.borrow().clone()
    }

    /// A file's path with the links in its folder followed, but not the file itself if that is one.
    pub fn beside_links(&self, file: &Path) -> PathBuf {
        match file.parent().zip(file.file_name()) {
            Some((folder, name)) => self.system.canonical(folder).join(name),
            None => file.to_owned(),
        }
    }

    /// A file's path without `..`. One that has none keeps its links.
    pub fn without_dots(&self, file: &Path) -> PathBuf {
        let has_dots = file.as_os_str().as_encoded_bytes().windows(2).any(|pair| pair == b"..");
        if has_dots { self.beside_links(file) } else { file.to_owned() }
    }

    /// What is at a path. If nothing is, the path is watched.
    fn watched_kind(&self, path: &Path) -> PathKind {
        let kind = self.system.kind(path);
        if kind == PathKind::Missing {
            self.watches.borrow_mut().push(Watch::Absent(path.to_owned()));
        }
        kind
    }

    /// Whether anything is at this path.
    pub fn exists(&self, path: &Path) -> bool {
        self.watched_kind(path) != PathKind::Missing
    }

    /// Whether this is an ordinary file.
    pub fn is_file(&self, path: &Path) -> bool {
        self.watched_kind(path) == PathKind::File
    }

    /// Whether this is a folder.
    pub fn is_folder(&self, path: &Path) -> bool {
        self.watched_kind(path) == PathKind::Folder
    }
}

impl std::ops::Deref for Host {
    type Target = dyn System;

    fn deref(&self) -> &Self::Target {
        &*self.system
    }
}
