//! What is closed after a `build()` that doesn't end, and a hook that calls `shutdown()`.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("closing");
}

use std::cell::RefCell;
use std::future::pending;
use std::sync::Arc;

use di_core::{Injectable, Stop};

use crate::journal::note;

thread_local! {
    static RUNNING: RefCell<Option<container::Container>> = const { RefCell::new(None) };
}

#[derive(Injectable)]
#[di(eager, shutdown = "close")]
pub struct Socket(Stop);

impl Socket {
    fn close(&self) {
        note(if self.0.is_requested() { "socket closed" } else { "socket closed before the stop" });
    }
}

pub struct Pool;

impl Pool {
    pub fn new(_: Arc<Socket>) -> Self {
        Self
    }

    pub async fn migrate(&mut self, fault: &str) {
        assert_ne!(fault, "panic");
        if fault != "none" {
            pending::<()>().await;
        }
    }

    pub async fn close(&self) {
        if let Some(container) = RUNNING.take() {
            container.shutdown().await.unwrap();
        }
        note("pool closed");
    }
}

pub struct Sibling;

impl Sibling {
    pub async fn new(fault: &str) -> Result<Self, &'static str> {
        tokio::task::yield_now().await;
        if fault == "sibling" { Err("refused") } else { Ok(Self) }
    }
}
