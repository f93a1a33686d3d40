//! Constructors, factories and calls.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("construction");
}

use std::sync::Arc;

use crate::journal;

#[derive(Debug, Default, PartialEq)]
pub struct Both(u8);

impl Both {
    pub fn new() -> Self {
        journal::note("new");
        Self(1)
    }

    pub fn other() -> Both {
        Self(2)
    }

    pub fn builder() -> Builder {
        Builder(0)
    }

    pub fn touch(self: &Arc<Self>) {
        journal::note("touched");
    }
}

impl From<u8> for Both {
    fn from(number: u8) -> Self {
        Self(number)
    }
}

pub struct Defaulted(u8);

impl Default for Defaulted {
    fn default() -> Self {
        Self(3)
    }
}

pub struct Unit;

pub fn make(number: u8) -> Both {
    Both(number)
}

pub fn make_shared() -> Arc<Both> {
    Arc::new(Both(9))
}

pub trait Make: Send + Sync {
    fn make(&self, number: u8) -> Both;
}

pub struct Maker;

impl Make for Maker {
    fn make(&self, number: u8) -> Both {
        Both(number * 10)
    }
}

pub fn make_boxed() -> Box<dyn Make> {
    Box::new(Maker)
}

pub fn make_opaque() -> impl Make {
    Maker
}

pub struct Pair<A, B = A>(A, B);

impl<A, B> Pair<A, B> {
    pub fn new(first: A, second: B) -> Self {
        Self(first, second)
    }
}

pub fn zero<T: Default>() -> Pair<T> {
    Pair(T::default(), T::default())
}

#[derive(Default)]
pub struct Settings(Vec<String>);

impl Settings {
    pub fn push(&mut self, text: &str) {
        self.0.push(text.to_owned());
    }

    pub fn with(mut self, text: &str) -> Self {
        self.push(text);
        self
    }

    pub fn note(&self) -> usize {
        journal::note(format!("{} so far", self.0.len()));
        self.0.len()
    }

    pub fn chained(&mut self, text: &str) -> &mut Self {
        self.push(text);
        self
    }

    pub fn attach(&mut self, defaulted: &Defaulted) {
        self.0.push(format!("autowired {}", defaulted.0));
    }
}

pub trait Describe {
    fn describe(&self) {
        journal::note("provided method");
    }
}

impl Describe for Settings {}

#[derive(Default)]
pub struct Builder(u8);

impl Builder {
    pub fn size(self, size: u8) -> Self {
        Self(size)
    }

    pub fn build(self) -> Both {
        Both(self.0)
    }
}
