//! The half that runs in the application.

use axum::Router;
use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use di_core::Injectable;
pub use di_profiler::__private::{Mask, Observer as Profiler, Storage};
pub use di_profiler::{
    Collector, EventCollector, Exchange, Panel, PanelTemplate, RequestCollector, Row, ServiceCollector, Step, Table,
    TimeCollector, Timeline,
};
use tower_layer::Layer as _;
use tower_service::Service;
use tracing_subscriber::{Layer, Registry};
use web_kernel::{Arguments, Controller, HttpError, LogLayer, Middleware, async_trait};
// Generated code reaches these through here, if the application doesn't depend on them.
pub use {di_profiler, web_kernel};

/// The profiler's layer, outside all other middleware.
#[derive(Injectable)]
#[di(tag("middleware", priority = 1000))]
pub struct ProfilerMiddleware {
    profiler: di_profiler::Profiler,
}

#[async_trait]
impl Middleware for ProfilerMiddleware {
    async fn handle(&self, request: Request, next: Next) -> Response {
        // The pages are routes, so that the application's middleware can guard them.
        if request.uri().path().split('/').nth(1) == Some("_profiler") {
            return next.run(request).await;
        }
        let Ok(response) = self.profiler.layer().layer(next).call(request).await;
        response
    }
}

/// Answers all under `/_profiler`.
#[derive(Injectable)]
#[di(tag("route", path = "/_profiler"), tag("route", path = "/_profiler/style.css"))]
#[di(tag("route", path = "/_profiler/{token}"), tag("route", path = "/_profiler/{token}/{panel}"))]
pub struct ProfilePage {
    profiler: di_profiler::Profiler,
}

/// The list of profiles is one of those pages.
pub type IndexPage = ProfilePage;
/// So are the styles.
pub type Stylesheet = ProfilePage;

#[async_trait]
impl Controller for ProfilePage {
    async fn handle(&self, arguments: Arguments) -> Result<Response, HttpError> {
        let mut pages = Router::new().layer(self.profiler.layer());
        Ok(pages.call(arguments.into_request()).await?)
    }
}

/// Adds the profiler's layer to the kernel's log.
#[derive(Injectable)]
pub struct Recorder;

impl LogLayer for Recorder {
    fn layer(&self) -> Box<dyn Layer<Registry> + Send + Sync> {
        di_profiler::__private::Recorder.filtered()
    }
}
