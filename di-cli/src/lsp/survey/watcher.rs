//! Tells whether files have changed. It looks for itself, since not every editor reports what happens on the disk.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use walkdir::{DirEntry, WalkDir};

use crate::syntax::{File, Language};

/// A hash of each file's content. It is `None` where a file is missing, or only its name matters.
pub type Snapshot = BTreeMap<PathBuf, Option<u64>>;

/// Canonical paths.
#[derive(Default)]
pub struct Watched {
    /// Their content matters, and for a folder that of all below it.
    pub contents: BTreeSet<PathBuf>,
    /// It matters which sources and service files are at them or below them.
    pub places: BTreeSet<PathBuf>,
}

struct Seen {
    stamp: (SystemTime, u64),
    hash: u64,
    file: Option<Arc<File>>,
}

/// Reads a file again only if its time or its size has changed.
#[derive(Default)]
pub struct Watcher(HashMap<PathBuf, Seen>);

impl Watcher {
    /// Saving an open file changes nothing in it.
    pub fn snapshot(&mut self, watched: &Watched, open: &[Arc<File>]) -> Snapshot {
        let mut snapshot = Snapshot::new();
        let is_in_a_place = |path: &Path| path.ancestors().any(|folder| watched.places.contains(folder));
        let new = open.iter().map(|file| file.path.clone()).filter(|path| is_in_a_place(path) && !path.exists());
        let names = watched.places.iter().flat_map(|place| files_at(place)).chain(new);
        snapshot.extend(names.filter(|path| Language::of(path) != Language::Other).map(|path| (path, None)));
        for path in
            watched.contents.iter().flat_map(|path| if path.is_dir() { files_at(path) } else { vec![path.clone()] })
        {
            let hash = match open.iter().find(|file| file.path == path) {
                Some(file) => Some(hash(file.text.as_bytes())),
                None => self.seen(&path).map(|seen| seen.hash),
            };
            snapshot.insert(path, hash);
        }
        snapshot
    }

    pub fn read(&mut self, path: &Path, open: &[Arc<File>]) -> Option<Arc<File>> {
        if let Some(file) = open.iter().find(|file| file.path == path) {
            return Some(Arc::clone(file));
        }
        let seen = self.seen(path)?;
        seen.file = seen.file.take().or_else(|| File::read(path).map(Arc::new));
        seen.file.clone()
    }

    fn seen(&mut self, path: &Path) -> Option<&mut Seen> {
        let metadata = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
        let stamp = (metadata.modified().ok()?, metadata.len());
        if self.0.get(path).is_none_or(|seen| seen.stamp != stamp) {
            self.0.insert(path.to_owned(), Seen { stamp, hash: hash(&std::fs::read(path).ok()?), file: None });
        }
        self.0.get_mut(path)
    }
}

/// Gives files the hashes that they had before some work, so that a change during that work is still noticed.
pub fn backdate(snapshot: &mut Snapshot, before: impl Iterator<Item = (PathBuf, Option<u64>)>) {
    for (path, hash) in before {
        snapshot.entry(path).and_modify(|now| *now = hash);
    }
}

/// The file at a path, or those below it that are neither hidden nor a build's output.
pub fn files_at(path: &Path) -> Vec<PathBuf> {
    let is_entered = |entry: &DirEntry| {
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        entry.depth() == 0 || !(is_hidden || (entry.file_type().is_dir() && entry.path().join("CACHEDIR.TAG").exists()))
    };
    let entries = WalkDir::new(path).into_iter().filter_entry(is_entered).flatten();
    entries.filter(|entry| !entry.file_type().is_dir()).map(DirEntry::into_path).collect()
}

fn hash(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    hasher.finish()
}
