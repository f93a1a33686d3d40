use std::time::Duration;

use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use axum::response::{IntoResponse, Response};

/// Ends a request early. `?` turns any other error into a 500, and logs it.
///
/// Its response is plain text, and has the error as an extension for a middleware to make a page of.
#[derive(Clone, Debug)]
pub struct HttpError {
    status: StatusCode,
    message: String,
    retry_after: Option<Duration>,
}

impl HttpError {
    /// An error whose message the client sees.
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), retry_after: None }
    }

    /// A 500, whose reason only the log gets.
    pub fn internal(reason: impl std::fmt::Display) -> Self {
        tracing::error!("{reason}");
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "Something went wrong on the server.")
    }

    /// Adds a `Retry-After` header.
    #[must_use]
    pub fn retry_after(self, wait: Duration) -> Self {
        Self { retry_after: Some(wait), ..self }
    }

    /// What the client is told.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl<E: std::error::Error> From<E> for HttpError {
    fn from(error: E) -> Self {
        Self::internal(error)
    }
}

impl IntoResponse for HttpError {
    fn into_response(self) -> Response {
        // Rounded up, so that a client which waits this long is not refused again.
        let seconds = |wait: Duration| wait.as_nanos().div_ceil(1_000_000_000).to_string();
        let retry_after = self.retry_after.map(|wait| [(RETRY_AFTER, seconds(wait))]);
        (self.status, retry_after, axum::Extension(self.clone()), self.message).into_response()
    }
}
