//! The source index: what the build script knows of the crate's types, traits and signatures.
//!
//! The application is read at once, and a path dependency when a name first leads into it. Everything else is
//! foreign: known by its path alone. Function bodies are never parsed.
//!
//! Each layer uses only those before it:
//!
//! 1. `ids`, `answer`, `ty` and the other single files are the vocabulary. `skeleton` cuts a file down to its items.
//! 2. `cfg` says whether an item is compiled.
//! 3. `graph` says which crates there are, and what they call each other.
//! 4. `tree` holds one crate's items, as written.
//! 5. `index` resolves names and answers questions about types.
//!
//! Files and variables are read only through [`di_source::Host`].

#![allow(missing_docs, reason = "this crate is no API")]

mod answer;
mod cfg;
mod codes;
mod graph;
pub mod identifiers;
mod ids;
mod index;
mod parse;
mod skeleton;
mod std_names;
mod tree;
mod ty;

pub use answer::Answer;
pub use graph::host_for;
pub use ids::ItemId;
pub use index::{
    Function, Hidden, Implementation, Index, Injectable, Member, Obstacle, Param, Paths, Reach, Receiver, Scope, TypeId,
};
pub use parse::snippet;
pub use skeleton::Skeleton;
pub use tree::DEFAULT_CONTAINER;
pub use ty::{Markers, Name, Ty};
