//! What a shutdown knows, and what it does next.

use std::task::Waker;

use super::Hooks;
use crate::Error;
use crate::future::BoxFuture;
use crate::support::Outcome;
use crate::sync::{ThreadId, current_thread};

#[derive(Default)]
pub struct State {
    /// By step. One counts as taken when it begins, so that one that panics isn't repeated.
    taken: Vec<bool>,
    pub constructions: Vec<Construction>,
    pub last_ticket: u64,
    /// The async methods of instances whose construction was cut short, each with its step.
    pub unfinished: Vec<(usize, BoxFuture<'static, ()>)>,
    /// The step that has begun and not ended.
    pub current: Option<usize>,
    /// Its method, between two polls.
    pub running: Option<BoxFuture<'static, ()>>,
    /// The thread that is inside a method.
    pub runner: Option<ThreadId>,
    pub failures: Vec<Error>,
    is_over: bool,
    /// A call that couldn't wait has left the rest to the end of a construction.
    pub is_handed_over: bool,
    pub has_waiters: bool,
    pub wakers: Vec<Waker>,
}

/// One that is under way, of a service with a `shutdown` method.
pub struct Construction {
    pub ticket: u64,
    pub step: usize,
    pub is_async: bool,
    /// `None` between the polls of an async one.
    pub thread: Option<ThreadId>,
}

pub enum Next {
    Return,
    /// The caller is itself inside a method.
    Nested,
    OtherThread,
    AsyncConstruction,
    Call(usize),
    Poll(usize, BoxFuture<'static, ()>),
}

impl State {
    pub fn next(&mut self, hooks: &dyn Hooks) -> Next {
        let next = self.find_next(hooks);
        self.has_waiters |= matches!(next, Next::OtherThread | Next::AsyncConstruction);
        next
    }

    fn find_next(&mut self, hooks: &dyn Hooks) -> Next {
        if let Some(runner) = self.runner {
            return if runner == current_thread() { Next::Nested } else { Next::OtherThread };
        }
        if let Some((step, method)) = self.current.zip(self.running.take()) {
            return Next::Poll(step, method);
        }
        let steps = if self.is_over { 0 } else { hooks.ids().len() };
        for step in 0..steps {
            if let Some(position) = self.unfinished.iter().position(|(own, _)| *own == step) {
                return Next::Poll(step, self.unfinished.remove(position).1);
            }
            if self.is_due(hooks, step) {
                self.taken.resize(steps, false);
                self.taken[step] = true;
                return Next::Call(step);
            }
            if let Some(wait) = self.wait_for(step).filter(|_| !self.is_taken(step)) {
                return wait;
            }
        }
        (self.is_over, self.is_handed_over) = (true, false);
        Next::Return
    }

    /// A constructor that calls `shutdown()` can't be waited for.
    fn wait_for(&self, step: usize) -> Option<Next> {
        let mut own = self.constructions.iter().filter(|it| it.step == step);
        let is_async = own.clone().next()?.is_async;
        let is_nested = own.any(|it| it.thread == Some(current_thread()));
        (!is_nested).then_some(if is_async { Next::AsyncConstruction } else { Next::OtherThread })
    }

    fn is_taken(&self, step: usize) -> bool {
        self.taken.get(step) == Some(&true)
    }

    pub fn is_due(&self, hooks: &dyn Hooks, step: usize) -> bool {
        !self.is_over && !self.is_taken(step) && hooks.is_open(step)
    }

    pub fn being_opened(&self) -> Option<usize> {
        self.constructions.iter().map(|it| it.step).min().filter(|_| !self.is_over)
    }

    pub fn notify(&mut self, waker: &Waker) {
        if !self.wakers.iter().any(|known| known.will_wake(waker)) {
            self.wakers.push(waker.clone());
        }
    }

    pub fn outcome(&mut self) -> Outcome<()> {
        Error::gather(self.failures.drain(..))
    }
}
