//! `di-profiler` as a middleware of the kernel, so that the router needs no layer. Most names here are that crate's.
//!
//! It is enabled in any environment that adds it, so add it in `dev` only.

#[cfg(feature = "build")]
mod bundle;
#[cfg(feature = "runtime")]
mod runtime;

#[cfg(feature = "build")]
pub use bundle::{ProfilerBundle, Settings};
#[cfg(feature = "runtime")]
pub use runtime::*;
