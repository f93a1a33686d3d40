//! The packages with containers that the editor has touched, and which of them a file belongs to.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use crossbeam_channel::Sender;

use super::documents::Documents;
use super::survey::{Choices, Handle, News, Survey};
use crate::files::{Files, canonical};
use crate::project::Package;
use crate::syntax::{File, Kind, Language};

pub struct Project {
    pub package: Package,
    folder: PathBuf,
    surveyor: Handle,
    /// Counts the times that the surveyor was told of a change.
    revision: u64,
    is_ready: bool,
    pub survey: Survey,
}

impl Project {
    /// Whether it can answer at all.
    pub fn is_ready(&self) -> bool {
        self.is_ready
    }

    /// Whether its survey is of the files as they are now.
    pub fn is_settled(&self) -> bool {
        self.survey.is_whole && self.survey.revision == self.revision
    }

    /// Returns whether the survey is of the files as they are now.
    pub fn accept(&mut self, survey: Survey) -> bool {
        self.is_ready |= survey.is_whole;
        self.survey = survey;
        self.survey.revision == self.revision
    }

    /// Its files, with the editor's text for those that are open.
    pub fn files(&self, documents: &Documents) -> Files {
        let mut files = self.survey.files.clone();
        documents.files().filter(|file| self.has(file)).for_each(|file| files.insert(Arc::clone(file)));
        files
    }

    /// Whether it reads a file, or seems about to.
    pub fn has(&self, file: &File) -> bool {
        let files = &self.survey.files;
        if files.has(&file.path) || (file.language == Language::Rust && file.path.starts_with(&self.folder)) {
            return true;
        }
        let service_files = files.iter().filter(|it| it.language.is_of_service_files());
        let mut folders =
            service_files.filter_map(|it| it.path.parent()).filter(|&it| it != self.folder && it != files.root);
        file.language.is_of_service_files() && folders.any(|it| file.path.starts_with(it)) && seems_a_service_file(file)
    }

    fn tell(&mut self, documents: &Documents) {
        self.revision += 1;
        self.surveyor.survey(self.revision, documents.files().cloned().collect());
    }
}

fn seems_a_service_file(file: &File) -> bool {
    let mut names =
        file.outline().mentions.iter().filter(|it| matches!(it.kind, Kind::Key { .. } | Kind::Element { .. }));
    names.clone().nth(1).is_none() || names.any(|it| ["imports", "parameters", "services"].contains(&it.text.as_str()))
}

pub struct Projects {
    pub all: Vec<Project>,
    choices: Choices,
    news: Sender<(usize, News)>,
    /// By manifest: when that was last changed, and the members of its workspace.
    workspaces: HashMap<PathBuf, (Option<SystemTime>, Vec<Package>)>,
}

impl Projects {
    pub fn new(choices: Choices, news: Sender<(usize, News)>) -> Self {
        Self { all: Vec::new(), choices, news, workspaces: HashMap::new() }
    }

    /// Has each look for changes, in the editor and on the disk.
    pub fn tell_all(&mut self, documents: &Documents) {
        self.all.iter_mut().for_each(|project| project.tell(documents));
    }

    /// The nearest one that has the file.
    pub fn owner(&self, file: &File) -> Option<&Project> {
        let owners = self.all.iter().filter(|it| it.is_ready() && it.has(file));
        owners.max_by_key(|it| {
            (it.survey.files.has(&file.path), file.path.starts_with(&it.folder).then(|| it.folder.as_os_str().len()))
        })
    }

    /// Whether one that can't answer yet may turn out to be the file's owner.
    pub fn awaits_owner(&self, file: &File) -> bool {
        let has_owner = self.owner(file).is_some();
        self.all.iter().any(|it| !it.is_ready() && (!has_owner || file.path.starts_with(&it.folder)))
    }

    /// Starts those that may read this file. Compiling a build script takes time, so the others wait for a file of theirs.
    pub fn start_for_file(&mut self, path: &Path, documents: &Documents) -> Result<(), String> {
        let is_outside = documents.roots().next().is_some() && documents.roots().all(|root| !path.starts_with(root));
        if Language::of(path) == Language::Other || (is_outside && Language::of(path) == Language::Rust) {
            return Ok(());
        }
        let Some(folder) = path.ancestors().find(|folder| folder.join("Cargo.toml").is_file()) else { return Ok(()) };
        let members = self.members(folder)?;
        let own = members.iter().find(|it| canonical(it.folder()) == folder);
        let may_read = |it: &&Package| match own {
            Some(own) if own.has_container() => it.id == own.id,
            Some(_) if Language::of(path) == Language::Rust => {
                it.dependency_folders(None).into_iter().any(|it| canonical(it) == folder)
            }
            _ => true,
        };
        members.iter().filter(|it| it.has_container()).filter(may_read).for_each(|it| self.start(it, documents));
        Ok(())
    }

    /// Starts the package in a folder of the editor, or its workspace's only one. With `wants_all`, it starts all of those.
    pub fn start_in_folder(&mut self, folder: &Path, wants_all: bool, documents: &Documents) -> Result<(), String> {
        let mut wired = if folder.join("Cargo.toml").is_file() { self.members(folder)? } else { Vec::new() };
        wired.retain(|it| it.has_container() && canonical(it.folder()).starts_with(folder));
        let is_meant = |it: &&Package| wants_all || wired.len() == 1 || canonical(it.folder()) == folder;
        wired.iter().filter(is_meant).for_each(|it| self.start(it, documents));
        Ok(())
    }

    fn members(&mut self, folder: &Path) -> Result<Vec<Package>, String> {
        let manifest = folder.join("Cargo.toml");
        let changed =
            [&manifest, &folder.join("build.rs")].iter().filter_map(|it| it.metadata().ok()?.modified().ok()).max();
        if let Some((_, members)) = self.workspaces.get(&manifest).filter(|(known, _)| *known == changed) {
            return Ok(members.clone());
        }
        let members = Package::members(Some(&manifest)).map_err(|error| error.to_string())?;
        self.workspaces.insert(manifest, (changed, members.clone()));
        Ok(members)
    }

    fn start(&mut self, package: &Package, documents: &Documents) {
        let folder = canonical(package.folder());
        if self.all.iter().any(|known| known.folder == folder) {
            return;
        }
        let (number, sender) = (self.all.len(), self.news.clone());
        let surveyor =
            Handle::start(package.clone(), self.choices.clone(), Box::new(move |news| _ = sender.send((number, news))));
        let mut project = Project {
            package: package.clone(),
            folder,
            surveyor,
            revision: 0,
            is_ready: false,
            survey: Survey::default(),
        };
        project.tell(documents);
        self.all.push(project);
    }
}
