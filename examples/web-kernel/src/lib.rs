//! What a web application and its bundles share. Each part is a trait, and a tag that wires its implementations.
//!
//! | Trait | Tag | Attributes |
//! | --- | --- | --- |
//! | [`Action`] | `route` | `path`, and `method` unless it is `GET` |
//! | [`Middleware`] | `middleware`, automatic | `priority`: the highest is outermost |
//! | [`PathResolver`], [`Resolver`] | `input_resolver`, automatic | `priority`: the highest serves |
//! | [`LogLayer`] | `log_layer`, automatic | |
//!
//! Events are those of `di-events`, whose bundle this one adds.
//!
//! [`Controller`] with [`ValueResolver`] (`value_resolver`), and [`Dispatcher`] with [`Listener`] (`event_listener`) and
//! [`Subscriber`] (`event_subscriber`), do the same by types that are only known at run time. The build can't check those.

#[cfg(feature = "build")]
mod bundle;
#[cfg(feature = "runtime")]
mod runtime;

#[cfg(feature = "build")]
pub use bundle::{KernelBundle, Settings};
#[cfg(feature = "runtime")]
pub use runtime::*;
// Generated code reaches it through here, if the application doesn't depend on it.
pub use di_events;
