use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::Mutex;

use di_core::factory;

#[factory(split)]
fn jobs() -> (Sender<u8>, Receiver<u8>) {
    channel()
}

pub struct Worker(Mutex<Receiver<u8>>);

impl Worker {
    pub fn new(jobs: Receiver<u8>) -> Self {
        Self(Mutex::new(jobs))
    }
}
