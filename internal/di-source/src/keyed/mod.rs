//! A hash map and a set that keep their order, for code that runs unoptimized.
//!
//! A build script is compiled without optimization, in every application. There the standard tables take some thousand
//! instructions for a lookup, and rustc compiles all their machinery again for each key and value. Here only a thin
//! front is generic. The hash has no random seed: the keys come from the application's own files.

mod chains;
mod map;
mod set;
#[cfg(test)]
mod tests;

pub use map::KeyMap;
pub use set::KeySet;
