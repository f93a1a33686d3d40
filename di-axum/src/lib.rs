//! A generated container as the state of an [axum] application.
//!
//! - [`Inject`] gives a handler a public service. One that the container lacks fails the build.
//! - [`ScopeLayer`] opens a scope for each request, and shuts it down however the request ends.
//! - [`serve`] runs the server and the workers until a signal, lets them finish, and then shuts the container down.
//!
//! The package that has `include_container!()` must depend on this crate. Only then does its container get the impls
//! that these need.

mod connection;
mod failure;
mod inject;
mod open_scope;
mod scope_layer;
mod serve;
mod socket;

use di_core::__private::Eventually;
pub use failure::ServiceFailure;
pub use inject::{AsContainer, Inject};
pub use scope_layer::{ScopeLayer, ScopeService};
pub use serve::{Serve, serve};

async fn settle<T>(step: Eventually<'_, T>) -> Result<T, di_core::Error> {
    match step {
        Eventually::Now(result) => result,
        Eventually::Later(future) => future.await,
    }
}
