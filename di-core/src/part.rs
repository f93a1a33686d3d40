//! One element of a tuple that is split into services.

use std::sync::{Mutex, PoisonError};

use crate::Error;

const GONE: &str =
    "it was moved into a construction that then failed or was cancelled, and one part of a tuple can't be built again";

/// It waits here until its service is built. The lock lets the container be `Sync` even if the element isn't.
pub struct Part<T>(Mutex<Option<T>>);

impl<T> Part<T> {
    /// Keeps an element.
    pub fn new(element: T) -> Self {
        Self(Mutex::new(Some(element)))
    }

    /// The element, for a construction that can't fail, and so is tried again only after a panic.
    pub fn take(&self) -> T {
        self.try_take().expect("a panic has cut short the construction that took this part of a tuple")
    }

    /// The element, unless an earlier attempt has taken it.
    pub fn try_take(&self) -> Result<T, Error> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take().ok_or_else(|| Error::refused(GONE))
    }
}
