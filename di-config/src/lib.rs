//! Typed, layered settings that report every fault at its line, and write their own reference and JSON Schema.
//!
//! ```
//! use std::time::Duration;
//!
//! use di_config::{Config, Loader, Source};
//!
//! #[derive(Config, Debug)]
//! struct Settings {
//!     /// How often to try.
//!     #[config(default = 10, min = 1, max = 1000)]
//!     attempts: u32,
//!     #[config(default = "1h")]
//!     window: Duration,
//! }
//!
//! let file = Source::new("app.yaml", "attempts: 0\nwindwo: 5m\n");
//! let error = Loader::new().source(file).load::<Settings>().unwrap_err().to_string();
//! assert!(error.contains("`attempts` must be a whole number from 1 to 1000") && error.contains("app.yaml:1:11"));
//! assert!(error.contains("did you mean `window`?"));
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Load a program's settings | [`Loader`] and [`derive(Config)`](derive@Config) |
//! | Describe settings without a type | [`Node`] and [`Tree`] |
//! | Write a reference or a schema | [`Tree::toml_reference`], [`Tree::yaml_reference`], [`Tree::xml_reference`], [`Tree::json_schema`] |
//! | See where each value came from | [`Processed`] |
//! | Read a file with positions, and report faults in it | [`Value`] and [`Diagnostic`] |

mod codes;
mod container;
mod describe;
mod loader;
mod process;
mod serializer;
mod tree;
mod typed;
mod value;

pub use describe::Schema;
#[doc = include_str!("derive.md")]
pub use di_derive::Config;
#[cfg(feature = "xml")]
#[doc(inline)]
pub use di_source::{Attribute, Element};
#[doc(inline)]
pub use di_source::{Diagnostic, Entry, Error, Kind, Label, Map, Origin, Severity, Source, Value};
pub use loader::Loader;
pub use process::Processed;
pub use tree::{Node, Tree, shape};
pub use typed::{Config, Dynamic, Secret};

/// Shared with the other `di` crates and the derive's code. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::container::{Injected, copy, load, process};
    pub use crate::process::limits::{Limits, limits};
    pub use crate::process::secrets::mark_secrets;
    pub use crate::tree::has_secrets;
    pub use crate::typed::derived::{chosen, guarded, record, switch, unless_null, variants, written};
    pub use crate::typed::field::{validated, with_option};
    pub use crate::typed::misfit;
    pub use crate::typed::options::DefaultFor;
    pub use crate::typed::probing::{AsConfig, AsContainer, AsLeaf, AsSerialized, AsUnwritten, Probe};
}
