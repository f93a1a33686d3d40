//! `select` and substitutes: what isn't needed is neither built nor asked for its variables.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("choice");
}

use std::sync::Arc;

use di_core::Injectable;

use crate::journal;

pub trait Repository: Send + Sync {
    fn kind(&self) -> &'static str;
}

pub trait Cache: Send + Sync {}

pub struct Pool;

impl Pool {
    pub fn new(url: &str) -> Self {
        journal::note(url);
        Self
    }

    pub fn open(&self) {
        journal::note("pool opened");
    }

    pub fn close(&self) {
        journal::note("pool closed");
    }
}

#[derive(Injectable)]
pub struct Postgres(#[di(service = "pool")] Arc<Pool>);

pub struct Memory;

impl Repository for Postgres {
    fn kind(&self) -> &'static str {
        "postgres"
    }
}

impl Repository for Memory {
    fn kind(&self) -> &'static str {
        "memory"
    }
}

impl Cache for Memory {}

#[derive(Injectable)]
pub struct Shop(Arc<dyn Repository>, Option<Arc<dyn Cache>>);

impl Shop {
    pub fn open(&self) {
        journal::note("shop opened");
    }
}
