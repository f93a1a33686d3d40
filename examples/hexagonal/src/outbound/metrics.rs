use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use anyhow::Result;

use crate::{Metrics, Repository};

#[derive(Default)]
pub struct Counters(Mutex<BTreeMap<&'static str, u64>>);

impl Metrics for Counters {
    fn count(&self, event: &'static str) {
        *self.0.lock().unwrap().entry(event).or_default() += 1;
    }

    fn report(&self) -> String {
        format!("counted: {:?}", self.0.lock().unwrap())
    }
}

/// Counts the queries of any repository.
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
