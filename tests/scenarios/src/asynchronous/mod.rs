//! Async constructors, factories and calls; `eager` and `start`.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("asynchronous");
}

use std::sync::Arc;
use std::time::Duration;

use di_core::{AsyncLazy, AsyncLocator, AsyncProvider, Injectable, Lazy};

use crate::journal;

#[derive(Debug)]
pub struct Task(String);

/// Without Tokio, it yields once.
async fn pause(millis: u64) {
    if tokio::runtime::Handle::try_current().is_ok() {
        return tokio::time::sleep(Duration::from_millis(millis)).await;
    }
    let mut has_yielded = false;
    std::future::poll_fn(|context| {
        context.waker().wake_by_ref();
        if std::mem::replace(&mut has_yielded, true) { ().into() } else { std::task::Poll::Pending }
    })
    .await;
}

impl Task {
    pub async fn new(
        name: &str,
        millis: u64,
        needs: Vec<Arc<Task>>,
        fails: Option<String>,
    ) -> Result<Self, Box<dyn std::error::Error>> {
        pause(millis).await;
        if fails.as_deref() == Some(name) { Err("refused".into()) } else { Ok(Self::at_once(name, needs)) }
    }

    pub fn at_once(name: &str, _needs: Vec<Arc<Task>>) -> Self {
        journal::note(name);
        Self(name.to_owned())
    }

    pub fn spawn(&self, name: String, millis: u64) -> impl Future<Output = Task> + Send + use<> {
        async move {
            pause(millis).await;
            Self::at_once(&name, Vec::new())
        }
    }

    pub async fn warm_up(&mut self) {
        pause(5).await;
        self.0.push_str(", warm");
    }

    pub async fn flaky() -> Result<Self, String> {
        journal::note("attempt");
        pause(10).await;
        if journal::count("attempt") == 1 { Err("first".to_owned()) } else { Ok(Self("flaky".to_owned())) }
    }

    pub async fn run(self: Arc<Self>) -> std::io::Result<()> {
        journal::note(format!("started {}", self.0));
        Ok(())
    }
}

/// Uses its handle in `build()`, where what is behind it needs an eager async service.
pub struct Watcher;

impl Watcher {
    pub fn new(plain: Lazy<Task>) -> Result<Self, di_core::Error> {
        plain.get().map(|_| Self)
    }
}

#[derive(Injectable)]
pub struct Handles(AsyncLazy<Task>, AsyncProvider<Task>, AsyncLocator<Task>);
