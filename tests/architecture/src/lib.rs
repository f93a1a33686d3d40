//! Reads a crate's source, and tells which of its modules use which.
//!
//! Only written paths count. A method call names no module, so it is no edge. Modules for tests and the bodies of
//! exported macros are left out.

mod graph;
mod modules;
mod reader;
#[cfg(test)]
mod tests;
mod workspace;

pub use graph::{Cycle, Edge, Graph};
pub use modules::Modules;
pub use workspace::{Target, targets};
