//! What the commands make of a container's description. The types themselves are those of `di-description`.

pub mod findings;
mod links;
pub mod lookup;
pub mod wording;

pub use links::{Links, reach};
