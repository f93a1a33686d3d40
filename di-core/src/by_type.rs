//! What lets code that is generic over containers, such as `di-axum`, find services by type, manage scopes and
//! run workers.

use std::sync::Arc;

use crate::future::Eventually;
use crate::shutdown::Hooks;
use crate::worker::Worker;
use crate::{Error, Stop};

/// Implemented for a container and for each of its scopes.
pub trait Realm: Clone + Send + Sync + 'static {
    /// Its `shutdown()`.
    fn shut_down(&self) -> Eventually<'_, ()>;
}

/// Implemented for a container, and not for its scopes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a container that `di-axum` or `di-tokio` can use",
    note = "the package with `include_container!()` must have that crate in its `[dependencies]`",
    note = "`build()` returns a `Result`: add `?`"
)]
pub trait Root: Realm {
    /// Its `Stop`, if anything takes that.
    fn own_stop(&self) -> Option<&Arc<Stop>> {
        None
    }

    /// Its workers, which can be taken once.
    fn take_workers(&self) -> Result<Vec<Worker>, Error> {
        Ok(Vec::new())
    }

    /// What its `shutdown()` does, if anything.
    fn hooks(&self) -> Option<&(dyn Hooks + Sync)> {
        None
    }
}

/// Implemented for the builder of each scope.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the builder of a scope",
    note = "return `container.request_scope()`, without calling `build()`"
)]
pub trait ScopeInit {
    /// What it builds.
    type Scope: Realm;

    /// Its `build()`.
    fn open(self) -> Eventually<'static, Self::Scope>;
}

/// Implemented for a container, for each type that stands for one public service of it or of its scopes.
#[diagnostic::on_unimplemented(
    message = "`{T}` is not a public service of this container",
    note = "make it public: `#[di(public)]`, or `public: true` on its definition or on its trait's alias",
    note = "if several public services have this type, choose one with a public alias whose id is the type"
)]
pub trait Provides<T: ?Sized> {
    /// The container, or the scope that the service lives in.
    type Owner: Realm;
    /// `Arc<T>`, or an `Option` of it if a `select` may leave the service out.
    type Output: Into<Option<Arc<T>>>;

    /// The container itself, unless the service is scoped.
    fn as_owner(&self) -> Option<&Self::Owner>;

    /// The service's accessor.
    fn provide(owner: &Self::Owner) -> Eventually<'_, Self::Output>;
}
