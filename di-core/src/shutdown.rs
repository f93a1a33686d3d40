//! Runs the `shutdown` methods once each, in order, past failures.

use std::future::poll_fn;
use std::task::{Poll, ready};

use crate::Error;
use crate::future::BoxFuture;
use crate::slot::Gate;
use crate::sync::{Mutex, lock};

type Step<S, R> = fn(&S) -> R;

#[derive(Default)]
struct Progress {
    next: usize,
    failures: Vec<Error>,
}

impl Progress {
    /// A step counts as taken when it begins, so that one that panics isn't repeated.
    fn advance<'a, T>(&mut self, steps: &'a [T]) -> Option<&'a T> {
        let step = steps.get(self.next)?;
        self.next += 1;
        Some(step)
    }
}

/// How far a shutdown without async methods has come.
#[derive(Default)]
pub struct Shutdown(Mutex<Progress>);

impl Shutdown {
    /// Runs the steps that haven't run.
    pub fn run<S>(&self, services: &S, steps: &[Step<S, Result<(), Error>>]) -> Result<(), Error> {
        let mut progress = lock(&self.0);
        while let Some(step) = progress.advance(steps) {
            progress.failures.extend(step(services).err());
        }
        Error::gather(progress.failures.drain(..))
    }
}

/// How far an async shutdown has come. It keeps the running method, so that a cancelled call can be resumed.
#[derive(Default)]
pub struct AsyncShutdown {
    gate: Gate,
    state: Mutex<(Progress, Option<BoxFuture<'static, ()>>)>,
}

impl AsyncShutdown {
    /// Runs the steps that haven't finished. A step is `None` if it has nothing to do.
    pub async fn run<S>(&self, services: &S, steps: &[Step<S, Option<BoxFuture<'static, ()>>>]) -> Result<(), Error> {
        let _alone = self.gate.enter().await;
        poll_fn(|context| {
            let (progress, running) = &mut *lock(&self.state);
            loop {
                // Taken out while it is polled, so that a panic drops it.
                if let Some(mut method) = running.take() {
                    let poll = method.as_mut().poll(context);
                    *running = poll.is_pending().then_some(method);
                    progress.failures.extend(ready!(poll).err());
                }
                match progress.advance(steps) {
                    Some(step) => *running = step(services),
                    None => return Poll::Ready(Error::gather(progress.failures.drain(..))),
                }
            }
        })
        .await
    }
}
