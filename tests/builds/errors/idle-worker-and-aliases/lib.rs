use std::sync::mpsc::{Receiver, Sender, channel};

use di_core::*;

#[factory(split)]
fn jobs() -> (Sender<u8>, Receiver<u8>) {
    channel()
}

#[derive(Injectable)]
pub struct Worker(Receiver<u8>);

pub mod ports {
    pub trait Queue {}
}

#[derive(Injectable)]
pub struct Api(Sender<u8>);
impl ports::Queue for Api {}

#[derive(Injectable)]
#[di(public)]
pub struct Shop<Q: ports::Queue>(std::sync::Arc<Q>);
