//! Records each request of an axum router, adds a toolbar to its HTML pages, and shows the profiles under `/_profiler`.
//!
//! ```ignore
//! let router = Router::new().route("/", get(home)).layer(container.profiler().layer());
//! ```
//!
//! That line serves every environment: outside `dev` and `test`, the layer passes requests on, and the binary has
//! nothing else of this crate. A service adds a panel by implementing [`Collector`].
//!
//! The build script adds `ProfilerBundle`, which needs the feature `build`. `cargo di add di-profiler` does that.

#[cfg(feature = "build")]
mod bundle;
#[cfg(feature = "runtime")]
mod runtime;

#[cfg(feature = "build")]
pub use bundle::{ProfilerBundle, Settings};
#[cfg(feature = "runtime")]
pub use runtime::*;
