//! The values that controllers can ask for, beside the kernel's `String` and `IpAddr`.

use std::sync::Arc;

use axum::http::StatusCode;
use axum::http::request::Parts;
use di_core::Injectable;
use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;
use web_kernel::{Clock, HttpError, PathResolver, Resolver, async_trait};

use crate::articles::{Article, Repository};
use crate::security::User;

#[derive(Injectable)]
pub struct CurrentUser;

#[async_trait]
impl Resolver<Option<User>> for CurrentUser {
    async fn resolve(&self, request: &Parts) -> Result<Option<User>, HttpError> {
        Ok(request.extensions.get().cloned())
    }
}

#[derive(Injectable)]
pub struct ArticleById {
    articles: Arc<dyn Repository>,
}

#[async_trait]
impl PathResolver<Article> for ArticleById {
    async fn resolve(&self, text: &str) -> Result<Article, HttpError> {
        let not_found = || HttpError::new(StatusCode::NOT_FOUND, format!("There is no article {text}."));
        let id = text.parse().map_err(|_| not_found())?;
        self.articles.find(id).await?.ok_or_else(not_found)
    }
}

/// A date from the path, or today's where the path has none.
#[derive(Injectable)]
pub struct Dates {
    clock: Arc<dyn Clock>,
}

#[async_trait]
impl PathResolver<Date> for Dates {
    async fn resolve(&self, text: &str) -> Result<Date, HttpError> {
        text.parse()
            .map_err(|_| HttpError::new(StatusCode::NOT_FOUND, format!("{text} is not a date such as 2025-02-14.")))
    }
}

#[async_trait]
impl Resolver<Date> for Dates {
    async fn resolve(&self, _: &Parts) -> Result<Date, HttpError> {
        Ok(Offset::UTC.to_datetime(Timestamp::try_from(self.clock.now())?).date())
    }
}
