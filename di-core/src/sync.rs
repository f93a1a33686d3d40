//! The locks that slots are made of. Unit tests swap in loom's, which explores every interleaving.

#[cfg(not(test))]
pub use std::sync::{Mutex, MutexGuard};

#[cfg(test)]
pub use loom::sync::{Mutex, MutexGuard};

/// Locks even after a panic: what these locks guard is valid at every step, and the next caller tries again.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
