//! Handles put off the construction of a service. Those from a container hold it weakly, so a cycle never leaks.

mod assisted;
mod lazy;
mod locator;
mod provider;
mod scoped;

use std::sync::{Arc, Weak};

pub use assisted::{Assisted, AsyncAssisted, assisted, async_assisted};
pub use lazy::{AsyncLazy, Lazy, async_lazy, lazy};
pub use locator::{AsyncLocator, Locator, async_locator, locator};
pub use provider::{AsyncProvider, Provider, async_provider, provider};
pub use scoped::{Scoped, scoped};

use crate::Error;

fn upgrade<S>(services: &Weak<S>) -> Result<Arc<S>, Error> {
    services.upgrade().ok_or_else(|| Error::refused("the container or scope behind this handle has been dropped"))
}

/// A derive would ask for `T: Clone` and `T: Debug`.
macro_rules! clone_and_debug {
    ($handle:ident $(: ?$unsized:ident)? $(, $arguments:ident)?) => {
        impl<T $(: ?$unsized)? $(, $arguments)?> Clone for $handle<T $(, $arguments)?> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<T $(: ?$unsized)? $(, $arguments)?> std::fmt::Debug for $handle<T $(, $arguments)?> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "{}<{}>", stringify!($handle), std::any::type_name::<T>())
            }
        }
    };
}
use clone_and_debug;
