//! The profiler as tower sees it.

use std::convert::Infallible;
use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use axum::extract::Request;
use axum::response::Response;
use tower_layer::Layer;
use tower_service::Service;

use super::profiler::{Answer, Engine};

/// What [`Profiler::layer`](crate::Profiler::layer) gives.
#[derive(Clone)]
pub struct ProfilerLayer(pub(super) Option<Arc<dyn Engine>>);

impl<Inner> Layer<Inner> for ProfilerLayer {
    type Service = ProfilerService<Inner>;

    fn layer(&self, inner: Inner) -> Self::Service {
        ProfilerService { layer: self.clone(), inner }
    }
}

impl fmt::Debug for ProfilerLayer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProfilerLayer").finish_non_exhaustive()
    }
}

/// The service that a [`ProfilerLayer`] makes.
#[derive(Clone, Debug)]
pub struct ProfilerService<Inner> {
    layer: ProfilerLayer,
    inner: Inner,
}

impl<Inner> Service<Request> for ProfilerService<Inner>
where
    Inner: Service<Request, Response = Response, Error = Infallible, Future: Send> + Clone + Send + 'static,
{
    type Response = Response;
    type Error = Infallible;
    type Future = ProfilerFuture<Inner::Future>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let Some(engine) = self.layer.0.clone() else {
            return ProfilerFuture { way: Way::Passed { future: self.inner.call(request) } };
        };
        // It is this instance that is ready, and a clone may not be.
        let spare = self.inner.clone();
        let mut inner = std::mem::replace(&mut self.inner, spare);
        let next = move |request| -> Answer {
            Box::pin(async move {
                let Ok(response) = inner.call(request).await;
                response
            })
        };
        ProfilerFuture { way: Way::Observed { answer: engine.handle(request, Box::new(next)) } }
    }
}

pin_project_lite::pin_project! {
    /// The answer of a [`ProfilerService`]. One that is not enabled allocates nothing.
    pub struct ProfilerFuture<F> {
        #[pin]
        way: Way<F>,
    }
}

pin_project_lite::pin_project! {
    #[project = Pinned]
    enum Way<F> {
        Passed { #[pin] future: F },
        Observed { answer: Answer },
    }
}

impl<F: Future<Output = Result<Response, Infallible>>> Future for ProfilerFuture<F> {
    type Output = F::Output;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        match self.project().way.project() {
            Pinned::Passed { future } => future.poll(context),
            Pinned::Observed { answer } => answer.as_mut().poll(context).map(Ok),
        }
    }
}
