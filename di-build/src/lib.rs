//! Checks service definitions in a build script, and generates a dependency-injection container as plain typed Rust.
//!
//! ```no_run
//! // build.rs, in `main`
//! di_build::compile("config/services.yaml");
//! ```
//!
//! The crate then has `di_core::include_container!();`. For definitions in code or a [`CompilerPass`] of your own, use
//! a [`ContainerBuilder`].

mod bundle;
mod cache;
mod codes;
mod compiler;
mod describe;
mod disk;
mod dump;
mod model;
mod script;
mod tool;

pub use bundle::{Bundle, OtherBundles};
pub use compiler::builder::{Compiled, ContainerBuilder};
pub use compiler::graph::ServiceGraph;
pub use compiler::passes::{CompilerPass, Phase};
use di_index::DEFAULT_CONTAINER;
pub use di_source::{Diagnostic, Error, Label, Origin, Severity};
pub use model::definition::{Alias, ArgumentKey, Arguments, Call, Definition, Reference, Tag, Tagged, Value};

/// What `cargo di` needs. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::dump::{Dump, Stage, dump};
}

/// Generates the container from a service file, its imports and [the files beside it](ContainerBuilder::load_project).
/// A relative path starts at the package's folder.
///
/// A wiring mistake fails the build, as described at [`ContainerBuilder::generate`].
#[track_caller]
pub fn compile(path: impl AsRef<std::path::Path>) {
    if tool::request().is_some() {
        return ContainerBuilder::new().load_project(path).generate();
    }
    // With no pass or bundle of the user's, the result depends on nothing but files and Cargo's variables.
    let last_run = cache::LastRun::of(&script::package_folder(), path.as_ref());
    if let Some(output) = last_run.reuse() {
        return script::deliver(DEFAULT_CONTAINER, &output);
    }
    let recorder = std::rc::Rc::new(cache::Recorder::default());
    let mut builder = ContainerBuilder::with_index(di_index::host_for(&script::package_folder(), recorder.clone()));
    if let Some(compiled) = builder.load_project(path).finish(DEFAULT_CONTAINER) {
        let rust_files = builder.index.as_ref().map(|index| index.rust_files()).unwrap_or_default();
        last_run.store(&recorder, &builder.host.watches(), &rust_files, &compiled);
    }
}
