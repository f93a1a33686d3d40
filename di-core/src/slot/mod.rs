//! Where a shared service is kept once it is built.

mod early;
mod gate;
#[cfg(test)]
mod model;
mod once;

use std::cell::Cell;
use std::pin::Pin;
use std::task::{Context, Poll};

pub use early::Early;
pub(crate) use gate::{Gate, Pass};
pub use once::Slot;

use crate::Error;
use crate::future::BoxFuture;
use crate::sync::{Mutex, lock};

/// A slot whose construction can fail.
pub type TrySlot<T> = Slot<T, Mutex<()>>;

/// A slot whose construction is async.
pub type AsyncSlot<T> = Slot<T, Gate>;

impl<T, Lock> Slot<T, Lock> {
    /// The value of a slot that was filled earlier: by `build()`, or by a step that has been awaited.
    #[inline]
    pub fn built(&self) -> &T {
        self.get().expect("a service is built before its users")
    }

    fn fill(&self, value: T) -> &T {
        let value = Cell::new(Some(value));
        self.get_or_init(|| value.take().expect("a slot is filled once"))
    }
}

impl<T> TrySlot<T> {
    /// The value, constructed now if need be.
    #[inline]
    pub fn get_or_try_init(&self, construct: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
        match self.get() {
            Some(value) => Ok(value),
            None => self.try_init(construct),
        }
    }

    #[cold]
    fn try_init(&self, construct: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
        let _alone = lock(&self.lock);
        match self.get() {
            Some(value) => Ok(value),
            None => construct().map(|value| self.fill(value)),
        }
    }
}

impl<T: Send + Sync> AsyncSlot<T> {
    /// The value, constructed when the result is awaited if need be.
    #[inline]
    pub fn get_or_try_init<'a>(&'a self, construct: impl FnOnce() -> BoxFuture<'a, T> + Send + 'a) -> Lookup<'a, T> {
        self.get().map_or_else(|| Lookup::Cold(self.try_init(construct)), Lookup::Warm)
    }

    #[cold]
    fn try_init<'a>(&'a self, construct: impl FnOnce() -> BoxFuture<'a, T> + Send + 'a) -> BoxFuture<'a, &'a T> {
        Box::pin(async move {
            let _alone = self.lock.enter().await;
            match self.get() {
                Some(value) => Ok(value),
                None => construct().await.map(|value| self.fill(value)),
            }
        })
    }
}

/// The future of an [`AsyncSlot`]. It has a name because rustc can't prove opaque futures `Send` in a cycle.
pub enum Lookup<'a, T> {
    /// The value was there.
    Warm(&'a T),
    /// It has to be constructed or waited for.
    Cold(BoxFuture<'a, &'a T>),
}

impl<'a, T> Future for Lookup<'a, T> {
    type Output = Result<&'a T, Error>;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        match self.get_mut() {
            Self::Warm(value) => Poll::Ready(Ok(*value)),
            Self::Cold(construction) => construction.as_mut().poll(context),
        }
    }
}
