//! The `run` methods of a container, from the end of `build()` until a runtime takes them.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::Error;
use crate::error::report;
use crate::future::{BoxFuture, boxed};
use crate::support::{Outcome, attempt, attempt_async};
use crate::trace::Phase;

/// One call of a `run` method, which is yet to be made.
pub struct Worker {
    /// Its service.
    pub id: &'static str,
    /// The call.
    pub work: Work,
}

/// What a worker does.
pub enum Work {
    /// For a task.
    Async(BoxFuture<'static, ()>),
    /// For a thread.
    Blocking(Box<dyn FnOnce() -> Outcome<()> + Send>),
}

impl Worker {
    /// For an async method. Its span begins with its first poll.
    pub fn task(id: &'static str, call: impl Future<Output = Outcome<()>> + Send + 'static) -> Self {
        Self { id, work: Work::Async(boxed(async move { attempt_async(Phase::Run, id, call).await })) }
    }

    /// For any other.
    pub fn thread(id: &'static str, call: impl FnOnce() -> Outcome<()> + Send + 'static) -> Self {
        Self { id, work: Work::Blocking(Box::new(move || attempt(Phase::Run, id, call))) }
    }
}

/// The workers that nobody has taken yet. It speaks up if nobody does.
#[derive(Default)]
pub struct Workers(Mutex<Option<Vec<Worker>>>);

impl Workers {
    /// At the end of `build()`. `None` stands for a service that was replaced or left out.
    pub fn offer(&self, workers: impl IntoIterator<Item = Option<Worker>>) {
        *lock(&self.0) = Some(workers.into_iter().flatten().collect());
    }

    /// For the one who runs them.
    pub fn take(&self) -> Outcome<Vec<Worker>> {
        lock(&self.0).take().ok_or_else(|| Error::refused("this container is being run already, or has been shut down"))
    }

    /// It is too late to run them.
    pub fn forgo(&self) {
        for Worker { id, .. } in self.take().unwrap_or_default() {
            report(&format!(
                "the worker `{id}` was never run; pass the container to `di_tokio::run` or `di_axum::serve`"
            ));
        }
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.forgo();
    }
}

/// Holds a worker whose method takes `&mut self` or `self`. The lock lets the container be `Sync` even if that isn't.
pub struct Exclusive<T>(Mutex<Option<T>>);

/// The service of an [`Exclusive`], which gets it back however the call ends.
pub struct Loan<T> {
    service: Option<T>,
    owner: Arc<Exclusive<T>>,
}

impl<T> Exclusive<T> {
    /// Keeps the service.
    pub fn new(service: T) -> Self {
        Self(Mutex::new(Some(service)))
    }

    /// For a method that takes `self`.
    pub fn take(&self) -> Outcome<T> {
        lock(&self.0).take().ok_or_else(|| Error::refused("its `run` method is still at work"))
    }

    /// For a method that borrows it.
    pub fn lend(self: Arc<Self>) -> Outcome<Loan<T>> {
        Ok(Loan { service: Some(self.take()?), owner: self })
    }
}

impl<T> Deref for Loan<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.service.as_ref().expect("it is there until the drop")
    }
}

impl<T> DerefMut for Loan<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.service.as_mut().expect("it is there until the drop")
    }
}

impl<T> Drop for Loan<T> {
    fn drop(&mut self) {
        *lock(&self.owner.0) = self.service.take();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
