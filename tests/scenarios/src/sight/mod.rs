//! What macros and `cfg` keep from a plain reading of the source, and types that are not the crate's own.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("sight");
}

use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll};

use di_core::Injectable;

pub trait Check: Send + Sync {
    fn name(&self) -> &'static str;
}

macro_rules! checks {
    ($($(#[$attribute:meta])* $name:ident),*) => {$(
        $(#[$attribute])*
        #[derive(Injectable)]
        #[di(tag("check"))]
        pub struct $name;

        $(#[$attribute])*
        impl Check for $name {
            fn name(&self) -> &'static str {
                stringify!($name)
            }
        }
    )*};
}

checks!(
    Always,
    #[cfg(feature = "off")]
    Never,
    #[cfg(not(test))]
    InProduction,
    #[cfg(test)]
    InTests
);

pub trait Clock: Send + Sync {
    fn hour(&self) -> u8;
}

#[derive(Injectable)]
#[di(provides = dyn Clock)]
pub struct Real;

impl Clock for Real {
    fn hour(&self) -> u8 {
        1
    }
}

#[cfg(test)]
#[derive(Injectable)]
#[di(provides = dyn Clock)]
pub struct Stopped;

#[cfg(test)]
impl Clock for Stopped {
    fn hour(&self) -> u8 {
        12
    }
}

/// serde's derive has the same name.
pub trait Serialize: Send + Sync {}

#[derive(Injectable)]
pub struct Json;

impl Serialize for Json {}

#[derive(Injectable, serde::Serialize)]
pub struct Status;

pub const SIZE: usize = 4;

pub struct Ring<const N: usize>;

#[derive(Injectable)]
#[di(public)]
pub struct Gate {
    #[di(tagged = "check")]
    checks: Vec<Arc<dyn Check>>,
    clock: Arc<dyn Clock>,
    format: Arc<dyn Serialize>,
    ring: Option<Arc<Ring<SIZE>>>,
    #[cfg(feature = "off")]
    missing: Arc<Never>,
}

macro_rules! constructor {
    ($value:expr) => {
        pub fn new() -> Self {
            Self($value)
        }
    };
}

#[derive(Default)]
pub struct Counter(u8);

impl Counter {
    constructor!(7);
}

pub struct Buffer(u8);

impl Buffer {
    pub fn new(#[cfg(feature = "off")] _: Arc<Counter>, size: u8) -> Self {
        Self(size)
    }
}

pub struct Label(String);

impl Label {
    pub fn new<A: AsRef<str>, B: Into<String>>(first: A, second: B) -> Self {
        Self(format!("{} {}", first.as_ref(), second.into()))
    }
}

#[derive(Default)]
pub struct Log(Arc<AtomicBool>);

impl Log {
    pub fn flush(&self) -> Flush {
        Flush(Arc::clone(&self.0))
    }
}

pub struct Flush(Arc<AtomicBool>);

impl Future for Flush {
    type Output = ();

    fn poll(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<()> {
        self.0.store(true, Ordering::SeqCst);
        Poll::Ready(())
    }
}
