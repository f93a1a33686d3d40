use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};

use di_core::{Assisted, Injectable, factory};

pub trait Repository: Send + Sync {}
pub trait Metrics: Send + Sync {}
pub trait Health: Send + Sync {}
pub trait Plugin: Send + Sync {}

#[derive(Injectable)]
#[di(provides = impl Repository)]
pub struct Sqlite(Sender<u8>);
impl Repository for Sqlite {}
impl Health for Sqlite {}

#[derive(Injectable)]
pub struct Counters;
impl Metrics for Counters {}

#[derive(Injectable)]
pub struct Table<T>(#[di(default)] Option<T>);

#[derive(Injectable)]
pub struct Idle<T>(#[di(default)] Option<T>);

#[derive(Injectable)]
pub struct Report(#[di(assisted)] String);

#[derive(Injectable)]
#[di(public)]
pub struct Blog<R: Repository, M: Metrics, const PAGE: usize = 20> {
    repository: Arc<R>,
    metrics: M,
    titles: Arc<Table<String>>,
    checks: Vec<Arc<dyn Health>>,
    plugins: Vec<Arc<dyn Plugin>>,
    #[di(tagged = "filter")]
    filters: Vec<Arc<dyn Plugin>>,
    reports: Assisted<Report, String>,
}

#[factory(split)]
fn jobs() -> (Sender<u8>, Receiver<u8>) {
    channel()
}

pub struct Worker(Mutex<Receiver<u8>>);

#[factory(public)]
fn worker(jobs: Receiver<u8>) -> Worker {
    Worker(Mutex::new(jobs))
}

di_core::include_container!();
