use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use di_core::{Injectable, factory};

#[factory]
fn jobs() -> (Sender<u8>, Receiver<u8>) {
    channel()
}

pub struct Cache;

#[factory(when = "prod")]
fn cache() -> Cache {
    Cache
}

pub trait Clock: Send + Sync {}

#[factory]
fn clock() -> impl Clock {}

#[derive(Injectable)]
#[di(public)]
pub struct Api(Sender<u8>, Arc<Cache>);

#[derive(Injectable)]
#[di(public)]
pub struct Timer<C: Clock>(Arc<C>);
