//! Shutdown and drop: in order, once, past failures and cancellations. Also the spans of the `tracing` feature.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("shutdown");
}

use std::sync::Arc;

use di_core::Lazy;

use crate::journal;

/// It keeps none of its dependencies, so that the order of drops is the container's alone.
pub struct Part(String, Vec<String>);

impl Part {
    pub fn new(name: String, _: Vec<Arc<Part>>, _later: Vec<Lazy<Part>>, fails: Option<Vec<String>>) -> Self {
        Self(name, fails.unwrap_or_default())
    }

    fn attempt(&self, action: &str) -> Result<(), &'static str> {
        let event = format!("{action} {}", self.0);
        journal::note(&event);
        if self.1.contains(&event) { Err("refused") } else { Ok(()) }
    }

    pub fn start(&self) -> Result<(), &'static str> {
        self.attempt("start")
    }

    pub fn close(&self) -> Result<(), &'static str> {
        self.attempt("close")
    }

    pub async fn drain(&self) -> Result<(), &'static str> {
        self.attempt("drain")?;
        tokio::time::sleep(std::time::Duration::from_secs(5)).await;
        self.attempt("close")
    }
}

impl Drop for Part {
    fn drop(&mut self) {
        journal::note(format!("drop {}", self.0));
    }
}
