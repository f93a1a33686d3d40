use std::sync::Arc;

use axum::Extension;
use axum::extract::Request;
use axum::http::StatusCode;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use web_kernel::{HttpError, Middleware, async_trait};

use super::Sessions;

/// Refuses a form that a browser sends on behalf of another site.
pub struct SameOrigin;

#[async_trait]
impl Middleware for SameOrigin {
    async fn handle(&self, request: Request, next: Next) -> Response {
        let is_foreign = request.headers().get("sec-fetch-site").is_some_and(|it| it != "same-origin" && it != "none");
        if is_foreign && !request.method().is_safe() {
            return HttpError::new(StatusCode::FORBIDDEN, "This form came from another site.").into_response();
        }
        next.run(request).await
    }
}

/// Puts the session's user on the request for resolvers, and on the response for outer middleware.
pub struct Authentication {
    sessions: Arc<Sessions>,
}

impl Authentication {
    pub fn new(sessions: Arc<Sessions>) -> Self {
        Self { sessions }
    }
}

#[async_trait]
impl Middleware for Authentication {
    async fn handle(&self, mut request: Request, next: Next) -> Response {
        let Some(user) = self.sessions.user(request.headers()) else { return next.run(request).await };
        request.extensions_mut().insert(user.clone());
        (Extension(user), next.run(request).await).into_response()
    }
}
