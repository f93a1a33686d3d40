//! `#[derive(Injectable)]`, `resource:` and `_instanceof`.

mod skipped;
#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("attributes");
}

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex};

use di_core::Injectable;

pub trait Step: Send + Sync {
    fn name(&self) -> &'static str;
}

#[derive(Injectable)]
#[di(tag("step", priority = 10, key = "one"), tag("step", key = "uno"))]
pub struct First;

#[derive(Injectable)]
#[di(tag("step", priority = 5, key = "from_attribute"))]
pub struct Second;

#[derive(Injectable)]
pub struct Third;

impl Step for First {
    fn name(&self) -> &'static str {
        "first"
    }
}

impl Step for Second {
    fn name(&self) -> &'static str {
        "second"
    }
}

impl Step for Third {
    fn name(&self) -> &'static str {
        "third"
    }
}

pub trait Clock: Send + Sync {
    fn now(&self) -> u8;
}

#[derive(Injectable)]
#[di(provides = dyn Clock, id = "clock.test", when = "test")]
pub struct TestClock(#[di(value = "7")] u8);

#[derive(Injectable)]
#[di(provides = dyn Clock, public, when = "prod")]
pub struct SystemClock;

pub struct Frozen;

impl Clock for TestClock {
    fn now(&self) -> u8 {
        self.0
    }
}

impl Clock for SystemClock {
    fn now(&self) -> u8 {
        1
    }
}

impl Clock for Frozen {
    fn now(&self) -> u8 {
        0
    }
}

pub trait Unimplemented: Send + Sync {}

#[derive(Injectable)]
#[di(public)]
pub struct Pipeline {
    #[di(default = 3)]
    retries: u8,
    #[di(tagged = "step")]
    list: Vec<Arc<dyn Step>>,
    #[di(tagged = "step", index_by = "key")]
    by_key: BTreeMap<String, Arc<dyn Step>>,
    #[di(tagged = "nobody")]
    empty: HashMap<String, Arc<dyn Step>>,
    clock: Arc<dyn Clock>,
    backup: Arc<dyn Clock>,
    #[di(service = "clock.test")]
    by_id: Arc<TestClock>,
    #[di(service = "?absent")]
    absent: Option<Arc<TestClock>>,
    nobody: Option<Arc<dyn Unimplemented>>,
    #[di(value = "%shop.name% in %kernel.environment%, 100%%")]
    r#where: String,
    #[di(value = "from the attribute")]
    label: String,
    #[di(default = label())]
    computed: &'static str,
    #[cfg(feature = "off")]
    missing: Arc<Missing>,
}

fn label() -> &'static str {
    "from a function"
}

mod private {
    #[derive(Default)]
    struct State(u8);

    /// A field that the container never fills may have a type that it can't see.
    #[derive(di_core::Injectable)]
    #[di(public, shared = false)]
    pub struct Counter {
        #[di(default)]
        state: super::Mutex<State>,
    }
}

/// Nothing uses it, so it is no fault that it can't be wired.
#[derive(Injectable)]
pub struct Unused {
    text: String,
}
