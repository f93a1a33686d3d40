//! Files, places in them, diagnostics, and the values that the YAML, XML and TOML readers produce.
//!
//! `di-config` re-exports the types, so their inherent methods are public API. What only the other `di` crates need is
//! a free function or a method of an `…Ext` trait, and may change in any release.
//! The traits are hidden, to keep them out of the documentation of `di-config`.

pub mod codes;
mod diagnostic;
mod error;
mod host;
mod keyed;
mod lean;
mod limits;
mod origin;
mod read;
mod source;
mod suggest;
#[cfg(feature = "toml")]
mod toml;
mod value;
#[cfg(feature = "xml")]
mod xml;
mod yaml;

pub use diagnostic::{Diagnostic, DiagnosticExt, Given, Label, Remedy, Severity, discretion};
pub use error::Error;
pub use host::{Host, Listed, PathKind, System, Watch};
pub use keyed::{KeyMap, KeySet};
pub use lean::{CollectVec, OrderBy, PushAll};
pub use limits::{Marks, check_depth, passed as limit_passed};
pub use origin::{Origin, OriginExt, Spans, is_from_xml, offset_of, outline};
pub use source::Source;
pub use suggest::nearest;
#[cfg(feature = "toml")]
pub use toml::read as from_toml;
pub use value::{Entry, EntryExt, Kind, MASK, Map, MapExt, REPLACE, Role, Value, ValueExt, setting};
#[cfg(feature = "xml")]
pub use xml::{Attribute, Element, scalar::typed as xml_scalar};
pub use yaml::scalar::resolve as yaml_scalar;
