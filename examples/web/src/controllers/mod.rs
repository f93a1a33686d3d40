//! Each controller is a service, and its `route` tags say what it answers.

pub mod articles;
pub mod hello;
pub mod login;
pub mod stylesheet;

use askama::Template;
use axum::response::{Html, IntoResponse, Response};
use web_kernel::HttpError;

/// Renders a template, which escapes every value.
pub fn page(view: &impl Template) -> Result<Response, HttpError> {
    Ok(Html(view.render()?).into_response())
}
