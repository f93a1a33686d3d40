use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use axum::extract::{FromRequestParts, OptionalFromRequestParts};
use axum::http::request::Parts;
use di_core::__private::{Provides, Root};

use crate::{ServiceFailure, settle};

/// Extracts the public service of type `T`, which may be a trait object.
///
/// ```
/// use di_axum::Inject;
///
/// trait Greeter: Send + Sync {
///     fn greet(&self) -> String;
/// }
///
/// async fn hello(greeter: Inject<dyn Greeter>) -> String {
///     greeter.greet()
/// }
/// ```
///
/// The router's state must be the container, or [have one](AsContainer). A scoped service also needs a
/// [`ScopeLayer`](crate::ScopeLayer). One that a `select` may leave out is an `Option<Inject<T>>`.
pub struct Inject<T: ?Sized>(pub Arc<T>);

/// A router's state that has a container. Each container is one; implement it for a state of your own.
#[diagnostic::on_unimplemented(
    message = "the router's state, `{Self}`, has no container",
    note = "call `.with_state(container)` on the router, or implement `AsContainer` for your own state"
)]
pub trait AsContainer: Send + Sync {
    /// The generated `Container`.
    type Container: Root;

    /// Where [`Inject`] looks for services.
    fn as_container(&self) -> &Self::Container;
}

#[diagnostic::do_not_recommend]
impl<C: Root> AsContainer for C {
    type Container = Self;

    fn as_container(&self) -> &Self {
        self
    }
}

async fn provide<T: ?Sized, C: Provides<T>>(container: &C, request: &Parts) -> Result<C::Output, ServiceFailure> {
    let owner = container.as_owner().or_else(|| request.extensions.get());
    let owner = owner.ok_or_else(ServiceFailure::no_scope::<T, C::Owner>)?;
    Ok(settle(C::provide(owner)).await?)
}

impl<T, S> FromRequestParts<S> for Inject<T>
where
    T: ?Sized + Send + Sync,
    S: AsContainer<Container: Provides<T, Output = Arc<T>>>,
{
    type Rejection = ServiceFailure;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, ServiceFailure> {
        provide(state.as_container(), request).await.map(Self)
    }
}

impl<T, S> OptionalFromRequestParts<S> for Inject<T>
where
    T: ?Sized + Send + Sync,
    S: AsContainer<Container: Provides<T, Output: Send>>,
{
    type Rejection = ServiceFailure;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Option<Self>, ServiceFailure> {
        Ok(provide(state.as_container(), request).await?.into().map(Self))
    }
}

impl<T: ?Sized> Deref for Inject<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: ?Sized> Clone for Inject<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T: ?Sized + fmt::Debug> fmt::Debug for Inject<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
