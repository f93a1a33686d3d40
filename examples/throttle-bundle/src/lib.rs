//! Refuses further logins from an address that has failed too often. It hooks in through the kernel's login events.

#[cfg(feature = "build")]
mod bundle;
#[cfg(feature = "runtime")]
mod runtime;

#[cfg(feature = "build")]
pub use bundle::{Settings, ThrottleBundle};
#[cfg(feature = "runtime")]
pub use runtime::*;
