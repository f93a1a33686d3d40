//! The parts of a tuple, and services that are moved into their only consumer.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("moves");
}

use std::cell::Cell;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};

use di_core::{Injectable, factory};

use crate::journal;

pub struct Job(u32);

#[factory(split)]
fn jobs() -> (Sender<Job>, Receiver<Job>) {
    journal::note("jobs");
    mpsc::channel()
}

#[derive(Injectable)]
#[di(public)]
pub struct Api(Sender<Job>);

#[derive(Injectable)]
#[di(public)]
pub struct Cron(Sender<Job>);

/// A `Receiver` is neither `Clone` nor `Sync`.
pub struct Worker(Mutex<Receiver<Job>>);

impl Worker {
    pub fn new(jobs: Receiver<Job>) -> Self {
        Self(Mutex::new(jobs))
    }
}

#[derive(Injectable)]
pub struct Counter(#[di(default)] Cell<u32>);

pub struct Meter(Mutex<Counter>);

#[factory(public)]
fn meter(counter: Counter) -> Meter {
    Meter(Mutex::new(counter))
}

pub struct Reader(String);
pub struct Writer(String);

pub fn open(path: &str) -> std::io::Result<(Reader, Writer)> {
    journal::note("open");
    Ok((Reader(format!("read {path}")), Writer(format!("write {path}"))))
}

/// Fails the first time, when it has already taken its part.
pub struct Import(Reader);

impl Import {
    pub fn new(reader: Reader) -> std::io::Result<Self> {
        journal::note("import");
        if journal::count("import") == 1 { Err(std::io::Error::other("busy")) } else { Ok(Self(reader)) }
    }
}

#[derive(Injectable)]
#[di(public)]
pub struct Export(Arc<Writer>);

/// Fails the first time too, but what it took can be built again.
pub struct Upload(Buffer);

#[derive(Injectable)]
pub struct Buffer(#[di(default)] Vec<u8>);

impl Upload {
    pub fn new(buffer: Buffer) -> std::io::Result<Self> {
        journal::note("upload");
        if journal::count("upload") == 1 { Err(std::io::Error::other("busy")) } else { Ok(Self(buffer)) }
    }
}

pub struct Left;
pub struct Right;

#[factory(split)]
fn sides() -> (Left, Right) {
    (Left, Right)
}

/// It takes a part, and then a service that fails the first time.
#[derive(Injectable)]
#[di(public)]
pub struct Backup(Left, Arc<Upload>);
