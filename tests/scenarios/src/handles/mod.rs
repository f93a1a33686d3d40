//! `Lazy`, `Provider` and `Locator`, and cycles through them.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("handles");
}

use std::sync::Arc;

use di_core::{Error, Injectable, Lazy, Locator, Provider};

use crate::journal;

pub trait Run: Send + Sync {
    fn name(&self) -> &str;
}

#[derive(Debug)]
pub struct Command(String);

impl Command {
    pub fn new(name: String) -> Self {
        journal::note(&name);
        Self(name)
    }
}

impl Run for Command {
    fn name(&self) -> &str {
        &self.0
    }
}

#[derive(Injectable)]
pub struct Console {
    #[di(service = "second")]
    lazy: Lazy<dyn Run>,
    #[di(service = "buffer")]
    buffers: Provider<Command>,
    #[di(service = "buffer")]
    boxed: Provider<Box<dyn Run>>,
    #[di(tagged = "command", index_by = "key")]
    commands: Locator<dyn Run>,
    #[di(tagged = "command")]
    each: Vec<Lazy<Command>>,
    #[di(service = "?absent")]
    absent: Option<Lazy<Command>>,
}

/// Tries its handle while it is being constructed, on its own thread and on another.
pub struct Hen(Lazy<Egg>, [Option<Error>; 2]);

impl Hen {
    pub fn new(egg: Lazy<Egg>) -> Self {
        let elsewhere = std::thread::scope(|scope| scope.spawn(|| egg.get().err()).join().unwrap());
        let here = egg.get().err();
        Self(egg, [here, elsewhere])
    }
}

pub struct Egg(Arc<Hen>);

impl Egg {
    pub fn new(hen: Arc<Hen>) -> Self {
        Self(hen)
    }
}

pub struct Dispatcher(Lazy<Listener>);

impl Dispatcher {
    pub fn new(listener: Lazy<Listener>) -> Self {
        Self(listener)
    }
}

/// Reaches for itself through a service that is built already.
pub struct Listener(Option<Error>);

impl Listener {
    pub fn new(dispatcher: &Dispatcher) -> Self {
        journal::note("listener");
        std::thread::sleep(std::time::Duration::from_millis(20));
        Self(dispatcher.0.get().err())
    }
}
