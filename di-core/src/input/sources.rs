use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::Error;

type Lookup = Box<dyn Fn(&str) -> Option<String> + Send>;

/// Where variables come from, besides the process.
#[derive(Default)]
pub struct EnvSources {
    given: Vec<(String, String)>,
    lookups: Vec<Lookup>,
    files: Vec<PathBuf>,
}

impl EnvSources {
    /// Sets one variable.
    pub fn set(&mut self, name: String, value: String) {
        self.given.push((name, value));
    }

    /// Adds a function that is asked before the process.
    pub fn add_lookup(&mut self, lookup: Lookup) {
        self.lookups.push(lookup);
    }

    /// Adds a `.env` file, which may be missing.
    pub fn add_file(&mut self, path: PathBuf) {
        self.files.push(path);
    }

    pub(crate) fn open(self) -> Result<Variables, Error> {
        let mut from_files = HashMap::new();
        Error::gather(self.files.iter().filter_map(|path| read_file(path, &mut from_files).err()))?;
        Ok(Variables { sources: self, from_files })
    }
}

fn read_file(path: &Path, into: &mut HashMap<String, String>) -> Result<(), Error> {
    let text = match std::fs::read_to_string(path) {
        Ok(text) => text,
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        Err(error) => return Err(Error::refused(format!("cannot read `{}`: {error}", path.display()))),
    };
    for entry in dotenvy::from_read_iter(text.trim_start_matches('\u{feff}').as_bytes()) {
        // The parser's own message quotes the line, which may hold a secret.
        let (name, value) = entry.map_err(|error| {
            let faulty = if let dotenvy::Error::LineParse(part, _) = &error { part.lines().next() } else { None };
            let line = faulty.and_then(|part| text.lines().position(|line| line.trim_end().ends_with(part.trim_end())));
            let place = line.map(|line| format!(":{}", line + 1)).unwrap_or_default();
            Error::refused(format!(
                "{}{place}: expected `NAME=value`; put a value with spaces in quotes",
                path.display()
            ))
        })?;
        into.insert(name, value);
    }
    Ok(())
}

pub struct Variables {
    sources: EnvSources,
    from_files: HashMap<String, String>,
}

pub struct NotUnicode;

impl Variables {
    pub fn get(&self, name: &str) -> Result<Option<String>, NotUnicode> {
        let given = self.sources.given.iter().rfind(|(given, _)| given == name).map(|(_, value)| value.clone());
        if let Some(value) = given.or_else(|| self.sources.lookups.iter().rev().find_map(|lookup| lookup(name))) {
            return Ok(Some(value));
        }
        match std::env::var_os(name) {
            Some(value) => value.into_string().map(Some).map_err(|_| NotUnicode),
            None => Ok(self.from_files.get(name).cloned()),
        }
    }
}
