//! Cycles that lead through the eager services of a scope. Each holder tries its `Scoped` in its constructor.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("scope_cycles");
}

use std::sync::Arc;

use di_core::{Lazy, Scoped};

pub struct Job;

pub struct Holder {
    jobs: Scoped<Job>,
    first_try: Result<(), String>,
}

impl Holder {
    pub fn new(jobs: Scoped<Job>) -> Self {
        Self { first_try: jobs.run(drop).map_err(|error| error.to_string()), jobs }
    }
}

pub struct Audit;

impl Audit {
    pub fn new(_: Arc<Holder>) -> Self {
        Self
    }

    pub fn later(_: Lazy<Holder>) -> Self {
        Self
    }
}
