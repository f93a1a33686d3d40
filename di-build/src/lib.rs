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
mod cargo;
mod compiler;
mod containers;
mod describe;
mod disk;
#[cfg(feature = "dump")]
mod dump;
mod front;
mod model;
mod output;
mod script;
mod tool;
mod unsaved;
mod watches;

pub use bundle::{Bundle, OtherBundles};
pub use compiler::builder::{CompilerPass, ContainerBuilder, Implementation, Parameter, Phase, Reflection, Resolver};
pub use compiler::variants::Compiled;
pub use di_source::{Diagnostic, Error, Label, Origin, Severity};
pub use front::compile;
pub use model::definition::{
    Alias, ArgumentKey, Arguments, Call, Definition, Factory, Reference, Tag, Tagged, Value, ValueKind,
};
pub use model::registry::ServiceGraph;

/// What `cargo di` needs. It may change in any release.
#[doc(hidden)]
#[cfg(feature = "dump")]
pub mod __private {
    pub use crate::cargo::metadata;
    pub use crate::dump::{Dump, Stage, dump};
    pub use crate::model::definition::YAML_TAGS;
    #[cfg(feature = "xml")]
    pub use crate::model::load::xml_vocabulary;
    pub use crate::unsaved::Unsaved;

    /// The name of the container's method for a public service with this id.
    pub fn accessor_name(id: &str) -> String {
        crate::compiler::names::accessor_name(&id.into())
    }
}
