//! What a shutdown must know of constructions: those under way, and those that were cut short.

use std::future::poll_fn;
use std::ops::{Deref, DerefMut};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::task::Poll;

use super::state::Construction;
use super::{Hooks, run_in_drop};
use crate::Error;
use crate::error::report;
use crate::future::{BoxFuture, Eventually};
use crate::slot::Lookup;
use crate::support::{Outcome, blame};
use crate::sync::{ThreadId, current_thread, lock};
use crate::trace::Phase;

/// Lives from before a construction begins until after its slot is filled.
pub struct Opening<'a, S: Hooks> {
    hooks: &'a S,
    ticket: u64,
}

impl<'a, S: Hooks> Opening<'a, S> {
    /// For a construction on this thread.
    #[cold]
    pub fn begin(hooks: &'a S, step: usize) -> Self {
        Self::new(hooks, step, Some(current_thread()))
    }

    fn new(hooks: &'a S, step: usize, thread: Option<ThreadId>) -> Self {
        let mut state = lock(&hooks.progress().state);
        state.last_ticket += 1;
        let ticket = state.last_ticket;
        state.constructions.push(Construction { ticket, step, is_async: thread.is_none(), thread });
        Self { hooks, ticket }
    }

    fn set_thread(&self, thread: Option<ThreadId>) {
        let mut state = lock(&self.hooks.progress().state);
        state.constructions.iter_mut().filter(|it| it.ticket == self.ticket).for_each(|it| it.thread = thread);
    }
}

impl<S: Hooks> Drop for Opening<'_, S> {
    fn drop(&mut self) {
        let shutdown = self.hooks.progress();
        let mut state = lock(&shutdown.state);
        let position = state.constructions.iter().position(|it| it.ticket == self.ticket);
        let was_async = position.is_some_and(|position| state.constructions.swap_remove(position).is_async);
        let goes_on = was_async && state.is_handed_over;
        shutdown.wake_all(state);
        if goes_on {
            run_in_drop(self.hooks);
        }
    }
}

/// The async twin of [`Opening::begin`].
#[inline]
pub fn opening_async<'a, S: Hooks + Sync, T: Sync>(hooks: &'a S, step: usize, lookup: Lookup<'a, T>) -> Lookup<'a, T> {
    match lookup {
        Lookup::Cold(construction) => Lookup::Cold(watch(hooks, step, construction)),
        warm => warm,
    }
}

#[cold]
fn watch<'a, S: Hooks + Sync, T: 'a>(hooks: &'a S, step: usize, construction: BoxFuture<'a, T>) -> BoxFuture<'a, T> {
    Box::pin(async move {
        let opening = Opening::new(hooks, step, None);
        // Declared last, to be dropped first.
        let mut construction = construction;
        poll_fn(|context| {
            opening.set_thread(Some(current_thread()));
            let poll = construction.as_mut().poll(context);
            opening.set_thread(None);
            poll
        })
        .await
    })
}

/// A service between its constructor and the end of its `calls`. If it gets no further, it is still shut down.
pub struct Unfinished<'a, S: Hooks, T> {
    hooks: &'a S,
    step: usize,
    service: Option<T>,
    close: fn(T) -> Eventually<'static, ()>,
}

impl<'a, S: Hooks, T> Unfinished<'a, S, T> {
    /// Takes what the constructor has made.
    pub fn new(hooks: &'a S, step: usize, service: T, close: fn(T) -> Eventually<'static, ()>) -> Self {
        Self { hooks, step, service: Some(service), close }
    }

    /// Gives it back, complete.
    pub fn finish(mut this: Self) -> T {
        this.service.take().expect("it is there until the end")
    }
}

impl<S: Hooks, T> Deref for Unfinished<'_, S, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.service.as_ref().expect("it is there until the end")
    }
}

impl<S: Hooks, T> DerefMut for Unfinished<'_, S, T> {
    fn deref_mut(&mut self) -> &mut T {
        self.service.as_mut().expect("it is there until the end")
    }
}

impl<S: Hooks, T> Drop for Unfinished<'_, S, T> {
    fn drop(&mut self) {
        let Some(service) = self.service.take() else { return };
        // Nothing uses it, so a plain method runs at once.
        let failure = match catch_unwind(AssertUnwindSafe(|| (self.close)(service))) {
            Ok(Eventually::Later(method)) => {
                return lock(&self.hooks.progress().state).unfinished.push((self.step, method));
            }
            Ok(Eventually::Now(outcome)) => outcome.err(),
            Err(payload) => Some(blame(Error::panicked(&*payload), Phase::Shutdown, self.hooks.ids()[self.step])),
        };
        failure.iter().for_each(|error| report(&error.to_string()));
    }
}

/// Before a further try, shuts down what the earlier ones have left.
pub async fn close_unfinished(hooks: &impl Hooks, step: usize) {
    let state = &hooks.progress().state;
    // Between polls a method stays in the list, so that it outlives a cancellation.
    poll_fn(|context| {
        loop {
            let mut locked = lock(state);
            let Some(position) = locked.unfinished.iter().position(|(own, _)| *own == step) else {
                return Poll::Ready(());
            };
            let (_, mut method) = locked.unfinished.remove(position);
            drop(locked);
            let Poll::Ready(outcome) = method.as_mut().poll(context) else {
                lock(state).unfinished.push((step, method));
                return Poll::Pending;
            };
            outcome.err().iter().for_each(|error| report(&error.to_string()));
        }
    })
    .await;
}

/// Lives as long as a `build()`. If that panics or is dropped, it runs the methods that aren't async.
pub struct Starting<'a, S: Hooks>(pub &'a S);

impl<S: Hooks> Starting<'_, S> {
    /// The `build()` has succeeded.
    pub fn finish(self) {
        std::mem::forget(self);
    }
}

impl<S: Hooks> Drop for Starting<'_, S> {
    fn drop(&mut self) {
        self.0.announce();
        run_in_drop(self.0);
    }
}

/// Like [`Starting`], for the part of `build()` that has the services to itself.
pub fn early<S: Hooks>(services: &mut S, build: fn(&mut S) -> Outcome<()>) -> Outcome<()> {
    catch_unwind(AssertUnwindSafe(|| build(services))).unwrap_or_else(|payload| {
        drop(Starting(services));
        std::panic::resume_unwind(payload)
    })
}
