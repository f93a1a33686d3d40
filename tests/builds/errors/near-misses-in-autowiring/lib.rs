use std::sync::Arc;

use di_core::{Injectable, Lazy};

#[derive(Injectable)]
#[di(when = "prod")]
pub struct Metrics;

#[derive(Injectable)]
#[di(tag("filter", alias = "a"))]
pub struct Filter;

#[derive(Injectable)]
#[di(public)]
pub struct Page {
    metrics: Arc<Metrics>,
    container: Container,
    filter: Lazy<Arc<Filter>>,
    #[di(tagged = "filters")]
    filters: Vec<Arc<Filter>>,
    #[di(tagged = "filter", index_by = "alais")]
    by_alias: std::collections::BTreeMap<String, Arc<Filter>>,
}

mod globs {
    use sqlx::pool::*;
    use sqlx::sqlite::*;

    #[derive(di_core::Injectable)]
    #[di(public)]
    pub struct Store(SqlitePool);
}
