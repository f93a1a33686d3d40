use std::sync::{Arc, Weak};

use super::{AsyncProvider, clone_and_debug, upgrade};
use crate::Error;
use crate::future::{BoxFuture, at_once, boxed};
use crate::support::after_cleanup;

/// Lets a long-lived service run jobs with a scoped one. Each job gets a fresh scope, which is shut down after it.
///
/// ```
/// use std::sync::Arc;
///
/// let batches = di_core::Scoped::new(|| Ok(Arc::new(vec![1, 2, 3])));
/// assert_eq!(batches.run(|batch| batch.len())?, 3);
/// # Ok::<(), di_core::Error>(())
/// ```
pub struct Scoped<T: ?Sized>(Opener<T>);

/// Whether anything is async, and the source of a job's service and of the future that shuts its scope down.
type Opener<T> = (bool, AsyncProvider<(Arc<T>, BoxFuture<'static, ()>)>);

impl<T: ?Sized + Send + Sync + 'static> Scoped<T> {
    /// Makes one by hand. `build` runs for each job.
    pub fn new(build: impl Fn() -> Result<Arc<T>, Error> + Send + Sync + 'static) -> Self {
        let open = move || std::future::ready(build().map(|service| (service, boxed(async { Ok(()) }))));
        Self((false, AsyncProvider::new(open)))
    }
}

impl<T: ?Sized> Scoped<T> {
    /// Opens a scope, gives its service to `job`, and shuts the scope down.
    ///
    /// If `job` panics, the scope is dropped without its `shutdown` methods.
    ///
    /// # Errors
    ///
    /// The service or the scope's shutdown is async, which needs [`run_async`](Self::run_async); a `shutdown` method
    /// fails; or as for [`Lazy::get`](crate::Lazy::get).
    pub fn run<R>(&self, job: impl FnOnce(Arc<T>) -> R) -> Result<R, Error> {
        if self.0.0 {
            return Err(Error::refused("this scoped service or its shutdown is async, so use `run_async`"));
        }
        at_once(self.run_async(|service| std::future::ready(job(service))))
    }

    /// Opens a scope, awaits `job` with its service, and shuts the scope down.
    ///
    /// If `job` panics or this future is dropped, the scope is dropped without its `shutdown` methods.
    ///
    /// # Errors
    ///
    /// A `shutdown` method fails, or as for [`Lazy::get`](crate::Lazy::get).
    pub async fn run_async<F: Future>(&self, job: impl FnOnce(Arc<T>) -> F) -> Result<F::Output, Error> {
        let (service, shutdown) = self.0.1.get().await?;
        let output = job(service).await;
        shutdown.await.map(|()| output)
    }
}

clone_and_debug!(Scoped: ?Sized);

/// A scoped service from a container.
pub fn scoped<S, Scope, T>(
    services: &Weak<S>,
    is_async: bool,
    open: impl Fn(Arc<S>) -> BoxFuture<'static, Scope> + Send + Sync + 'static,
    get: fn(&Scope) -> BoxFuture<'_, Arc<T>>,
    shut_down: fn(&Scope) -> BoxFuture<'_, ()>,
) -> Scoped<T>
where
    S: Send + Sync + 'static,
    Scope: Send + Sync + 'static,
    T: ?Sized + Send + Sync + 'static,
{
    let services = Weak::clone(services);
    let jobs = AsyncProvider::new(move || {
        let opening = upgrade(&services).map(&open);
        async move {
            let scope = opening?.await?;
            let service = get(&scope).await;
            let shutdown = boxed(async move { shut_down(&scope).await });
            match service {
                Ok(service) => Ok((service, shutdown)),
                Err(error) => Err(after_cleanup(error, shutdown.await)),
            }
        }
    });
    Scoped((is_async, jobs))
}
