//! A real package that depends on the surveyed crates.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use di_source::{Diagnostic, Listed, PathKind, Source, System};

use crate::graph::Cargo;

pub const MANIFEST: &str = include_str!("dependencies.toml");

pub struct Package;

impl Package {
    pub fn folder() -> PathBuf {
        std::env::temp_dir().join("di-survey")
    }

    pub fn write(name: &str, content: &str) {
        let path = Self::folder().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// What Cargo prints, whether or not it succeeds.
    pub fn cargo(arguments: &str) -> String {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments.split(' ')).current_dir(Self::folder()).env("CARGO_TARGET_DIR", "target");
        // rustdoc's JSON is unstable.
        command.env("RUSTC_BOOTSTRAP", "1").env("RUSTDOCFLAGS", "-Zunstable-options --output-format=json");
        String::from_utf8(command.stderr(std::process::Stdio::inherit()).output().unwrap().stdout).unwrap()
    }
}

impl Cargo for Package {
    fn metadata(&self, manifest: &str, lock: Option<&str>) -> Result<String, String> {
        Self::write("question/Cargo.toml", manifest);
        Self::write("question/Cargo.lock", lock.unwrap());
        Ok(Self::cargo("metadata --format-version=1 --filter-platform=host-tuple --manifest-path=question/Cargo.toml"))
    }

    fn outer_folders(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    fn recall(&self, _: &str) -> Option<String> {
        None
    }

    fn remember(&self, _: &str, _: &str) {}
}

impl System for Package {
    fn read(&self, path: &Path, name: &str) -> Result<Source, Diagnostic> {
        Source::read(path, name)
    }

    fn kind(&self, path: &Path) -> PathKind {
        path.metadata().map_or(PathKind::Missing, |it| if it.is_dir() { PathKind::Folder } else { PathKind::File })
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }

    fn list(&self, _: &Path, _: usize) -> Vec<Listed> {
        Vec::new()
    }

    /// The target, as Cargo describes it to a build script.
    fn variable(&self, name: &str) -> Option<String> {
        let name = name.strip_prefix("CARGO_CFG_")?.to_lowercase();
        static CFG: LazyLock<String> = LazyLock::new(|| {
            String::from_utf8(Command::new("rustc").arg("--print=cfg").output().unwrap().stdout).unwrap()
        });
        let pairs = CFG.lines().map(|line| line.split_once('=').unwrap_or((line, "")));
        let values: Vec<_> = pairs.filter(|(key, _)| *key == name).map(|(_, value)| value.trim_matches('"')).collect();
        (!values.is_empty()).then(|| values.join(","))
    }
}
