use std::sync::{Arc, Weak};

use super::{clone_and_debug, upgrade};
use crate::Error;
use crate::future::{BoxFuture, boxed};

/// Makes a new instance of a service at each call, from the container's services and the caller's arguments.
///
/// `A` is the type of the service's one `assisted` field or parameter, or a tuple of them in their order.
///
/// ```
/// let greetings = di_core::Assisted::new(|(name, times): (String, usize)| Ok(name.repeat(times)));
/// assert_eq!(greetings.get(("hi".to_owned(), 2))?, "hihi");
/// # Ok::<(), di_core::Error>(())
/// ```
pub struct Assisted<T, A>(Arc<dyn Fn(A) -> Result<T, Error> + Send + Sync>);

impl<T, A> Assisted<T, A> {
    /// Makes one by hand.
    pub fn new(make: impl Fn(A) -> Result<T, Error> + Send + Sync + 'static) -> Self {
        Self(Arc::new(make))
    }

    /// A new instance.
    ///
    /// # Errors
    ///
    /// As for [`Lazy::get`](crate::Lazy::get).
    pub fn get(&self, arguments: A) -> Result<T, Error> {
        self.0(arguments)
    }
}

/// An [`Assisted`] of an async service.
pub struct AsyncAssisted<T, A>(Arc<dyn Fn(A) -> BoxFuture<'static, T> + Send + Sync>);

impl<T, A> AsyncAssisted<T, A> {
    /// Makes one by hand.
    pub fn new<F>(make: impl Fn(A) -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Result<T, Error>> + Send + 'static,
    {
        Self(Arc::new(move |arguments| boxed(make(arguments))))
    }

    /// A new instance.
    ///
    /// # Errors
    ///
    /// As for [`Lazy::get`](crate::Lazy::get).
    pub async fn get(&self, arguments: A) -> Result<T, Error> {
        self.0(arguments).await
    }
}

clone_and_debug!(Assisted, A);
clone_and_debug!(AsyncAssisted, A);

/// An assisted handle from a container.
pub fn assisted<S: Send + Sync + 'static, T, A>(
    services: &Weak<S>,
    get: impl Fn(&S, A) -> Result<T, Error> + Send + Sync + 'static,
) -> Assisted<T, A> {
    let services = Weak::clone(services);
    Assisted::new(move |arguments| get(&*upgrade(&services)?, arguments))
}

/// An async assisted handle from a container.
pub fn async_assisted<S: Send + Sync + 'static, T: 'static, A: Send + 'static>(
    services: &Weak<S>,
    get: impl Fn(&S, A) -> BoxFuture<'_, T> + Send + Sync + 'static,
) -> AsyncAssisted<T, A> {
    let shared = Arc::new((Weak::clone(services), get));
    AsyncAssisted::new(move |arguments| {
        let shared = Arc::clone(&shared);
        async move { shared.1(&*upgrade(&shared.0)?, arguments).await }
    })
}
