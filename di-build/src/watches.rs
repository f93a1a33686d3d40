//! Finds the paths to give Cargo, so that any change that matters reruns the script and an ordinary build doesn't.
//!
//! Cargo compares times of modification, also of all that is below a folder. It reruns the script each time for a path
//! that is missing, or that holds the build's own output.

use std::path::{Path, PathBuf};
use std::{fs, io};

use di_source::{CollectVec, KeySet, OrderBy, PushAll, System, Watch};

use crate::disk::{Disk, sort_key};
use crate::model::load::is_service_file;
use crate::output::output_path;

struct Watcher {
    output: PathBuf,
    paths: Vec<PathBuf>,
    absent: Vec<PathBuf>,
    /// The folders that have been looked at for being links.
    folders: KeySet<PathBuf>,
}

pub fn paths_for_cargo(container: &str, watches: &[Watch]) -> Vec<PathBuf> {
    let output = std::env::var_os("OUT_DIR").map(|output| Disk.canonical(Path::new(&output))).unwrap_or_default();
    let mut watcher = Watcher { output, paths: Vec::new(), absent: Vec::new(), folders: KeySet::new() };
    for watch in watches {
        watcher.add(watch);
    }
    let Watcher { mut paths, mut absent, .. } = watcher;
    tidy(&mut absent);
    if !absent.is_empty() {
        match links_to(container, &absent) {
            Ok(folder) => paths.push(folder),
            Err(_) => paths.push_all(absent.iter().filter_map(|path| without_a_link(path))),
        }
    }
    tidy(&mut paths);
    paths
}

fn tidy(paths: &mut Vec<PathBuf>) {
    paths.order_by(|path| sort_key(path));
    paths.dedup();
}

impl Watcher {
    fn add(&mut self, watch: &Watch) {
        let (Watch::File(path) | Watch::Tree(path) | Watch::Names(path) | Watch::Absent(path)) = watch;
        // The script writes such a file itself, on every run.
        if self.output.is_absolute() && path.starts_with(&self.output) {
            return;
        }
        match watch {
            Watch::File(_) => {
                self.paths.push(path.clone());
                self.add_links(path);
            }
            _ if !path.exists() => self.absent.push(path.clone()),
            Watch::Absent(_) => {}
            // If the output is below it, the script always runs, since nothing else tells of a new name.
            Watch::Names(_) => self.paths.push(Disk.canonical(path)),
            Watch::Tree(_) => {
                self.add_tree(&Disk.canonical(path));
                self.add_links(path);
            }
        }
    }

    fn add_tree(&mut self, folder: &Path) {
        if !self.output.starts_with(folder) {
            return self.paths.push(folder.to_owned());
        }
        let children = Disk.list(folder, 1).into_iter().map(|child| child.path);
        self.paths.append(&mut children.filter(|child| !self.output.starts_with(child)).collect_vec());
    }

    /// A link's new target may be older than the last build. Cargo minds the time of a link to a folder, but learns of
    /// one to a file only from the folder around it.
    fn add_links(&mut self, path: &Path) {
        for step in path.ancestors() {
            if step != path && !self.folders.insert(step.to_owned()) {
                break;
            }
            let watched = if step.is_symlink() && step.is_file() {
                step.parent()
            } else {
                Some(step).filter(|it| it.is_symlink())
            };
            self.paths.push_all(watched.filter(|it| !self.output.starts_with(Disk.canonical(it))).map(Path::to_owned));
        }
    }
}

/// A folder with a link to each of these paths. Cargo passes over a link that leads nowhere, until something is there.
fn links_to(container: &str, paths: &[PathBuf]) -> io::Result<PathBuf> {
    let folder = output_path(container, "absent")?;
    _ = fs::remove_dir_all(&folder);
    fs::create_dir(&folder)?;
    for (number, path) in paths.iter().enumerate() {
        link(path, &folder.join(number.to_string()))?;
    }
    fs::File::open(&folder)?.set_modified(std::time::UNIX_EPOCH)?;
    Ok(folder)
}

#[cfg(unix)]
fn link(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

#[cfg(not(unix))]
fn link(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// The folder in which the path would appear. If that is a package's own, only a service file is worth a run each time.
fn without_a_link(path: &Path) -> Option<PathBuf> {
    let folder = path.ancestors().find(|it| it.exists())?;
    if !folder.join("Cargo.toml").exists() {
        return Some(folder.to_owned());
    }
    is_service_file(path).then(|| path.to_owned())
}
