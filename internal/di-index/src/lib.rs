//! The source index: what the build script knows of the crate's types, traits and signatures.
//!
//! The application is read at once, and any other crate when a name first leads into it. Function bodies are never
//! parsed.
//!
//! Each layer uses only those before it:
//!
//! 1. `ids`, `answer`, `ty` and the other single files are the vocabulary.
//! 2. `syntax` cuts text into tokens and items, and `skeleton` tells whether an edit has changed those.
//! 3. `cfg` says whether an item is compiled, and `expand` what a macro makes.
//! 4. `graph` says which crates there are, and what they call each other.
//! 5. `tree` holds one crate's items, as written.
//! 6. `index` resolves names and answers questions about types.
//!
//! Files and variables are read only through [`di_source::Host`], and Cargo is asked through [`Cargo`].

#![allow(missing_docs, reason = "this crate is no API")]

mod answer;
mod arena;
mod cfg;
mod codes;
mod expand;
mod graph;
pub mod identifiers;
mod ids;
mod index;
mod parse;
mod skeleton;
mod std_names;
mod syntax;
mod tree;
mod ty;

pub use answer::Answer;
pub use cfg::Flag;
pub use graph::{Cargo, host_for};
pub use ids::ItemId;
pub use index::{
    AssociatedConstant, Assumption, Bindings, Bound, Function, Generic, Hidden, Implementation, Index, Injectable,
    Instance, LeftOut, Member, Obstacle, Param, Paths, Probe, Reach, Receiver, Roster, Scope, SettingField,
    SettingOptions, SettingVariant, SettingsType, TypeId, TypeParameter, has_syntax_fault,
};
pub use parse::snippet;
pub use skeleton::Skeleton;
pub use syntax::{Kind as TokenKind, Tokens};
pub use tree::DEFAULT_CONTAINER;
pub use ty::{Markers, Name, Ty};
