//! Spans around the code of services. Without the `tracing` feature, these are no code at all.

/// What the container is doing with a service.
#[derive(Clone, Copy)]
pub enum Phase {
    /// Constructing it.
    Construct,
    /// Calling its `start` method.
    Start,
    /// Calling its `run` method.
    Run,
    /// Calling its `shutdown` method.
    Shutdown,
}

#[cfg(feature = "tracing")]
fn span(phase: Phase, service: &'static str) -> tracing::Span {
    match phase {
        Phase::Construct => tracing::info_span!(target: "di", "construct", service),
        Phase::Start => tracing::info_span!(target: "di", "start", service),
        Phase::Run => tracing::info_span!(target: "di", "run", service),
        Phase::Shutdown => tracing::info_span!(target: "di", "shutdown", service),
    }
}

/// Opens a span until the result is dropped.
#[inline(always)]
#[cfg_attr(not(feature = "tracing"), allow(unused_variables))]
pub fn enter(phase: Phase, service: &'static str) -> impl Sized {
    #[cfg(feature = "tracing")]
    span(phase, service).entered()
}

/// Runs a future in a span.
#[inline(always)]
#[cfg_attr(not(feature = "tracing"), allow(unused_variables))]
pub fn instrument<T, F>(phase: Phase, service: &'static str, future: F) -> impl Future<Output = F::Output>
where
    F: Future<Output = Result<T, crate::Error>>,
{
    #[cfg(feature = "tracing")]
    let future = tracing::Instrument::instrument(future, span(phase, service));
    future
}
