//! `/health`, which asks every service that implements [`Health`].

use std::sync::Arc;

use di_axum::Inject;
use di_core::Injectable;
use web_kernel::{HttpError, async_trait};

use crate::articles::Repository;

/// Implementing it is all that a service does to be asked.
#[async_trait]
pub trait Health: Send + Sync {
    async fn check(&self) -> Result<(), HttpError>;
}

#[derive(Injectable)]
#[di(public)]
pub struct HealthChecks(Vec<Arc<dyn Health>>);

pub async fn answer(Inject(checks): Inject<HealthChecks>) -> Result<&'static str, HttpError> {
    for service in &checks.0 {
        service.check().await?;
    }
    Ok("ok")
}

/// Whichever repository is in use can list its articles.
#[derive(Injectable)]
pub struct ArticlesHealth(Arc<dyn Repository>);

#[async_trait]
impl Health for ArticlesHealth {
    async fn check(&self) -> Result<(), HttpError> {
        self.0.published_until(jiff::civil::Date::MIN).await?;
        Ok(())
    }
}
