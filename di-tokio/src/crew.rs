//! The workers that have been started, and how they ended.

use std::collections::BTreeMap;
use std::future::{pending, poll_fn};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::task::Poll;

use di_core::__private::{Phase, Work, Worker, blame, panicked};
use di_core::{Error, Stop};
use tokio::task::JoinSet;

use crate::{BoxFuture, threads};

/// A worker that is no service. It is polled in place, so it ends as soon as the process is dropped.
pub type Server = Box<dyn FnOnce(Stages) -> BoxFuture<()> + Send>;

/// What a server is told.
#[derive(Clone, Debug)]
pub struct Stages {
    /// It is to take no more work, and finish what it has.
    pub stop: Stop,
    /// The grace period is over.
    pub cut: Stop,
}

pub struct Crew {
    tasks: JoinSet<(usize, Result<(), Error>)>,
    /// The ids of those that are at work, by their positions.
    working: BTreeMap<usize, &'static str>,
    server: Option<BoxFuture<()>>,
    errors: Vec<Error>,
}

impl Crew {
    pub fn start(workers: Vec<Worker>, server: Option<BoxFuture<()>>) -> Self {
        let mut crew = Self { tasks: JoinSet::new(), working: BTreeMap::new(), server, errors: Vec::new() };
        for (position, worker) in workers.into_iter().enumerate() {
            crew.working.insert(position, worker.id);
            crew.tasks.spawn(async move { (position, work(worker).await) });
        }
        crew
    }

    /// With nobody at work from the start, it never ends.
    pub async fn until_failure_or_end(&mut self) {
        if self.is_idle() {
            return pending().await;
        }
        while !self.is_idle() && self.errors.is_empty() {
            self.next().await;
        }
    }

    pub async fn until_end(&mut self) {
        while !self.is_idle() {
            self.next().await;
        }
    }

    /// The ids of those that are at work.
    pub fn at_work(&self) -> Vec<&'static str> {
        self.working.values().copied().collect()
    }

    pub fn drop_the_rest(&mut self, reason: &str) {
        self.tasks.abort_all();
        for id in std::mem::take(&mut self.working).into_values() {
            self.errors.push(blame(Error::new(reason), Phase::Run, id));
        }
    }

    /// Returns the errors, in the order in which they came.
    pub fn dismiss(self) -> Vec<Error> {
        self.errors
    }

    fn is_idle(&self) -> bool {
        self.tasks.is_empty() && self.server.is_none()
    }

    /// Waits for one to end.
    async fn next(&mut self) {
        let Self { tasks, server, .. } = self;
        tokio::select! {
            () = poll_fn(|context| server.as_mut().map_or(Poll::Pending, |it| it.as_mut().poll(context))) => {
                self.server = None;
            }
            Some(ended) = tasks.join_next() => {
                // One that was dropped has its error already.
                let Ok((position, outcome)) = ended else { return };
                self.working.remove(&position);
                self.errors.extend(outcome.err());
            }
        }
    }
}

async fn work(Worker { id, work }: Worker) -> Result<(), Error> {
    let outcome = match work {
        Work::Blocking(call) => threads::run(id, call).await.map_err(|error| blame(error, Phase::Run, id))?,
        Work::Async(mut call) => {
            poll_fn(|context| match catch_unwind(AssertUnwindSafe(|| call.as_mut().poll(context))) {
                Ok(poll) => poll.map(Ok),
                Err(payload) => Poll::Ready(Err(payload)),
            })
            .await
        }
    };
    outcome.unwrap_or_else(|payload| Err(panicked(id, &*payload)))
}
