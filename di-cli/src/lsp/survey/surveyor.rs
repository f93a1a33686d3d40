//! Runs the build script again whenever something has changed that it reads.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender};
use di_description::Description;

use super::script::Script;
use super::watcher::{self, Snapshot, Watched, Watcher};
use super::{Choices, News, Order, Survey, problems};
use crate::description::findings::Environments;
use crate::files::{Files, canonical};
use crate::lsp::index;
use crate::project::{Edits, Package};
use crate::syntax::{File, Language};

/// How often the disk is looked at.
const POLL: Duration = Duration::from_secs(1);
/// A survey begins once the typing has paused for so long.
const PAUSE: Duration = Duration::from_millis(50);

/// What a survey was made from: the generation of the script, and the files.
type Basis = (u64, Snapshot);

/// A newer order has come.
struct Outdated;

pub struct Surveyor {
    choices: Choices,
    orders: (Sender<Order>, Receiver<Order>),
    tell: Box<dyn Fn(News) + Send>,
    script: Script,
    watcher: Watcher,
    watched: Watched,
    open: Vec<Arc<File>>,
    revision: u64,
    /// By the environment that was asked for, the containers of the last run that got to its end.
    complete: BTreeMap<Option<String>, Vec<Arc<Description>>>,
    last: Survey,
    surveyed: Option<Basis>,
    indexed: Option<Basis>,
    trouble: Option<String>,
}

impl Surveyor {
    pub fn new(
        package: Package,
        choices: Choices,
        orders: (Sender<Order>, Receiver<Order>),
        tell: Box<dyn Fn(News) + Send>,
    ) -> Self {
        Self {
            choices,
            orders,
            tell,
            script: Script::new(package),
            watcher: Watcher::default(),
            watched: Watched::default(),
            open: Vec::new(),
            revision: 0,
            complete: BTreeMap::new(),
            last: Survey::default(),
            surveyed: None,
            indexed: None,
            trouble: None,
        }
    }

    pub fn work(mut self) {
        loop {
            let mut patience = POLL;
            while let Ok(order) = self.orders.1.recv_timeout(patience) {
                match order {
                    Order::Survey { revision, open } => (self.revision, self.open) = (revision, open),
                    Order::Compiled(compiled) => {
                        self.script.accept(*compiled, &mut self.watcher);
                        (self.tell)(News::Compiling(false));
                    }
                    Order::End => return,
                }
                patience = PAUSE;
            }
            // Requests wait for the survey, so one must come whatever has happened.
            if catch_unwind(AssertUnwindSafe(|| self.catch_up())).is_err() {
                (self.tell)(News::Trouble("This is a bug in `cargo di`; its log has the details.".to_owned()));
                self.surveyed = Some((self.script.generation, self.watcher.snapshot(&self.watched, &self.open)));
                self.report(true);
            }
        }
    }

    fn catch_up(&mut self) {
        if let Some(compile) = self.script.due(&mut self.watcher, &self.choices.flags) {
            (self.tell)(News::Compiling(true));
            let orders = self.orders.0.clone();
            std::thread::spawn(move || orders.send(Order::Compiled(Box::new(compile()))).is_ok());
        }
        // While Cargo works or waits, the old script goes on serving, if there is one.
        if self.script.is_compiling && self.script.launch.as_ref().is_none_or(|it| !it.program.exists()) {
            return;
        }
        let before = self.watcher.snapshot(&self.watched, &self.open);
        let has_changed = self
            .surveyed
            .as_ref()
            .is_none_or(|(generation, files)| *generation != self.script.generation || *files != before);
        if has_changed && self.renew(before).is_err() {
            return;
        }
        if has_changed || self.last.revision != self.revision {
            self.report(true);
        }
    }

    /// `before` has the files as they are at the start.
    fn renew(&mut self, before: Snapshot) -> Result<(), Outdated> {
        self.surveyed = None;
        let assumed = self.broken_files();
        self.survey(&assumed)?;
        // Only the script tells which files there are, so a new one that is broken takes a second run.
        let mut broken = self.broken_files();
        if broken != assumed {
            self.survey(&broken)?;
            broken = self.broken_files();
        }
        // It may have read more files than the last one did.
        let mut read = self.watcher.snapshot(&self.watched, &self.open);
        watcher::backdate(&mut read, before.into_iter().filter(|(_, hash)| hash.is_some()));
        self.update_index(&read, broken.is_empty());
        self.surveyed = Some((self.script.generation, read));
        Ok(())
    }

    /// The names of the workspace's Rust files that don't parse.
    fn broken_files(&mut self) -> Vec<String> {
        let known = &self.last.files;
        let own = known.iter().filter(|it| it.language == Language::Rust && it.path.starts_with(&known.root));
        let now: Vec<Arc<File>> = own.filter_map(|file| self.watcher.read(&file.path, &self.open)).collect();
        let find = || now.iter().filter(|file| file.is_broken()).map(|file| known.name(&file.path)).collect();
        let parser = std::thread::Builder::new().stack_size(index::STACK);
        std::thread::scope(|threads| parser.spawn_scoped(threads, find).ok()?.join().ok()).unwrap_or_default()
    }

    fn report(&mut self, is_whole: bool) {
        (self.last.revision, self.last.is_whole) = (self.revision, is_whole);
        (self.tell)(News::Surveyed(Box::new(self.last.clone())));
    }

    fn survey(&mut self, broken: &[String]) -> Result<(), Outdated> {
        let (mut found, mut watched, mut trouble) = (Vec::new(), Vec::new(), self.script.failure.clone());
        let (mut environment, mut environments) = (self.choices.environment.clone(), None);
        while let Some(launch) = self.script.launch.clone() {
            let texts = self.open.iter().filter(|it| it.language != Language::Other);
            let edits =
                Edits { unsaved: texts.filter_map(|it| Some((it.path.to_str()?, &*it.text))).collect(), broken };
            let ended =
                match launch.run(&self.script.package, environment.as_deref(), &edits, &|| !self.orders.1.is_empty()) {
                    Ok(ended) => ended.ok_or(Outdated)?,
                    // Cargo may just be replacing it.
                    Err(_) if self.script.is_compiling => return Err(Outdated),
                    Err(error) => {
                        trouble.get_or_insert(error.to_string());
                        break;
                    }
                };
            let containers: Vec<Arc<Description>> = ended.containers.into_iter().map(Arc::new).collect();
            let is_complete = |all: &[Arc<Description>]| all.iter().all(|it| it.is_complete);
            if is_complete(&containers) || self.complete.get(&environment).is_none_or(|known| !is_complete(known)) {
                self.complete.insert(environment.clone(), containers.clone());
            }
            found.extend(containers);
            watched.extend(ended.watched);

            let (so_far, is_first) = (Vec::from_iter(found.iter().map(AsRef::as_ref)), environments.is_none());
            environment = environments.get_or_insert_with(|| Environments::after(&so_far)).next(&so_far);
            if environment.is_none() || self.choices.environment.is_some() {
                break;
            } else if is_first {
                self.take_in(&so_far, trouble.as_deref(), false);
                self.report(false);
            }
        }
        let found = Vec::from_iter(found.iter().map(AsRef::as_ref));
        self.take_in(&found, trouble.as_deref(), true);
        self.watch(&found, watched);
        self.trouble = trouble;
        Ok(())
    }

    fn take_in(&mut self, found: &[&Description], trouble: Option<&str>, is_whole: bool) {
        if let Some(text) = trouble.filter(|_| self.trouble.is_none()) {
            (self.tell)(News::Trouble(text.lines().find(|line| line.starts_with("error")).unwrap_or(text).to_owned()));
            self.trouble = Some(text.to_owned());
        }
        let masked = found.iter().flat_map(|it| &it.parameters).filter(|it| it.text.contains(di_source::MASK));
        self.last.secrets.extend(masked.map(|it| it.name.clone()));
        let known: Vec<Arc<Description>> = self.complete.values().flatten().cloned().collect();
        let all: Vec<&Description> = known.iter().map(AsRef::as_ref).chain(found.iter().copied()).collect();
        let (package, (watcher, open)) = (&self.script.package, (&mut self.watcher, &self.open));
        let mut files = Files::of(package.folder(), &all, |path| watcher.read(path, open));
        if all.is_empty() {
            // With no word from the script, the usual places are the best guess.
            let usual =
                ["config", "src"].iter().flat_map(|name| watcher::files_at(&canonical(package.folder().join(name))));
            let usual = usual.filter(|path| Language::of(path) != Language::Other);
            usual.filter_map(|path| watcher.read(&path, open)).for_each(|file| files.insert(file));
        }
        files.script = self.script.own_sources();
        let mut problems = problems::of(found, &files, is_whole);
        problems.extend(trouble.and_then(|text| problems::of_script(text, &files)));
        (self.last.problems, self.last.files, self.last.containers) = (Arc::new(problems), files, known);
    }

    /// `more` is what the script's own code reads.
    fn watch(&mut self, found: &[&Description], more: Vec<PathBuf>) {
        let all = || self.last.containers.iter().map(AsRef::as_ref).chain(found.iter().copied()).map(|it| &it.inputs);
        let mut named: Vec<&Path> =
            all().flat_map(|it| &it.files).map(Path::new).chain(more.iter().map(AsRef::as_ref)).collect();
        named.sort_unstable();
        named.dedup();
        let contents = named.into_iter().map(canonical).chain(self.last.files.iter().map(|file| file.path.clone()));
        self.watched =
            Watched { contents: contents.collect(), places: all().flat_map(|it| &it.places).map(canonical).collect() };
    }

    fn update_index(&mut self, read: &Snapshot, is_sound: bool) {
        let of_rust = read
            .iter()
            .filter(|(path, _)| !Language::of(path).is_of_service_files())
            .map(|(path, hash)| (path.clone(), *hash));
        let basis = Some((self.script.generation, of_rust.collect()));
        if basis == self.indexed {
            return;
        }
        let rust = self.open.iter().filter(|file| file.language == Language::Rust);
        self.last.indexes.renew(index::Setup {
            is_sound,
            package: self.script.package.folder().to_owned(),
            texts: rust.map(|file| (file.path.clone(), file.text.to_string())).collect(),
            variables: self.script.launch.as_ref().map(|launch| launch.variables.clone()).unwrap_or_default(),
            bundles: self
                .last
                .containers
                .iter()
                .take(1)
                .flat_map(|it| &it.bundles)
                .map(|it| canonical(&it.folder))
                .collect(),
        });
        self.indexed = basis;
    }
}
