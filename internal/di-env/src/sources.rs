//! Where variables come from, and which source wins.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fmt;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::dotenv::{self, Surroundings};

type Lookup = Box<dyn Fn(&str) -> Option<String> + Send>;

/// The sources of variables, strongest first: those that are set here, functions, the process and files.
#[derive(Default)]
pub struct Sources {
    given: BTreeMap<String, OsString>,
    lookups: Vec<Lookup>,
    skips_process: bool,
    files: Vec<PathBuf>,
}

/// The sources, with their files read.
pub struct Variables {
    sources: Sources,
    from_files: BTreeMap<String, FromFile>,
    faults: Vec<FileFault>,
}

struct FromFile {
    /// `None` if its line is faulty.
    value: Option<String>,
    file: usize,
    line: usize,
}

/// Why a variable gives no text.
#[derive(Clone, Copy)]
pub enum Unusable {
    /// The process has other bytes for it.
    NotUnicode,
    /// Its line is among the [`faults`](Variables::faults).
    Reported,
}

/// A `.env` file that can't be read, or a faulty line of one.
pub struct FileFault {
    /// The file.
    pub path: PathBuf,
    /// `None` if it concerns the whole file.
    pub line: Option<usize>,
    /// What is wrong, and the way out.
    pub problem: String,
}

impl Sources {
    /// Sets one variable.
    pub fn set(&mut self, name: String, value: impl Into<OsString>) {
        self.given.insert(name, value.into());
    }

    /// Adds a function that is asked before the process, and before earlier functions.
    pub fn add_lookup(&mut self, lookup: Lookup) {
        self.lookups.push(lookup);
    }

    /// Leaves out the process's variables.
    pub fn skip_process(&mut self) {
        self.skips_process = true;
    }

    /// Adds a `.env` file, which may be missing. The last one wins.
    pub fn add_file(&mut self, path: PathBuf) {
        self.files.push(path);
    }

    /// Reads the files.
    pub fn open(self) -> Variables {
        let mut variables = Variables { sources: self, from_files: BTreeMap::new(), faults: Vec::new() };
        for file in 0..variables.sources.files.len() {
            variables.read(file);
        }
        variables
    }

    fn above_files(&self, name: &str) -> Option<OsString> {
        let from_lookup = || self.lookups.iter().rev().find_map(|lookup| lookup(name)).map(OsString::from);
        let from_process = || if self.skips_process { None } else { std::env::var_os(name) };
        self.given.get(name).cloned().or_else(from_lookup).or_else(from_process)
    }
}

impl Variables {
    fn read(&mut self, file: usize) {
        let path = &self.sources.files[file];
        let fault = |line, problem| FileFault { path: path.clone(), line, problem };
        let text = match text_of(path) {
            Ok(text) => text,
            Err(problem) => return self.faults.push(fault(None, problem)),
        };
        let surroundings = Surroundings {
            above: &|name| Some(self.sources.above_files(name)?.to_string_lossy().into_owned()),
            below: &|name| self.from_files.get(name)?.value.clone(),
        };
        for dotenv::Assignment { name, line, value } in dotenv::read(&text, &surroundings) {
            let value = value.map_err(|problem| self.faults.push(fault(Some(line), problem))).ok();
            if !name.is_empty() {
                self.from_files.insert(name, FromFile { value, file, line });
            }
        }
    }

    /// A variable's text, if it is set.
    ///
    /// # Errors
    ///
    /// It is set, but not to text.
    pub fn get(&self, name: &str) -> Result<Option<String>, Unusable> {
        match (self.sources.above_files(name), self.from_files.get(name)) {
            (Some(value), _) => value.into_string().map(Some).map_err(|_| Unusable::NotUnicode),
            (None, Some(FromFile { value, .. })) => value.clone().map(Some).ok_or(Unusable::Reported),
            (None, None) => Ok(None),
        }
    }

    /// The file and the line that give a variable its value, if one does.
    pub fn place(&self, name: &str) -> Option<(&Path, usize)> {
        let found = self.from_files.get(name).filter(|_| self.sources.above_files(name).is_none())?;
        Some((&self.sources.files[found.file], found.line))
    }

    /// The names of all variables, but for those that only a function has.
    pub fn names(&self) -> BTreeSet<String> {
        let mut names: BTreeSet<String> = self.sources.given.keys().chain(self.from_files.keys()).cloned().collect();
        if !self.sources.skips_process {
            names.extend(std::env::vars_os().map(|(name, _)| name.to_string_lossy().into_owned()));
        }
        names
    }

    /// Whether there may be more variables than [`names`](Self::names) has.
    pub fn has_lookups(&self) -> bool {
        !self.sources.lookups.is_empty()
    }

    /// The faults of the files.
    pub fn faults(&self) -> &[FileFault] {
        &self.faults
    }
}

fn text_of(path: &Path) -> Result<String, String> {
    let other_encoding = || "the file is not in UTF-8; save it as that, and not as UTF-16 or ANSI".to_owned();
    match std::fs::read_to_string(path) {
        Ok(text) if text.contains('\0') => Err(other_encoding()),
        Ok(text) => Ok(text),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(String::new()),
        Err(error) if error.kind() == ErrorKind::InvalidData => Err(other_encoding()),
        Err(error) => Err(error.to_string()),
    }
}

impl fmt::Display for FileFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.path.display(), self.problem),
            None => write!(f, "cannot read `{}`: {}", self.path.display(), self.problem),
        }
    }
}
