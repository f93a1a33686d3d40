//! Decorators: their order, their inner service, their tags, and `replace` around them.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("decorators");
}

use std::collections::BTreeMap;
use std::sync::Arc;

use di_core::Injectable;

use crate::journal;

#[cfg_attr(test, mockall::automock)]
pub trait Text: Send + Sync {
    fn text(&self) -> String;
}

pub struct Plain(String);

impl Plain {
    pub fn new(text: String) -> Self {
        Self(text)
    }
}

pub struct Shared(Arc<dyn Text>, String);

impl Shared {
    pub fn new(inner: Arc<dyn Text>, mark: String) -> Self {
        journal::note(&mark);
        Self(inner, mark)
    }
}

#[derive(Injectable)]
#[di(decorates = "dyn Text")]
pub struct Middle(Arc<dyn Text>);

pub struct Boxed(Box<dyn Text>);

impl Boxed {
    pub fn new(inner: Box<dyn Text>) -> Self {
        Self(inner)
    }
}

#[derive(Injectable)]
pub struct Generic<T: Text>(T);

impl Text for Plain {
    fn text(&self) -> String {
        self.0.clone()
    }
}

impl Text for Shared {
    fn text(&self) -> String {
        format!("{}({})", self.1, self.0.text())
    }
}

impl Text for Middle {
    fn text(&self) -> String {
        format!("middle({})", self.0.text())
    }
}

impl Text for Boxed {
    fn text(&self) -> String {
        format!("boxed({})", self.0.text())
    }
}

impl<T: Text> Text for Generic<T> {
    fn text(&self) -> String {
        format!("generic({})", self.0.text())
    }
}

pub struct Reader(Arc<dyn Text>, Arc<dyn Text>, BTreeMap<String, Arc<dyn Text>>);

impl Reader {
    pub fn new(bound: Arc<dyn Text>, direct: Arc<dyn Text>, all: BTreeMap<String, Arc<dyn Text>>) -> Self {
        Self(bound, direct, all)
    }
}
