//! Scopes: a transaction for each request, and a scope for each job.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("scopes");
}

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use di_core::{Injectable, Lazy, Scoped};

use crate::journal;

pub struct User(String);

pub struct Settings(u8);

#[derive(Injectable)]
#[di(public)]
pub struct Database {
    #[di(default)]
    rows: Mutex<Vec<String>>,
    settings: Arc<Settings>,
}

impl Database {
    pub fn begin(self: Arc<Self>) -> Transaction {
        Transaction { database: self, pending: Mutex::default(), is_confirmed: AtomicBool::new(false) }
    }
}

pub struct Transaction {
    database: Arc<Database>,
    pending: Mutex<Vec<String>>,
    is_confirmed: AtomicBool,
}

impl Transaction {
    /// Commits if the request confirmed its work, and otherwise rolls back.
    pub fn finish(&self) {
        if self.is_confirmed.load(Ordering::SeqCst) {
            self.database.rows.lock().unwrap().append(&mut self.pending.lock().unwrap());
        }
    }
}

/// It isn't shared, so it lives where its dependencies do.
#[derive(Injectable)]
#[di(public, shared = false)]
pub struct Orders {
    transaction: Lazy<Transaction>,
    user: Arc<User>,
}

impl Orders {
    fn place(&self, item: &str) {
        self.transaction.get().unwrap().pending.lock().unwrap().push(format!("{} for {}", item, self.user.0));
    }
}

pub struct Log;

impl Log {
    pub fn new() -> Self {
        journal::note("log opened");
        Self
    }

    pub async fn close(&self) {
        journal::note("log closed");
    }
}

/// Needs the worker that opens its scope.
#[derive(Injectable)]
#[di(scope = "job")]
pub struct Import {
    worker: Arc<Worker>,
}

#[derive(Injectable)]
#[di(scope = "batch")]
pub struct Batch;

#[derive(Injectable)]
#[di(public)]
pub struct Worker {
    imports: Scoped<Import>,
    batches: Scoped<Batch>,
}
