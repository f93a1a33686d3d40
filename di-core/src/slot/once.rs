//! The slot itself: a `OnceLock` whose slow path isn't generic.
//!
//! `OnceLock` has rustc compile about a dozen functions for each service, which makes a debug rebuild a fifth slower
//! (`docs/performance.md`). Safe code can't avoid those functions, since `OnceLock::set` needs them too.
//!
//! Why this is sound: through a shared reference, `value` is written only inside `once`, which runs one closure at a
//! time and none after one has returned. It is read only once `once` is complete, which orders that write before the
//! read. `set` has the slot to itself. So `value` is `Some` if `once` is complete, and never changes under a reader.
#![expect(unsafe_code)]

use std::cell::UnsafeCell;
use std::hint::unreachable_unchecked;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Once;

/// Holds at most one value. `Lock` makes other callers wait while one tries to construct it.
///
/// After a failure, a panic or a cancellation the slot is still empty, and the next caller tries again.
pub struct Slot<T, Lock = ()> {
    once: Once,
    value: UnsafeCell<Option<T>>,
    pub(super) lock: Lock,
}

// SAFETY: threads share `&T`, and one may drop the `T` that another made. These are the bounds of `OnceLock`.
unsafe impl<T: Send + Sync, Lock: Sync> Sync for Slot<T, Lock> {}

impl<T: RefUnwindSafe + UnwindSafe, Lock: RefUnwindSafe> RefUnwindSafe for Slot<T, Lock> {}

impl<T> Slot<T> {
    /// Unlike `default()`, this is no function for rustc to compile.
    #[expect(clippy::declare_interior_mutable_const, reason = "each use is meant to be a new slot")]
    pub const EMPTY: Self = Self { once: Once::new(), value: UnsafeCell::new(None), lock: () };
}

impl<T, Lock: Default> Default for Slot<T, Lock> {
    #[inline]
    fn default() -> Self {
        Self { once: Once::new(), value: UnsafeCell::new(None), lock: Lock::default() }
    }
}

impl<T, Lock> Slot<T, Lock> {
    /// The value, if it is built.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        // SAFETY: see above. `once` is complete.
        self.once.is_completed().then(|| unsafe { (*self.value.get()).as_ref().unwrap_unchecked() })
    }

    /// The value, constructed now if need be.
    #[inline]
    pub fn get_or_init(&self, construct: impl Fn() -> T) -> &T {
        if !self.once.is_completed() {
            complete(&self.once, &move || {
                let value = construct();
                // SAFETY: see above. This is inside `once`. What it overwrites is `None`, which needs no drop.
                unsafe { self.value.get().write(Some(value)) }
            });
        }
        // SAFETY: see above. `once` was complete, or `complete` has returned.
        unsafe {
            match &*self.value.get() {
                Some(value) => value,
                None => unreachable_unchecked(),
            }
        }
    }

    /// Puts a substitute in place.
    pub fn set(&mut self, value: T) {
        // The old value is dropped last, since that may panic.
        let _old = self.value.get_mut().replace(value);
        complete(&self.once, &|| {});
    }
}

/// It returns only when `once` is complete. A panic in `fill` leaves it to the next caller.
#[cold]
#[inline(never)]
fn complete(once: &Once, fill: &dyn Fn()) {
    once.call_once_force(|_| fill());
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;
    use std::sync::atomic::Ordering::Relaxed;
    use std::sync::{Arc, Barrier};

    use super::Slot;

    #[test]
    fn racing_threads_share_one_value_after_a_panic() {
        for _ in 0..20 {
            let (slot, tries, together) = (Slot::EMPTY, AtomicUsize::new(0), Barrier::new(4));
            let construct = || match tries.fetch_add(1, Relaxed) {
                0 => std::panic::resume_unwind(Box::new(())),
                number => number.to_string(),
            };
            let race = || (together.wait(), slot.get_or_init(construct)).1;
            let seen: Vec<_> = std::thread::scope(|threads| {
                [(); 4].map(|()| threads.spawn(race)).into_iter().filter_map(|thread| thread.join().ok()).collect()
            });
            assert_eq!((seen, tries.into_inner()), (vec![slot.get().unwrap(); 3], 2));
        }
    }

    #[test]
    fn each_value_is_dropped_once() {
        let (value, mut slot) = (Arc::new(()), Slot::EMPTY);
        assert!(slot.get().is_none());
        slot.set(value.clone());
        slot.set(value.clone());
        assert_eq!(Arc::strong_count(slot.get_or_init(|| panic!("it has a value"))), 2);
        drop(slot);
        assert_eq!(Arc::strong_count(&value), 1);
    }
}
