//! Keeps a cycle that passes through a handle from waiting on itself.
//!
//! Direct dependencies never form a cycle, so slots are always locked in one order. Only a handle can lead back to a
//! slot whose lock is held. It is therefore refused while its own service is being constructed, and on any thread
//! that is constructing a member of its cycle. Other threads hold no lock of the cycle, and simply wait their turn.

use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, ThreadId};

use crate::Error;
use crate::sync::{Mutex, lock};

/// The threads that are constructing a member of one cycle.
#[derive(Default)]
pub struct Cycle(Mutex<Vec<ThreadId>>);

struct Visit<'a>(&'a Cycle);

impl Cycle {
    /// Runs a member's construction.
    pub fn run<T>(&self, construct: impl FnOnce() -> T) -> T {
        lock(&self.0).push(thread::current().id());
        let _visit = Visit(self);
        construct()
    }

    /// Runs a member's async construction, on whichever threads poll it.
    pub async fn run_async<T>(&self, construct: impl Future<Output = Result<T, Error>>) -> Result<T, Error> {
        let mut construct = pin!(construct);
        poll_fn(|context| self.run(|| construct.as_mut().poll(context))).await
    }

    /// Whether a handle of `owner` may construct the unbuilt member `id` now.
    ///
    /// `eager_are_built` says that `build()` has reached the eager services that `id` needs.
    pub fn admit(&self, owner: &Watch, id: &'static str, eager_are_built: bool) -> Result<(), Error> {
        if eager_are_built && !owner.0.load(Ordering::Acquire) && !lock(&self.0).contains(&thread::current().id()) {
            return Ok(());
        }
        let message = "it is part of a cycle that is still being constructed; use the handle after construction";
        Err(Error::refused(message).within(id))
    }
}

impl Drop for Visit<'_> {
    fn drop(&mut self) {
        let mut threads = lock(&self.0.0);
        if let Some(position) = threads.iter().position(|id| *id == thread::current().id()) {
            threads.swap_remove(position);
        }
    }
}

/// Lives as long as one construction does.
pub struct Building(Watch);

/// Tells a handle whether its service is still being constructed.
#[derive(Clone)]
pub struct Watch(Arc<AtomicBool>);

impl Building {
    /// Marks the start of a construction.
    pub fn begin() -> Self {
        Self(Watch(Arc::new(AtomicBool::new(true))))
    }

    /// A view for a handle to keep.
    pub fn watch(&self) -> Watch {
        self.0.clone()
    }
}

impl Drop for Building {
    fn drop(&mut self) {
        self.0.0.store(false, Ordering::Release);
    }
}
