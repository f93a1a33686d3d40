//! Records each request, adds a toolbar to HTML pages and shows the profiles under `/_profiler`.
//!
//! It shows anyone what everyone has asked for, so add it in `dev` only.

#[cfg(feature = "build")]
mod bundle;
#[cfg(feature = "runtime")]
mod runtime;

#[cfg(feature = "build")]
pub use bundle::{ProfilerBundle, Settings};
#[cfg(feature = "runtime")]
pub use runtime::*;
