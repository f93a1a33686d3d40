//! Checks service definitions in a build script, and generates a dependency-injection container as plain typed Rust.
//!
//! ```no_run
//! // build.rs, in `main`
//! di_build::compile("config/services.yaml");
//! ```
//!
//! The crate then has `di_core::include_container!();`. For definitions in code or a [`CompilerPass`] of your own, use
//! a [`ContainerBuilder`].

mod builder;
mod bundle;
mod cache;
mod check;
mod codes;
mod definition;
mod describe;
mod dump;
mod emit;
mod files;
mod graph;
mod identifiers;
mod index;
mod load;
mod parameters;
mod passes;
mod plan;
mod reflect;
mod script;
mod suggestions;
mod tool;

pub use builder::{Compiled, ContainerBuilder};
pub use bundle::{Bundle, OtherBundles};
pub use definition::{Alias, ArgumentKey, Arguments, Call, Definition, Reference, Tag, Tagged, Value};
pub use di_config::{Diagnostic, Error, Label, Origin, Severity};
pub use graph::ServiceGraph;
pub use passes::{CompilerPass, Phase};

/// What `cargo di` needs. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::dump::{Dump, Stage, dump};
}

/// The name under which `include_container!()` looks.
const DEFAULT_CONTAINER: &str = "container";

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
    let last_run = cache::LastRun::of(path.as_ref());
    if let Some(output) = last_run.reuse() {
        return script::deliver(DEFAULT_CONTAINER, &output);
    }
    let mut builder = ContainerBuilder::with_index(files::Files::recording(&script::package_folder()));
    if let Some(compiled) = builder.load_project(path).finish(DEFAULT_CONTAINER) {
        last_run.store(&builder.files, &compiled);
    }
}
