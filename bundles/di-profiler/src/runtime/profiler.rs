use std::fmt;
use std::pin::Pin;
use std::sync::Arc;

use axum::extract::Request;
use axum::response::Response;
use tracing_subscriber::{Layer, Registry};

use super::observer::Observer;
use super::{Profile, ProfilerLayer};

pub type Answer = Pin<Box<dyn Future<Output = Response> + Send>>;
pub type Next = Box<dyn FnOnce(Request) -> Answer + Send>;

/// All that an enabled profiler does. Nothing else leads to that code, so a binary without one doesn't link it.
pub trait Engine: Send + Sync {
    fn handle(self: Arc<Self>, request: Request, next: Next) -> Answer;
    fn log_layer(&self) -> Box<dyn Layer<Registry> + Send + Sync>;
    fn profile(&self, token: &str) -> Option<Profile>;
}

/// The service that `container.profiler()` gives. It is there in every environment, and does nothing where the profiler
/// is not enabled.
#[derive(Clone)]
pub struct Profiler(Option<Arc<dyn Engine>>);

impl Profiler {
    #[doc(hidden)]
    pub fn enabled(observer: Arc<Observer>) -> Self {
        Self(Some(observer))
    }

    #[doc(hidden)]
    pub fn disabled() -> Self {
        Self(None)
    }

    /// For `Router::layer`, on the outermost router and after its routes. It also answers `/_profiler`.
    pub fn layer(&self) -> ProfilerLayer {
        ProfilerLayer(self.0.clone())
    }

    /// For a program that sets a `tracing` subscriber: `registry().with(profiler.log_layer())`, before its other layers.
    ///
    /// If there is no subscriber at the first request, the profiler sets one with only this layer.
    pub fn log_layer(&self) -> Option<Box<dyn Layer<Registry> + Send + Sync>> {
        Some(self.0.as_ref()?.log_layer())
    }

    /// The profile with the token of a response's `X-Debug-Token`, if it is still kept.
    ///
    /// If the response's body has been read or dropped, it waits for the [late](crate::Collector::collect_late) collectors.
    pub fn profile(&self, token: &str) -> Option<Profile> {
        self.0.as_ref()?.profile(token)
    }
}

impl fmt::Debug for Profiler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Profiler").field("is_enabled", &self.0.is_some()).finish()
    }
}
