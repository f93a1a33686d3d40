//! Spans around events and listeners. Without the feature `tracing`, these are no code at all.

use super::Outcome;
use super::entry::Label;

#[cfg(feature = "tracing")]
pub use with_tracing::Span;
#[cfg(not(feature = "tracing"))]
pub use without_tracing::Span;

#[cfg(feature = "tracing")]
mod with_tracing {
    use tracing::level_filters::{LevelFilter, STATIC_MAX_LEVEL};
    use tracing::{Instrument, Level, debug_span, field};

    use super::{Label, Outcome};
    use crate::Propagation;

    pub struct Span(tracing::Span);

    impl Span {
        /// One load tells, so that a program that traces nothing pays for no span.
        #[inline]
        pub fn may_be_wanted() -> bool {
            Level::DEBUG <= STATIC_MAX_LEVEL && Level::DEBUG <= LevelFilter::current()
        }

        pub fn of_event<E>() -> Self {
            Self(debug_span!(target: "di_events", "event", event = std::any::type_name::<E>()))
        }

        pub fn of_listener(Label { id, priority }: Label) -> Self {
            let (stopped, failed) = (field::Empty, field::Empty);
            Self(debug_span!(target: "di_events", "listener", service = id, priority, stopped, failed))
        }

        pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
            self.0.in_scope(work)
        }

        pub fn around<F: Future>(&self, work: F) -> impl Future<Output = F::Output> + use<F> {
            work.instrument(self.0.clone())
        }

        pub fn note(&self, outcome: &Outcome) {
            match outcome {
                Ok(Propagation::Continue) => {}
                Ok(Propagation::Stop) => _ = self.0.record("stopped", true),
                Err(_) => _ = self.0.record("failed", true),
            }
        }
    }
}

#[cfg(not(feature = "tracing"))]
mod without_tracing {
    use super::{Label, Outcome};

    pub struct Span;

    impl Span {
        #[inline]
        pub fn may_be_wanted() -> bool {
            false
        }

        #[expect(clippy::extra_unused_type_parameters, reason = "its twin names the type")]
        pub fn of_event<E>() -> Self {
            Self
        }

        pub fn of_listener(_: Label) -> Self {
            Self
        }

        pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
            work()
        }

        pub fn around<F: Future>(&self, work: F) -> F {
            work
        }

        pub fn note(&self, _: &Outcome) {}
    }
}
