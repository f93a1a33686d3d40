//! Asks Cargo for the crate graph, without the network and without writing outside `OUT_DIR`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, io};

use di_source::CollectVec;

use crate::cache::Shelf;
use crate::output::output_path;

pub struct Cargo {
    /// Cargo finds its own configuration from here, such as where vendored crates are.
    pub package: PathBuf,
}

impl Cargo {
    fn run(&self, manifest: &str, lock: Option<&str>) -> io::Result<String> {
        // Tests of a pass may ask several times at once.
        static QUESTIONS: AtomicUsize = AtomicUsize::new(0);
        if env::var_os("OUT_DIR").is_none() {
            return Err(io::Error::other("`OUT_DIR` is not set, as it is in a build script"));
        }
        let number = QUESTIONS.fetch_add(1, Ordering::Relaxed);
        let folder = output_path("cargo", &format!("{}-{number}", std::process::id()))?;
        fs::create_dir_all(&folder)?;
        let answer = metadata(&self.package, &folder, manifest, lock);
        _ = fs::remove_dir_all(&folder);
        answer
    }
}

/// What `cargo metadata` prints for a manifest and a lock file, which are written into the scratch `folder`.
pub fn metadata(package: &Path, folder: &Path, manifest: &str, lock: Option<&str>) -> io::Result<String> {
    fs::write(folder.join("Cargo.toml"), manifest)?;
    if let Some(lock) = lock {
        fs::write(folder.join("Cargo.lock"), lock)?;
    }
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(["metadata", "--offline", "--quiet", "--color=never", "--format-version=1", "--filter-platform"]);
    command.arg(env::var_os("TARGET").unwrap_or_else(|| "host-tuple".into()));
    command.arg("--manifest-path").arg(folder.join("Cargo.toml"));
    let output = command.current_dir(package).env("CARGO_TARGET_DIR", folder).output()?;
    if output.status.success() {
        return String::from_utf8(output.stdout).map_err(io::Error::other);
    }
    let said = String::from_utf8_lossy(&output.stderr);
    let first = said.lines().find_map(|line| line.strip_prefix("error: ")).unwrap_or("it failed");
    Err(io::Error::other(format!("`cargo metadata` says: {first}")))
}

impl di_index::Cargo for Cargo {
    fn metadata(&self, manifest: &str, lock: Option<&str>) -> Result<String, String> {
        self.run(manifest, lock).map_err(|error| error.to_string())
    }

    fn outer_folders(&self) -> Vec<PathBuf> {
        // The target folder is in the workspace, unless it has been moved.
        let output = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
        let target = output.ancestors().filter(|folder| folder.join("CACHEDIR.TAG").exists()).last();
        target.and_then(Path::parent).map(Path::to_owned).into_iter().collect_vec()
    }

    fn recall(&self, key: &str) -> Option<String> {
        Shelf::new("cargo", "graph", key.to_owned()).take()?.next()
    }

    fn remember(&self, key: &str, text: &str) {
        Shelf::new("cargo", "graph", key.to_owned()).put([text]);
    }
}
