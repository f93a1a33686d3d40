//! A throwaway package for tests of the build script.

mod cargo;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

pub use cargo::{Application, Run, checkout, code_after, target};
use di_build::{Compiled, ContainerBuilder, Error};
use tempfile::TempDir;

/// The source of a package that brings none of its own.
pub const SHOP: &str = include_str!("../errors/shop.rs");

/// A package in a temporary folder, whose name has a space and percent signs.
pub struct Package(TempDir);

impl Package {
    /// A library with this source and this `config/services.yaml`.
    pub fn new(source: &str, services: &str) -> Self {
        let package = Self::empty();
        let dependencies = "di-config = '*'\ndi-core = '*'\nsqlx = '*'";
        package.write("Cargo.toml", format!("[package]\nname = 'shop'\n[dependencies]\n{dependencies}\n[workspace]\n"));
        package.write("src/lib.rs", source).write("config/services.yaml", services);
        package
    }

    /// A folder with nothing in it.
    pub fn empty() -> Self {
        Self(tempfile::Builder::new().prefix("my %shop% ").tempdir().unwrap())
    }

    /// An empty folder with an ordinary name.
    pub fn plain() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// The path of a file in it.
    pub fn path(&self, file: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(file)
    }

    /// Writes a file, and the folders above it.
    pub fn write(&self, file: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    /// A builder for the `dev` environment that has loaded the service file.
    #[track_caller]
    pub fn builder(&self) -> ContainerBuilder {
        let mut builder = ContainerBuilder::for_package(self.0.path());
        builder.set_environment("dev").load("config/services.yaml");
        builder
    }
}

/// The errors or warnings of a container, as the user sees them.
pub fn diagnostics(builder: &ContainerBuilder) -> String {
    shown(&builder.compile())
}

/// The errors or warnings of a result, as the user sees them.
pub fn shown(result: &Result<Compiled, Error>) -> String {
    match result {
        Ok(compiled) => compiled.warnings().iter().map(|warning| format!("{warning}\n\n")).collect(),
        Err(error) => format!("{error}\n"),
    }
}

/// The error codes that a text mentions.
pub fn codes(text: &str) -> BTreeSet<&str> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric());
    words.filter(|word| word.len() == 6 && word.starts_with("DI0")).collect()
}

/// Fails unless each part is somewhere in the text.
#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "expected {parts:?} in:\n{text}");
}
