//! Runs the `shutdown` methods once each, in order, past failures.
//!
//! The next method is always the first whose service is open. So one that is built meanwhile gets its turn too, and one
//! that is being built is waited for.

mod building;
#[cfg(test)]
mod model;
mod state;

use std::future::poll_fn;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::task::{Context, Poll, Waker};

pub use building::{Opening, Starting, Unfinished, close_unfinished, early, opening_async};
use state::{Next, State};

use crate::Error;
use crate::error::report;
use crate::future::Eventually;
use crate::slot::{Gate, Pass};
use crate::support::{Outcome, blame};
use crate::sync::{Condvar, Mutex, MutexGuard, current_thread, lock, wait};
use crate::trace::Phase;

/// The `shutdown` methods of one realm. A step is a position in their order, which has dependents first.
pub trait Hooks {
    /// How far they have come.
    fn progress(&self) -> &Shutdown;

    /// The service of each step.
    fn ids(&self) -> &'static [&'static str];

    /// Whether the realm has built this step's service.
    fn is_open(&self, step: usize) -> bool;

    /// Calls the method of an open service. An async one does nothing until it is polled.
    fn close(&self, step: usize) -> Eventually<'static, ()>;

    /// What comes before any method.
    fn announce(&self) {}
}

/// How far a realm's shutdown has come.
#[derive(Default)]
pub struct Shutdown {
    state: Mutex<State>,
    changed: Condvar,
    /// A method wakes only who polled it last, so async callers take turns.
    gate: Gate,
}

/// Who asks for the shutdown.
#[derive(Clone, Copy, PartialEq)]
enum Caller {
    /// The program. It gets a method's panic, and the next call goes on from there.
    Program,
    /// A runtime or a drop, which sees it through and takes a panic for a failure.
    Supervisor,
}

/// The `shutdown()` of a realm with no async method.
pub fn shut_down(hooks: &impl Hooks) -> Outcome<()> {
    hooks.announce();
    run_now(hooks, Caller::Program)
}

/// The `shutdown()` of any other. The running method is kept, so that a cancelled call can be resumed.
pub async fn shut_down_async(hooks: &impl Hooks) -> Outcome<()> {
    hooks.announce();
    let Some(_alone) = hooks.progress().enter().await else { return Ok(()) };
    poll_fn(|context| poll(hooks, Caller::Program, context)).await
}

/// For a runtime, which goes on past a panic.
pub async fn supervise(hooks: &(dyn Hooks + Sync)) -> Outcome<()> {
    hooks.announce();
    let Some(_alone) = hooks.progress().enter().await else { return Ok(()) };
    poll_fn(|context| poll(hooks, Caller::Supervisor, context)).await
}

/// The faults of a shutdown whose time is up: those so far, what holds it up, and what is left open.
pub fn give_up(hooks: &dyn Hooks, reason: &str) -> Outcome<()> {
    let mut state = lock(&hooks.progress().state);
    let late = state.current.or_else(|| state.being_opened());
    let left = (0..hooks.ids().len()).filter(|&step| Some(step) != late && state.is_due(hooks, step));
    let refusal = |step: usize, reason: &str| blame(Error::refused(reason), Phase::Shutdown, hooks.ids()[step]);
    let mut faults = Vec::from_iter(late.map(|step| refusal(step, reason)));
    faults.extend(left.map(|step| refusal(step, "its turn never came")));
    Error::gather(state.failures.drain(..).chain(faults))
}

/// Runs what can run in a drop. Nobody is left to return an error to.
fn run_in_drop(hooks: &dyn Hooks) {
    if let Err(error) = run_now(hooks, Caller::Supervisor) {
        report(&error.to_string());
    }
}

fn run_now(hooks: &dyn Hooks, caller: Caller) -> Outcome<()> {
    let shutdown = hooks.progress();
    let mut state = lock(&shutdown.state);
    loop {
        state = match state.next(hooks) {
            Next::Return => return state.outcome(),
            Next::Nested => return Ok(()),
            // To block here could keep that construction from ever being polled.
            Next::AsyncConstruction => {
                state.is_handed_over = true;
                return state.outcome();
            }
            Next::OtherThread => wait(&shutdown.changed, state),
            Next::Call(step) => take_turn(hooks, state, caller, step, || match hooks.close(step) {
                Eventually::Later(_) => Eventually::Now(Err(cannot_await(hooks, step))),
                outcome => outcome,
            }),
            Next::Poll(step, method) => take_turn(hooks, state, caller, step, || {
                drop(method);
                Eventually::Now(Err(cannot_await(hooks, step)))
            }),
        }
    }
}

fn cannot_await(hooks: &dyn Hooks, step: usize) -> Error {
    let reason = "its method is async, and `build()` was dropped or has panicked; for a time limit, use `build_until`";
    blame(Error::refused(reason), Phase::Shutdown, hooks.ids()[step])
}

fn poll(hooks: &dyn Hooks, caller: Caller, context: &mut Context<'_>) -> Poll<Outcome<()>> {
    let mut state = lock(&hooks.progress().state);
    loop {
        match state.next(hooks) {
            Next::Return => return Poll::Ready(state.outcome()),
            Next::Nested => return Poll::Ready(Ok(())),
            Next::AsyncConstruction | Next::OtherThread => {
                state.notify(context.waker());
                return Poll::Pending;
            }
            Next::Call(step) => state = take_turn(hooks, state, caller, step, || hooks.close(step)),
            Next::Poll(step, mut method) => {
                state = take_turn(hooks, state, caller, step, || match method.as_mut().poll(context) {
                    Poll::Ready(outcome) => Eventually::Now(outcome),
                    Poll::Pending => Eventually::Later(method),
                });
                if state.running.is_some() {
                    return Poll::Pending;
                }
            }
        }
    }
}

/// Runs a piece of one method, with the lock released.
fn take_turn<'a>(
    hooks: &'a dyn Hooks,
    mut state: MutexGuard<'a, State>,
    caller: Caller,
    step: usize,
    piece: impl FnOnce() -> Eventually<'static, ()>,
) -> MutexGuard<'a, State> {
    let shutdown = hooks.progress();
    (state.current, state.runner) = (Some(step), Some(current_thread()));
    drop(state);
    let outcome = catch_unwind(AssertUnwindSafe(piece));

    let (mut state, mut panic) = (lock(&shutdown.state), None);
    (state.current, state.runner) = (None, None);
    match outcome {
        Ok(Eventually::Now(outcome)) => state.failures.extend(outcome.err()),
        Ok(Eventually::Later(method)) => (state.current, state.running) = (Some(step), Some(method)),
        Err(payload) if caller == Caller::Program => panic = Some(payload),
        Err(payload) => state.failures.push(blame(Error::panicked(&*payload), Phase::Shutdown, hooks.ids()[step])),
    }
    if state.has_waiters || panic.is_some() {
        shutdown.wake_all(state);
        if let Some(payload) = panic {
            resume_unwind(payload);
        }
        state = lock(&shutdown.state);
    }
    state
}

impl Shutdown {
    /// `None` for a caller that is itself inside a method.
    async fn enter(&self) -> Option<Pass<'_>> {
        let is_nested = lock(&self.state).runner.is_some_and(|runner| runner == current_thread());
        if is_nested { None } else { Some(self.gate.enter().await) }
    }

    /// Has whoever waits look again.
    fn wake_all(&self, mut state: MutexGuard<'_, State>) {
        let (had_waiters, wakers) = (std::mem::take(&mut state.has_waiters), std::mem::take(&mut state.wakers));
        drop(state);
        if had_waiters {
            self.changed.notify_all();
        }
        wakers.into_iter().for_each(Waker::wake);
    }
}
