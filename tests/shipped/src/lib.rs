//! One application for each bundle, with its tests beside it. `kernel` has the example bundles' untyped interfaces.

#![allow(missing_docs, reason = "nothing here is an interface")]

pub mod console;
pub mod events;
pub mod kernel;
pub mod profiler;

use std::sync::Mutex;

/// What has happened in one container, in order.
#[derive(Default)]
pub struct Log(Mutex<Vec<String>>);

impl Log {
    pub fn add(&self, entry: impl Into<String>) {
        self.0.lock().unwrap().push(entry.into());
    }

    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}
