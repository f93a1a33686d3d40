//! What a web application and its bundles share. Each part is a trait, and a tag that wires its implementations.
//!
//! | Trait | Tag | Attributes |
//! | --- | --- | --- |
//! | [`Controller`] | `route` | `path`, and `method` unless it is `GET` |
//! | [`Middleware`] | `middleware`, automatic | `priority`: the highest is outermost |
//! | [`ValueResolver`] | `value_resolver`, automatic | `priority`: the highest is tried first |
//! | [`Listener`] | `event_listener` | `event`, `priority` |
//! | [`Subscriber`] | `event_subscriber`, automatic | |
//! | [`LogLayer`] | `log_layer`, automatic | |

#[cfg(feature = "build")]
mod bundle;
#[cfg(feature = "runtime")]
mod runtime;

#[cfg(feature = "build")]
pub use bundle::{KernelBundle, Settings};
#[cfg(feature = "runtime")]
pub use runtime::*;
