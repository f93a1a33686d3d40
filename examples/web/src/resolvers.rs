//! The values that controllers can ask for, beside the kernel's `String` and `IpAddr`.

use std::sync::Arc;

use axum::http::StatusCode;
use di_core::{Injectable, Lazy};
use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;
use web_kernel::{Argument, Clock, HttpError, Resolved, ValueResolver, async_trait};

use crate::articles::{Article, Repository};
use crate::security::User;

#[derive(Injectable)]
#[di(tag("value_resolver", priority = 120))]
pub struct CurrentUser;

#[async_trait]
impl ValueResolver for CurrentUser {
    async fn resolve(&self, argument: &Argument<'_>) -> Result<Resolved, HttpError> {
        let user = argument.request.extensions.get::<User>().filter(|_| argument.is::<User>());
        Ok(user.map(|user| Box::new(user.clone()) as _))
    }
}

#[derive(Injectable)]
#[di(tag("value_resolver", priority = 110))]
pub struct ArticleById {
    articles: Lazy<dyn Repository>,
}

#[async_trait]
impl ValueResolver for ArticleById {
    async fn resolve(&self, argument: &Argument<'_>) -> Result<Resolved, HttpError> {
        let Some(text) = argument.text.filter(|_| argument.is::<Article>()) else { return Ok(None) };
        let not_found = || HttpError::new(StatusCode::NOT_FOUND, format!("There is no article {text}."));
        let id = text.parse().map_err(|_| not_found())?;
        Ok(Some(Box::new(self.articles.get()?.find(id).await?.ok_or_else(not_found)?)))
    }
}

/// A date where the path has none. Its priority lets `DateFromPath` try first.
#[derive(Injectable)]
#[di(tag("value_resolver", priority = -50))]
pub struct Today {
    clock: Arc<dyn Clock>,
}

#[async_trait]
impl ValueResolver for Today {
    async fn resolve(&self, argument: &Argument<'_>) -> Result<Resolved, HttpError> {
        if !argument.is::<Date>() {
            return Ok(None);
        }
        Ok(Some(Box::new(Offset::UTC.to_datetime(Timestamp::try_from(self.clock.now())?).date())))
    }
}

#[derive(Injectable)]
#[di(tag("value_resolver", priority = 100))]
pub struct DateFromPath;

#[async_trait]
impl ValueResolver for DateFromPath {
    async fn resolve(&self, argument: &Argument<'_>) -> Result<Resolved, HttpError> {
        let Some(text) = argument.text.filter(|_| argument.is::<Date>()) else { return Ok(None) };
        let invalid = |_| HttpError::new(StatusCode::NOT_FOUND, format!("{text} is not a date such as 2025-02-14."));
        Ok(Some(Box::new(text.parse::<Date>().map_err(invalid)?)))
    }
}
