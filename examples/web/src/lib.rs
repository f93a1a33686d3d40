//! A small site with articles and a login. Its README is a tour of the wiring.

pub mod articles;
mod collector;
mod controllers;
mod middleware;
mod resolvers;
mod security;
mod settings;

use axum::Router;
use axum::routing::get;
use di_axum::Inject;
use di_core::Injectable;
use web_kernel::HttpError;

use crate::articles::Repository;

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
    let health = Router::new().route("/health", get(health)).with_state(container.clone());
    Ok(health.merge(container.kernel()?.router()))
}

async fn health(articles: Inject<dyn Repository>) -> Result<&'static str, HttpError> {
    articles.published_until(jiff::civil::Date::MIN).await?;
    Ok("ok")
}
