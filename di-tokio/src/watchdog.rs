//! Keeps a process that catches signals from outliving them, when the runtime itself is stuck.
//!
//! An async worker that blocks can hold the runtime's only thread, and tokio waits for each `spawn_blocking` when `main`
//! ends. A caught signal would then do nothing at all, so a thread with a runtime of its own listens too.

use std::sync::mpsc;
use std::time::Duration;
use std::{io, process, thread};

use di_core::Stop;
use tokio::sync::oneshot;
use tokio::time::{sleep, timeout};

use crate::signals::Signals;

/// More than the waits that are left after a second signal, or that a grace period of zero still has.
const MARGIN: Duration = Duration::from_secs(5);
/// A `main` that can end has ended by then.
const TIME_TO_END: Duration = Duration::from_secs(1);

/// Dropping it ends the watch.
pub struct Watchdog(oneshot::Sender<Vec<&'static str>>);

impl Watchdog {
    pub fn start(stop: Stop, grace_period: Duration) -> io::Result<Self> {
        let (ended, end) = oneshot::channel();
        let (ready, is_ready) = mpsc::channel();
        thread::Builder::new().name("di-tokio signals".to_owned()).spawn(move || {
            let mut signals = Signals::default();
            let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
            match runtime.and_then(|runtime| runtime.block_on(async { signals.catch() }).map(|()| runtime)) {
                Ok(runtime) => {
                    _ = ready.send(Ok(()));
                    runtime.block_on(watch(signals, stop, grace_period, end));
                }
                Err(problem) => _ = ready.send(Err(problem)),
            }
        })?;
        is_ready.recv().map_err(io::Error::other)?.map(|()| Self(ended))
    }

    /// The process has run. These workers overstayed, and may have left work that `main` must wait for.
    pub fn dismiss(self, overstayed: Vec<&'static str>) {
        _ = self.0.send(overstayed);
    }
}

async fn watch(mut signals: Signals, stop: Stop, grace_period: Duration, end: oneshot::Receiver<Vec<&'static str>>) {
    let overstayed = tokio::select! {
        biased;
        overstayed = end => overstayed.unwrap_or_default(),
        () = past_all_waits(&mut signals, &stop, grace_period) => {
            eprintln!(
                "di-tokio: exiting without a shutdown, since async code blocks the runtime; \
                 a worker that blocks needs a `run` method that isn't `async`"
            );
            process::exit(1)
        }
    };
    if overstayed.is_empty() {
        return;
    }
    let names = overstayed.join("`, `");
    // The signal that began the stop may still be waiting here.
    while timeout(TIME_TO_END, signals.next()).await.is_ok() {}
    eprintln!(
        "di-tokio: `{names}` overstayed, and the process goes on; tokio waits for code that blocks, \
         such as a `spawn_blocking`. The next signal ends it"
    );
    signals.next().await;
    process::exit(1)
}

/// Ends when a runtime that wasn't blocked would have finished the shutdown.
async fn past_all_waits(signals: &mut Signals, stop: &Stop, grace_period: Duration) {
    signals.next().await;
    stop.request();
    // The workers, the scopes of dropped requests, and the container.
    tokio::select! {
        () = sleep(grace_period.saturating_mul(3)) => {}
        () = signals.repeated() => {}
    }
    sleep(MARGIN).await;
}
