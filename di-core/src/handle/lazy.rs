use std::sync::{Arc, Weak};

use super::{AsyncProvider, Provider, async_provider, clone_and_debug, provider};
use crate::Error;
use crate::future::{BoxFuture, boxed};
use crate::slot::{AsyncSlot, TrySlot};

/// A shared service that is built on first use. It is also how a cycle is broken.
///
/// A unit test makes one from an `Arc`, or with [`Lazy::new`]:
///
/// ```
/// use std::sync::Arc;
///
/// let greeting = di_core::Lazy::from(Arc::new("hello"));
/// assert_eq!(*greeting.get()?, "hello");
/// # Ok::<(), di_core::Error>(())
/// ```
pub struct Lazy<T: ?Sized>(Provider<Arc<T>>);

impl<T: ?Sized + Send + Sync + 'static> Lazy<T> {
    /// Makes one by hand. `build` runs on first use, and again only after a failure.
    pub fn new(build: impl Fn() -> Result<Arc<T>, Error> + Send + Sync + 'static) -> Self {
        let slot = TrySlot::default();
        Self(Provider::new(move || slot.get_or_try_init(&build).cloned()))
    }
}

impl<T: ?Sized> Lazy<T> {
    /// The service, built now if need be.
    ///
    /// # Errors
    ///
    /// Its construction fails, a variable that it needs is missing or malformed, the container has been dropped, or
    /// it is an unbuilt member of a cycle that is being constructed.
    pub fn get(&self) -> Result<Arc<T>, Error> {
        self.0.get()
    }
}

impl<T: ?Sized + Send + Sync + 'static> From<Arc<T>> for Lazy<T> {
    fn from(service: Arc<T>) -> Self {
        Self(Provider::new(move || Ok(Arc::clone(&service))))
    }
}

/// A [`Lazy`] async service.
pub struct AsyncLazy<T: ?Sized>(AsyncProvider<Arc<T>>);

impl<T: ?Sized + Send + Sync + 'static> AsyncLazy<T> {
    /// Makes one by hand. `build` runs on first use, and again only after a failure or a cancellation.
    pub fn new<F>(build: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<Arc<T>, Error>> + Send + 'static,
    {
        let shared = Arc::new((AsyncSlot::default(), build));
        Self(AsyncProvider::new(move || {
            let shared = Arc::clone(&shared);
            async move { shared.0.get_or_try_init(|| boxed(shared.1())).await.cloned() }
        }))
    }
}

impl<T: ?Sized> AsyncLazy<T> {
    /// The service, built now if need be.
    ///
    /// # Errors
    ///
    /// As for [`Lazy::get`].
    pub async fn get(&self) -> Result<Arc<T>, Error> {
        self.0.get().await
    }
}

impl<T: ?Sized + Send + Sync + 'static> From<Arc<T>> for AsyncLazy<T> {
    fn from(service: Arc<T>) -> Self {
        Self(AsyncProvider::new(move || std::future::ready(Ok(Arc::clone(&service)))))
    }
}

clone_and_debug!(Lazy: ?Sized);
clone_and_debug!(AsyncLazy: ?Sized);

/// A lazy service from a container.
pub fn lazy<S: Send + Sync + 'static, T: ?Sized>(
    services: &Weak<S>,
    get: impl Fn(&S) -> Result<Arc<T>, Error> + Send + Sync + 'static,
) -> Lazy<T> {
    Lazy(provider(services, get))
}

/// A lazy async service from a container.
pub fn async_lazy<S: Send + Sync + 'static, T: ?Sized + 'static>(
    services: &Weak<S>,
    get: impl Fn(&S) -> BoxFuture<'_, Arc<T>> + Send + Sync + 'static,
) -> AsyncLazy<T> {
    AsyncLazy(async_provider(services, get))
}
