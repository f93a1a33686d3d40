//! Typed events for a container. A service hears an event by implementing [`Listener`] or [`AsyncListener`] for its type,
//! and sends one through a [`Dispatcher`] or an [`AsyncDispatcher`].
//!
//! ```
//! use di_events::{Dispatcher, Listener, Outcome, Propagation};
//!
//! pub struct OrderPlaced(u32);
//!
//! #[derive(di_core::Injectable)]
//! pub struct Shop {
//!     placed: Dispatcher<OrderPlaced>, // self.placed.dispatch(&mut OrderPlaced(1))?
//! }
//!
//! #[derive(di_core::Injectable)]
//! pub struct Receipts;
//!
//! impl Listener<OrderPlaced> for Receipts {
//!     fn on(&self, event: &mut OrderPlaced) -> Outcome {
//!         println!("a receipt for order {}", event.0);
//!         Ok(Propagation::Continue)
//!     }
//! }
//! ```
//!
//! The build script adds `EventsBundle`, which needs the feature `build`. `cargo di add di-events` does that.

#[cfg(feature = "build")]
mod bundle;
#[cfg(feature = "runtime")]
mod runtime;

#[cfg(feature = "build")]
pub use bundle::EventsBundle;
#[cfg(feature = "runtime")]
pub use runtime::{AsyncDispatcher, AsyncListener, Dispatcher, Error, Listener, Outcome, Propagation};

/// What generated code needs. It may change in any release.
#[cfg(feature = "runtime")]
#[doc(hidden)]
pub mod __private {
    pub use crate::runtime::{Awaits, Hears};
}
