//! The life of a process: its work, the grace period, and the shutdown.

use std::time::Duration;

use di_core::__private::{Root, Worker, gather, give_up, supervise};
use di_core::{Error, Stop};

use crate::crew::{Crew, Server, Stages};
use crate::signals::Signals;
use crate::threads;
use crate::watchdog::Watchdog;

/// A grace period of zero is meant for the workers, and must not skip the `shutdown` methods.
const LEAST_FOR_SHUTDOWN: Duration = Duration::from_millis(100);
const MOST_AFTER_SECOND_SIGNAL: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub struct Options {
    pub stop: Stop,
    pub grace_period: Duration,
    pub catches_signals: bool,
}

/// A thread can't be dropped, so it is at least told.
struct RequestOnDrop(Stop);

impl Drop for RequestOnDrop {
    fn drop(&mut self) {
        self.0.request();
    }
}

pub async fn run(
    container: impl Root,
    further: Vec<Worker>,
    server: Option<Server>,
    options: Options,
) -> Result<(), Error> {
    let Options { stop, grace_period, catches_signals } = options;
    let (mut workers, _on_drop) = (container.take_workers()?, RequestOnDrop(stop.clone()));
    workers.extend(further);
    let mut signals = Signals::default();
    let mut errors = Vec::new();
    let mut watchdog = None;
    if catches_signals {
        match signals.catch().and_then(|()| Watchdog::start(stop.clone(), grace_period)) {
            Ok(started) => watchdog = Some(started),
            Err(problem) => {
                errors.push(Error::new(problem));
                stop.request();
            }
        }
    }

    let stages = Stages { stop: stop.clone(), cut: Stop::new() };
    let mut crew = Crew::start(workers, server.map(|server| server(stages.clone())));
    tokio::select! {
        () = crew.until_failure_or_end() => {}
        () = stop.requested() => {}
        () = signals.next() => {}
    }
    stop.request();

    let mut waits = Waits { signals, limit: grace_period };
    let mut overstayed = Vec::new();
    if let Err(reason) = waits.finish(crew.until_end()).await {
        overstayed = crew.at_work();
        stages.cut.request();
        crew.drop_the_rest(&reason);
        waits.limit = waits.limit.max(LEAST_FOR_SHUTDOWN);
        // Whoever doesn't end even now has been named.
        _ = waits.finish(crew.until_end()).await;
    }
    errors.append(&mut crew.dismiss());

    waits.limit = waits.limit.max(LEAST_FOR_SHUTDOWN);
    errors.extend(shut_down(container, &mut waits).await.err());
    if let Some(watchdog) = watchdog {
        watchdog.dismiss(overstayed);
    }
    gather(errors)
}

async fn shut_down(container: impl Root, waits: &mut Waits) -> Result<(), Error> {
    let Some(hooks) = container.hooks() else { return Ok(()) };
    let own = container.clone();
    // A plain method may block for ever.
    let shutdown = threads::poll_elsewhere(Box::pin(async move {
        match own.hooks() {
            Some(hooks) => supervise(hooks).await,
            None => Ok(()),
        }
    }));
    waits.finish(shutdown).await.unwrap_or_else(|reason| give_up(hooks, &reason))
}

/// What bounds each wait after the stop.
struct Waits {
    signals: Signals,
    limit: Duration,
}

impl Waits {
    /// The error says of the work why it was given up.
    async fn finish<T>(&mut self, work: impl Future<Output = T>) -> Result<T, String> {
        tokio::select! {
            biased;
            done = work => Ok(done),
            () = tokio::time::sleep(self.limit) => Err(format!("it didn't end within {:?}", self.limit)),
            () = self.signals.repeated() => {
                self.limit = self.limit.min(MOST_AFTER_SECOND_SIGNAL);
                Err("it hadn't ended when a second signal came".to_owned())
            }
        }
    }
}
