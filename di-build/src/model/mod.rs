//! The model: what the user declared, as data, and the loaders that read it. It parses no Rust.

pub mod codes;
pub mod definition;
pub mod fault;
pub mod graph;
pub mod limits;
pub mod load;
pub mod lookups;
pub mod parameters;
mod pattern;
pub mod registry;
pub mod reserved;
mod resource;
pub mod rust_source;
pub mod secrets;
mod suggestions;
pub mod text;
