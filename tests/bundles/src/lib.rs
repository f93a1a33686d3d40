//! An application whose `Name` and `Store` have the same paths as its bundles' own.

#![cfg_attr(not(test), allow(dead_code))]

#[cfg(test)]
mod tests;

use std::sync::Arc;

use di_core::Injectable;
use trail::log::{Clock, Sink, Topic};

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!();
}

mod xml {
    di_core::include_container!("xml");
}

struct Name(String);

impl Name {
    fn new(name: String) -> Self {
        Self(name)
    }
}

#[derive(Injectable)]
struct Store(Arc<Name>);

impl Sink for Store {
    fn write(&self, line: &str) -> String {
        format!("{} printed {line}", self.0.0)
    }
}

#[derive(Injectable)]
struct FixedClock;

impl Clock for FixedClock {
    fn kind(&self) -> &'static str {
        "fixed"
    }
}

#[derive(Injectable)]
#[di(public)]
struct Page {
    clock: Arc<dyn Clock>,
    log: Arc<Topic<Store>>,
    #[di(value = "%env(shout:GREETING)%")]
    greeting: String,
    #[di(value = "%env(pair:PAIR)%")]
    pair: (String, u8),
}

fn pair(text: &str) -> Result<(&str, &str), &'static str> {
    text.split_once('=').ok_or("it has no `=`")
}
