//! Workers of each kind, `Stop`, and how `di_tokio::run` ends.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("workers");
}

use std::cell::Cell;
use std::future::pending;
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use di_core::{Injectable, Stop};
use tokio::time::sleep;

/// What happened, on whichever thread, and how each service is to misbehave.
#[derive(Injectable)]
#[di(public, shutdown = "close")]
pub struct Log {
    #[di(value = "%env(W_QUIRKS)%")]
    quirks: Vec<String>,
    #[di(default)]
    events: Mutex<Vec<String>>,
    stop: Stop,
}

impl Log {
    fn note(&self, event: impl Into<String>) {
        self.events.lock().unwrap().push(event.into());
    }

    fn has(&self, quirk: &str) -> bool {
        self.quirks.iter().any(|it| it == quirk)
    }

    fn close(&self) {
        self.note(if self.stop.is_requested() { "log closed" } else { "log closed before the stop" });
    }

    /// What every async worker does.
    async fn work(&self, name: &str, stop: &Stop) -> Result<(), String> {
        let does = |what: &str| self.has(&format!("{name} {what}")) || self.has(&format!("all {what}"));
        sleep(Duration::from_secs(1)).await;
        assert!(!does("panics"), "out of luck");
        if does("fails") {
            return Err("no luck".to_owned());
        }
        if does("stops") {
            stop.request();
        }
        if does("hangs") {
            pending::<()>().await;
        }
        if !does("ends") {
            stop.requested().await;
        }
        self.note(format!("{name} ended"));
        Ok(())
    }
}

#[derive(Injectable)]
#[di(public, run = "work")]
pub struct Shared(Arc<Log>);

impl Shared {
    async fn work(self: Arc<Self>, stop: Stop) -> Result<(), String> {
        self.0.work("shared", &stop).await
    }
}

/// Not `Sync`.
#[derive(Injectable)]
#[di(start = "begin", run = "work", shutdown = "close")]
pub struct Lent {
    log: Arc<Log>,
    #[di(default)]
    rounds: Cell<u8>,
}

impl Lent {
    fn begin(&self) {
        self.rounds.set(1);
    }

    async fn work(&mut self, stop: &Stop) -> Result<(), String> {
        *self.rounds.get_mut() += 1;
        self.log.work("lent", stop).await
    }

    async fn close(&mut self) -> Result<(), String> {
        assert!(!self.log.has("close panics"), "out of luck");
        if self.log.has("close hangs") {
            pending::<()>().await;
        }
        self.log.note(format!("lent closed after {}", self.rounds.get()));
        Ok(())
    }
}

/// It holds the `Stop` as a field, and is used up.
#[derive(Injectable)]
#[di(run = "work")]
pub struct Taken(Arc<Log>, Stop);

impl Taken {
    async fn work(self) -> Result<(), String> {
        self.0.work("taken", &self.1).await
    }
}

#[derive(Injectable)]
#[di(run = "work", shutdown = "close")]
pub struct Blocking(Arc<Log>);

impl Blocking {
    fn work(&self, stop: Stop) {
        if self.0.has("thread waits") {
            tokio::runtime::Handle::current().block_on(stop.requested());
            self.0.note("thread ended");
        }
        #[cfg(test)]
        if self.0.has("thread notes its spans") {
            self.0.note(crate::spans::take().concat());
        }
        self.block_if("thread hangs");
    }

    fn close(&self) {
        self.block_if("close blocks");
    }

    fn block_if(&self, quirk: &str) {
        let (_sender, receiver) = mpsc::channel::<()>();
        if self.0.has(quirk) {
            _ = receiver.recv();
        }
    }
}
