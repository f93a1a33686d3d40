//! Environment variables as `di-core` and `di-config` both read them: their sources, `.env` files, and what their text
//! means. It also has the types through which a container loads settings, so that neither crate needs the other.
//!
//! This crate is internal, and may change in any release.

pub mod dotenv;
pub mod settings;
mod sources;
pub mod text;

pub use sources::{FileFault, Sources, Unusable, Variables};
