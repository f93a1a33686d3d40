use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use anyhow::Result;

use crate::{Metrics, Repository};

#[derive(Default, di_core::Injectable)]
pub struct Counters(#[di(default)] Mutex<BTreeMap<&'static str, u64>>);

impl Metrics for Counters {
    fn count(&self, event: &'static str) {
        *self.0.lock().unwrap().entry(event).or_default() += 1;
    }

    fn report(&self) -> String {
        format!("counted: {:?}", self.0.lock().unwrap())
    }
}

/// Counts the queries of any repository.
#[derive(di_core::Injectable)]
#[di(decorates = "impl Repository")]
pub struct Measured<R: Repository, M: Metrics> {
    pub inner: R,
    pub metrics: Arc<M>,
}

impl<R: Repository, M: Metrics> Repository for Measured<R, M> {
    async fn save(&self, title: &str, at: i64) -> Result<()> {
        self.metrics.count("queries");
        self.inner.save(title, at).await
    }

    async fn titles(&self) -> Result<Vec<String>> {
        self.metrics.count("queries");
        self.inner.titles().await
    }
}
