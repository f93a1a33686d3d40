//! What `Container::get` needs to find a service by an id that is only known at run time.

use std::any::{Any, type_name};
use std::cell::Cell;
use std::sync::Arc;

use crate::Error;
use crate::support::Outcome;

/// A call of `Container::get`, without its type parameter.
pub struct Request<'a> {
    id: &'a str,
    wanted: &'static str,
    /// The type of the service that has the id, once that is known.
    actual: Cell<Option<&'static str>>,
    answer: &'a mut dyn Any,
}

impl Request<'_> {
    /// Asks `lookup` for the service `id` as a `T`.
    pub fn run<T: ?Sized + 'static>(id: &str, lookup: impl FnOnce(Request<'_>) -> Outcome<()>) -> Outcome<Arc<T>> {
        let mut answer: Option<Arc<T>> = None;
        lookup(Request { id, wanted: type_name::<T>(), actual: Cell::new(None), answer: &mut answer })?;
        answer.ok_or_else(|| Error::refused(format!("the service `{id}` is absent in this configuration")))
    }

    /// Whether a `T` was asked for. Only then is the service built.
    pub fn wants<T: ?Sized + 'static>(&self) -> bool {
        self.actual.set(Some(type_name::<T>()));
        self.answer.is::<Option<Arc<T>>>()
    }

    /// Answers with the service.
    pub fn give<T: ?Sized + 'static>(self, service: Option<Arc<T>>) -> Outcome<()> {
        let Some(answer) = self.answer.downcast_mut() else { return self.refuse() };
        *answer = service;
        Ok(())
    }

    /// Answers with what an accessor gives. This is the usual case, in the least code for each service.
    pub fn share<C, T: ?Sized + 'static>(self, container: &C, accessor: fn(&C) -> &Arc<T>) -> Outcome<()> {
        if self.wants::<T>() { self.give(Some(Arc::clone(accessor(container)))) } else { self.refuse() }
    }

    /// Refuses an id that isn't public, or a type that the service doesn't have.
    pub fn refuse(self) -> Outcome<()> {
        let Self { id, wanted, actual, .. } = self;
        Err(Error::refused(match actual.get() {
            Some(actual) => format!("the service `{id}` is a `{actual}`, not a `{wanted}`"),
            None => format!("there is no public service `{id}`"),
        }))
    }
}

/// The error of `get` for an async service that isn't built.
pub fn needs_await(id: &'static str, accessor: &str) -> Error {
    Error::refused(format!("it is async, so `get` can't build it; use `{accessor}().await`")).within(id)
}

/// The error of `get` for a service that takes arguments from its caller.
pub fn needs_arguments(id: &'static str, accessor: &str) -> Error {
    Error::refused(format!("it takes arguments, so `get` can't build it; use `{accessor}(…)`")).within(id)
}

/// An async service, which `get` can only hand out once it is built.
pub fn if_built<'a, T>(service: Option<&'a T>, id: &'static str, accessor: &str) -> Outcome<&'a T> {
    service.ok_or_else(|| needs_await(id, accessor))
}
