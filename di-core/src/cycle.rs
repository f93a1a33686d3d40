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
use crate::support::Outcome;
use crate::sync::{Mutex, lock};

/// The members of one cycle that are being constructed, each with its thread.
#[derive(Default)]
pub struct Cycle(Mutex<Vec<(ThreadId, usize)>>);

struct Visit<'a>(&'a Cycle);

impl Cycle {
    /// Runs a member's construction.
    pub fn run<T>(&self, member: usize, construct: impl FnOnce() -> T) -> T {
        lock(&self.0).push((thread::current().id(), member));
        let _visit = Visit(self);
        construct()
    }

    /// Runs a member's async construction, on whichever threads poll it.
    pub async fn run_async<T>(&self, member: usize, construct: impl Future<Output = Outcome<T>>) -> Outcome<T> {
        let mut construct = pin!(construct);
        poll_fn(|context| self.run(member, || construct.as_mut().poll(context))).await
    }

    /// Whether a handle of `owner` may construct the unbuilt member `id` now.
    ///
    /// `eager_are_built` says that `build()` has reached the eager services that `id` needs.
    pub fn admit(&self, owner: &Watch, id: &'static str, eager_are_built: bool) -> Outcome<()> {
        admit_if(eager_are_built && !owner.is_building() && !self.is_at(|_| true), id)
    }

    /// Whether a `Scoped` may open its scope now, whose eager service `id` needs these members.
    ///
    /// `owner` is given if the handle's own service is among them.
    pub fn admit_scope(
        &self,
        owner: Option<&Watch>,
        id: &'static str,
        needed: &[usize],
        eager_are_built: bool,
    ) -> Outcome<()> {
        let is_in_use = owner.is_some_and(Watch::is_building) || self.is_at(|member| needed.contains(&member));
        admit_if(eager_are_built && !is_in_use, id)
    }

    /// Whether this thread is constructing such a member.
    fn is_at(&self, is_meant: impl Fn(usize) -> bool) -> bool {
        let own = thread::current().id();
        lock(&self.0).iter().any(|&(thread, member)| thread == own && is_meant(member))
    }
}

fn admit_if(is_safe: bool, id: &'static str) -> Outcome<()> {
    let message = "it is part of a cycle that is still being constructed; use the handle after construction";
    if is_safe { Ok(()) } else { Err(Error::refused(message).within(id)) }
}

impl Drop for Visit<'_> {
    fn drop(&mut self) {
        let mut visits = lock(&self.0.0);
        // The visits of one thread nest.
        if let Some(position) = visits.iter().rposition(|(thread, _)| *thread == thread::current().id()) {
            visits.remove(position);
        }
    }
}

/// Lives as long as one construction does.
pub struct Building(Watch);

/// Tells a handle whether its service is still being constructed.
#[derive(Clone)]
pub struct Watch(Arc<AtomicBool>);

impl Watch {
    fn is_building(&self) -> bool {
        self.0.load(Ordering::Acquire)
    }
}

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
