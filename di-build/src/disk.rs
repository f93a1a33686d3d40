//! Answers a run's questions from the disk and the environment.

use std::path::{Path, PathBuf};

use di_source::{CollectVec, Diagnostic, KeySet, Listed, OrderBy, PathKind, PushAll, Source, System};
use walkdir::WalkDir;

pub struct Disk;

impl System for Disk {
    fn read(&self, path: &Path, name: &str) -> Result<Source, Diagnostic> {
        Source::read(path, name)
    }

    fn kind(&self, path: &Path) -> PathKind {
        path.metadata().map_or(PathKind::Missing, |found| kind_of(found.file_type()))
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| match path.parent().zip(path.file_name()) {
            Some((parent, name)) => self.canonical(parent).join(name),
            None => path.to_owned(),
        })
    }

    fn list(&self, folder: &Path, depth: usize) -> Vec<Listed> {
        let mut walk = WalkDir::new(folder).follow_links(true).min_depth(1).max_depth(depth).into_iter();
        let (mut found, mut entered) = (Vec::new(), KeySet::new());
        while let Some(step) = walk.next() {
            let listed = match step {
                Ok(entry) => Listed { kind: kind_of(entry.file_type()), path: entry.into_path() },
                // A broken link is listed, so that whoever reads it reports it.
                Err(error) => {
                    let path = error.path().filter(|path| error.depth() > 0 && !path.exists() && !is_hidden(path));
                    found.push_all(path.map(|path| Listed { path: path.to_owned(), kind: PathKind::Missing }));
                    continue;
                }
            };
            let is_visible = !is_hidden(&listed.path);
            // Links may lead to one folder by many ways.
            if listed.kind == PathKind::Folder && !(is_visible && entered.insert(self.canonical(&listed.path))) {
                walk.skip_current_dir();
            }
            found.push_all(is_visible.then_some(listed));
        }
        found.order_by(|listed| sort_key(&listed.path));
        found
    }

    fn variable(&self, name: &str) -> Option<String> {
        std::env::var(name).ok()
    }
}

fn kind_of(found: std::fs::FileType) -> PathKind {
    match found {
        _ if found.is_dir() => PathKind::Folder,
        _ if found.is_file() => PathKind::File,
        _ => PathKind::Special,
    }
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Comparing paths is slow unoptimized. With the least byte as its separator, text sorts as they do.
pub fn sort_key(path: &Path) -> Vec<u8> {
    let separated = |byte: &u8| if std::path::is_separator(char::from(*byte)) { 0 } else { *byte };
    path.as_os_str().as_encoded_bytes().iter().map(separated).collect_vec()
}
