use std::sync::Arc;

use di_core::Injectable;

pub trait Store: Send + Sync {}

pub struct Postgres(String);

impl Postgres {
    pub fn new(url: String) -> Self {
        Self(url)
    }

    pub fn close(&self) {}
}

impl Store for Postgres {}

pub struct Memory;

impl Store for Memory {}

#[derive(Injectable)]
#[di(eager)]
pub struct Catalogue {
    store: Arc<dyn Store>,
    cache: Arc<cache::Cache>,
}
