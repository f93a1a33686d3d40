//! Turns the spans of the kernel and the container into the steps of the request whose task opened them.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use di_core::Injectable;
use tracing::field::{Field, Visit};
use tracing::span::{Attributes, Id, Record};
use tracing_subscriber::filter::filter_fn;
use tracing_subscriber::layer::Context;
use tracing_subscriber::{Layer, Registry};
use web_kernel::LogLayer;

const MAX_STEPS: usize = 10_000;

tokio::task_local! {
    static RECORDING: Arc<Recording>;
}

/// One span of a request.
#[derive(Clone)]
#[non_exhaustive]
pub struct Step {
    /// `middleware`, `controller`, `event`, `listener`, or `construct` for a service that was built.
    pub kind: &'static str,
    /// The position of the step that it is part of.
    pub parent: Option<usize>,
    /// From the start of the request.
    pub time: Range<Duration>,
    fields: BTreeMap<&'static str, String>,
}

impl Step {
    /// The service's id, or the event's type.
    pub fn subject(&self) -> &str {
        self.field("service").or(self.field("event")).unwrap_or_default()
    }

    /// A field of the span.
    pub fn field(&self, name: &str) -> Option<&str> {
        self.fields.get(name).map(String::as_str)
    }
}

impl Visit for Step {
    fn record_str(&mut self, field: &Field, value: &str) {
        self.fields.insert(field.name(), value.to_owned());
    }

    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        self.record_str(field, &format!("{value:?}"));
    }
}

struct Recording {
    start: Instant,
    steps: Mutex<Vec<Step>>,
}

impl Recording {
    fn steps(&self) -> MutexGuard<'_, Vec<Step>> {
        self.steps.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Runs `work`, and also gives its duration and its steps.
pub(super) async fn record<T>(work: impl Future<Output = T>) -> (T, Duration, Vec<Step>) {
    let recording = Arc::new(Recording { start: Instant::now(), steps: Mutex::default() });
    let output = RECORDING.scope(recording.clone(), work).await;
    (output, recording.start.elapsed(), recording.steps().clone())
}

/// Kept with a span, to find its step.
struct Place(Arc<Recording>, usize);

fn update(id: &Id, context: &Context<'_, Registry>, change: impl FnOnce(&mut Step, Duration)) {
    if let Some(span) = context.span(id)
        && let Some(Place(recording, position)) = span.extensions().get()
    {
        change(&mut recording.steps()[*position], recording.start.elapsed());
    }
}

/// The `tracing` layer that records steps.
#[derive(Injectable)]
pub struct Recorder;

impl LogLayer for Recorder {
    fn layer(&self) -> Box<dyn Layer<Registry> + Send + Sync> {
        let is_step = filter_fn(|it| it.is_span() && (it.target() == "di" || it.target().starts_with("web_kernel")));
        Self.with_filter(is_step).boxed()
    }
}

impl Layer<Registry> for Recorder {
    fn on_new_span(&self, attributes: &Attributes<'_>, id: &Id, context: Context<'_, Registry>) {
        let (Ok(recording), Some(span)) = (RECORDING.try_with(Arc::clone), context.span(id)) else { return };
        let own = |Place(other, position): &Place| Arc::ptr_eq(other, &recording).then_some(*position);
        let parent = span.parent().and_then(|parent| parent.extensions().get().and_then(own));
        let now = recording.start.elapsed();
        let mut step = Step { kind: span.name(), parent, time: now..now, fields: BTreeMap::new() };
        attributes.record(&mut step);

        let mut steps = recording.steps();
        if steps.len() < MAX_STEPS {
            span.extensions_mut().insert(Place(recording.clone(), steps.len()));
            steps.push(step);
        }
    }

    fn on_record(&self, id: &Id, values: &Record<'_>, context: Context<'_, Registry>) {
        update(id, &context, |step, _| values.record(step));
    }

    fn on_close(&self, id: Id, context: Context<'_, Registry>) {
        update(&id, &context, |step, now| step.time.end = now);
    }
}
