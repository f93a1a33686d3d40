use std::sync::Arc;

use async_trait::async_trait;
use axum::Router;
use axum::extract::Request;
use axum::http::{Method, StatusCode};
use axum::middleware::{Next, from_fn};
use axum::response::Response;
use axum::routing::{MethodFilter, on};
use di_core::{AsyncLazy, Injectable};
use tracing::{Instrument, debug_span};

use crate::{Arguments, HttpError, ValueResolver};

/// Answers the requests of its `route` tags. It is built on its first request.
#[async_trait]
pub trait Controller: Send + Sync {
    /// Answers one request.
    async fn handle(&self, arguments: Arguments) -> Result<Response, HttpError>;
}

/// Wraps every request, also one that matches no route.
#[async_trait]
pub trait Middleware: Send + Sync {
    /// Answers by itself, or with `next.run(request)`.
    async fn handle(&self, request: Request, next: Next) -> Response;

    /// What its span is called.
    fn name(&self) -> &'static str {
        std::any::type_name::<Self>()
    }
}

/// Makes an axum router of the routes and the middleware.
#[derive(Injectable)]
#[di(public)]
pub struct Kernel {
    #[di(tagged = "middleware")]
    middleware: Vec<Arc<dyn Middleware>>,
    #[di(tagged = "value_resolver")]
    resolvers: Vec<Arc<dyn ValueResolver>>,
    #[di(default)]
    routes: Router,
}

impl Kernel {
    /// Adds a route. The bundle's pass calls this for each `route` tag, after checking it.
    ///
    /// # Errors
    ///
    /// axum can't route by this method.
    pub fn route(
        mut self,
        method: &str,
        path: &str,
        id: &'static str,
        controller: AsyncLazy<dyn Controller>,
    ) -> Result<Self, axum::BoxError> {
        let resolvers: Arc<[_]> = self.resolvers.clone().into();
        let handler = move |request: Request| {
            let answer = async move { controller.get().await?.handle(Arguments::new(request, resolvers).await?).await };
            answer.instrument(debug_span!("controller", service = id))
        };
        let filter = MethodFilter::try_from(method.parse::<Method>()?)?;
        self.routes = self.routes.route(path, on(filter, handler));
        Ok(self)
    }

    /// The application. It works for as long as the container lives.
    pub fn router(&self) -> Router {
        let not_found = HttpError::new(StatusCode::NOT_FOUND, "There is no page at this address.");
        let routes = self.routes.clone().fallback(|| async { not_found });
        // The last layer is the outermost.
        self.middleware.iter().rev().cloned().fold(routes, |router, middleware| {
            router.layer(from_fn(move |request, next| {
                let (span, middleware) = (debug_span!("middleware", service = middleware.name()), middleware.clone());
                async move { middleware.handle(request, next).await }.instrument(span)
            }))
        })
    }
}
