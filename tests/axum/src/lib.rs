//! Services of every kind that a handler can ask for.

#![allow(missing_docs, clippy::missing_errors_doc)]

#[cfg(test)]
mod tests;

use std::sync::Arc;

use tokio::sync::watch;

di_core::include_container!();

/// What has happened. Tests and services wait for its entries, and so need no clock.
#[derive(Default)]
pub struct Journal {
    entries: watch::Sender<Vec<&'static str>>,
}

impl Journal {
    pub fn note(&self, entry: &'static str) {
        self.entries.send_modify(|entries| entries.push(entry));
    }

    pub fn entries(&self) -> Vec<&'static str> {
        self.entries.borrow().clone()
    }

    pub async fn wait_for(&self, entry: &str) {
        self.entries.subscribe().wait_for(|entries| entries.contains(&entry)).await.unwrap();
    }

    pub fn close(&self) {
        self.note("container closed");
    }
}

pub trait Greeter: Send + Sync {
    fn greet(&self) -> String;
}

pub trait Farewell: Send + Sync {}

pub struct Word(pub String);

impl Word {
    pub fn new(text: String) -> Self {
        Self(text)
    }
}

impl Greeter for Word {
    fn greet(&self) -> String {
        self.0.clone()
    }
}

impl Farewell for Word {}

pub struct Remote;

impl Remote {
    pub async fn new(journal: Arc<Journal>) -> Self {
        tokio::task::yield_now().await;
        journal.note("connected");
        Self
    }
}

pub struct Broken;

impl Broken {
    pub fn new() -> Result<Self, String> {
        Err("the secret is wrong".to_owned())
    }
}

pub struct Ticket;

/// The request's path.
pub struct Target(pub String);

pub struct Transaction {
    pub target: Arc<Target>,
    journal: Arc<Journal>,
}

impl Transaction {
    pub fn new(target: Arc<Target>, journal: Arc<Journal>) -> Self {
        journal.note("begun");
        Self { target, journal }
    }

    pub async fn finish(&self) -> Result<(), String> {
        match self.target.0.as_str() {
            "/conflict" => return Err("a conflict".to_owned()),
            "/slow-finish" => {
                self.journal.note("finishing");
                self.journal.wait_for("may finish").await;
            }
            _ => tokio::task::yield_now().await,
        }
        self.journal.note("finished");
        Ok(())
    }
}

pub struct Lease(Arc<Journal>);

impl Lease {
    pub fn new(journal: Arc<Journal>) -> Self {
        Self(journal)
    }

    pub async fn renew(&self) {
        self.0.note("renewing");
        self.0.wait_for("may renew").await;
    }

    pub fn release(&self) {
        self.0.note("released");
    }
}
