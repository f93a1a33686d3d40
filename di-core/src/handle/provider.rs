use std::sync::{Arc, Weak};

use super::{clone_and_debug, upgrade};
use crate::Error;
use crate::future::{BoxFuture, boxed};

/// Makes a new instance of a service at each call.
///
/// ```
/// let buffers = di_core::Provider::new(|| Ok(Vec::<u8>::new()));
/// assert!(buffers.get()?.is_empty());
/// # Ok::<(), di_core::Error>(())
/// ```
pub struct Provider<T>(Arc<dyn Fn() -> Result<T, Error> + Send + Sync>);

impl<T> Provider<T> {
    /// Makes one by hand.
    pub fn new(make: impl Fn() -> Result<T, Error> + Send + Sync + 'static) -> Self {
        Self(Arc::new(make))
    }

    /// A new instance.
    ///
    /// # Errors
    ///
    /// As for [`Lazy::get`](crate::Lazy::get).
    pub fn get(&self) -> Result<T, Error> {
        self.0()
    }
}

/// A [`Provider`] of an async service.
pub struct AsyncProvider<T>(Arc<dyn Fn() -> BoxFuture<'static, T> + Send + Sync>);

impl<T> AsyncProvider<T> {
    /// Makes one by hand.
    pub fn new<F>(make: impl Fn() -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<T, Error>> + Send + 'static,
    {
        Self(Arc::new(move || boxed(make())))
    }

    /// A new instance.
    ///
    /// # Errors
    ///
    /// As for [`Lazy::get`](crate::Lazy::get).
    pub async fn get(&self) -> Result<T, Error> {
        self.0().await
    }
}

clone_and_debug!(Provider);
clone_and_debug!(AsyncProvider);

/// A provider from a container.
pub fn provider<S: Send + Sync + 'static, T>(
    services: &Weak<S>,
    get: impl Fn(&S) -> Result<T, Error> + Send + Sync + 'static,
) -> Provider<T> {
    let services = Weak::clone(services);
    Provider::new(move || get(&*upgrade(&services)?))
}

/// An async provider from a container.
pub fn async_provider<S: Send + Sync + 'static, T: 'static>(
    services: &Weak<S>,
    get: impl Fn(&S) -> BoxFuture<'_, T> + Send + Sync + 'static,
) -> AsyncProvider<T> {
    let shared = Arc::new((Weak::clone(services), get));
    AsyncProvider::new(move || {
        let shared = Arc::clone(&shared);
        async move { shared.1(&*upgrade(&shared.0)?).await }
    })
}
