//! Middleware that attributes tag. `config/security.xml` has two more.

use askama::Template;
use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::header::{CONTENT_LENGTH, CONTENT_SECURITY_POLICY, CONTENT_TYPE, X_CONTENT_TYPE_OPTIONS};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use di_core::Injectable;
use web_kernel::{HttpError, Middleware, async_trait};

use crate::controllers::page;
use crate::security::User;

#[derive(Injectable)]
#[di(tag("middleware", priority = 200))]
pub struct SecurityHeaders;

#[async_trait]
impl Middleware for SecurityHeaders {
    async fn handle(&self, request: Request, next: Next) -> Response {
        let policy = "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'";
        let headers = [(CONTENT_SECURITY_POLICY, policy), (X_CONTENT_TYPE_OPTIONS, "nosniff")];
        (headers, next.run(request).await).into_response()
    }
}

/// Makes a page of each `HttpError`. Its priority puts it outside the middleware that may refuse a request.
#[derive(Injectable)]
#[di(tag("middleware", priority = 100))]
pub struct ErrorPages;

#[derive(Template)]
#[template(path = "error.html")]
struct ErrorView {
    user: Option<User>,
    status: StatusCode,
    error: HttpError,
}

#[async_trait]
impl Middleware for ErrorPages {
    async fn handle(&self, request: Request, next: Next) -> Response {
        let (mut head, body) = next.run(request).await.into_parts();
        let Some(error) = head.extensions.remove() else { return Response::from_parts(head, body) };
        head.headers.remove(CONTENT_TYPE);
        head.headers.remove(CONTENT_LENGTH);
        let view = ErrorView { user: head.extensions.get().cloned(), status: head.status, error };
        (head, page(&view)).into_response()
    }
}
