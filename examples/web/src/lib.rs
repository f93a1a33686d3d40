//! A small site with articles and a login. Its README is a tour of the wiring.

pub mod articles;
mod collector;
mod controllers;
mod health;
mod middleware;
mod resolvers;
mod security;
mod settings;

use axum::Router;
use axum::routing::get;
use di_core::Injectable;

di_core::include_container!();

/// What `main` needs to know.
#[derive(Injectable)]
#[di(public)]
pub struct Server {
    /// Where to listen.
    #[di(value = "%setting(listen)%")]
    pub address: String,
    /// What the application was built for.
    #[di(value = "%kernel.environment%")]
    pub environment: String,
}

/// The kernel's routes, and beside them a plain axum handler that no middleware wraps.
///
/// # Errors
///
/// The kernel can't be built.
pub fn router(container: &Container) -> Result<Router, di_core::Error> {
    let health = Router::new().route("/health", get(health::answer)).with_state(container.clone());
    Ok(health.merge(container.kernel()?.router().layer(container.profiler().layer())))
}
