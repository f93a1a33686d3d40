//! Gives each span and event of `tracing` to the recording of the request whose span it is in.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt::Debug;
use std::sync::Arc;
use std::time::Duration;

use tracing::field::{Field, Visit};
use tracing::level_filters::LevelFilter;
use tracing::span::{Attributes, Id, Record};
use tracing::subscriber::NoSubscriber;
use tracing::{Event, Span};
use tracing_subscriber::layer::{Context, SubscriberExt};
use tracing_subscriber::{Layer, Registry};

use super::panel::shortened;
use super::recording::Recording;
use super::{LogRecord, Statement, Step};

const TARGET: &str = "di_profiler";
/// More than a panel shows, so that a secret is still whole when it is masked.
const MAX_CHARACTERS: usize = 4000;

thread_local! {
    /// Lasts only while the span of a request is being made.
    static BEGINNING: Cell<Option<Arc<Recording>>> = const { Cell::new(None) };
}

/// The span of a request. Unless a recorder has seen it, the recording isn't open.
pub fn span_for(recording: &Arc<Recording>) -> Span {
    if tracing::dispatcher::get_default(|current| current.is::<NoSubscriber>()) {
        // Another thread may be doing the same.
        _ = tracing::subscriber::set_global_default(Registry::default().with(Recorder.filtered()));
    }
    BEGINNING.set(Some(Arc::clone(recording)));
    let span = tracing::debug_span!(target: TARGET, "request");
    BEGINNING.set(None);
    span
}

/// Kept with each span of a request.
#[derive(Clone)]
struct Place {
    recording: Arc<Recording>,
    role: Role,
}

#[derive(Clone, Copy)]
enum Role {
    Request,
    Step(usize),
    Omitted,
}

/// The `tracing` layer.
#[derive(Clone, Copy)]
pub struct Recorder;

impl Recorder {
    /// It sees all from `debug` up, whatever the other layers want.
    pub fn filtered(self) -> Box<dyn Layer<Registry> + Send + Sync> {
        self.with_filter(LevelFilter::DEBUG).boxed()
    }
}

impl Layer<Registry> for Recorder {
    fn on_new_span(&self, attributes: &Attributes<'_>, id: &Id, context: Context<'_, Registry>) {
        let Some(span) = context.span(id) else { return };
        if let Some(recording) = (span.metadata().target() == TARGET).then(|| BEGINNING.take()).flatten() {
            recording.notes().is_open = true;
            span.extensions_mut().replace(Place { recording, role: Role::Request });
            return;
        }
        let Some(Place { recording, role }) = span.parent().and_then(|it| it.extensions().get().cloned()) else {
            return;
        };
        if span.extensions().get::<Place>().is_some() {
            return;
        }
        let (now, mut fields) = (recording.now(), Fields::default());
        attributes.record(&mut fields);
        let parent = if let Role::Step(position) = role { Some(position) } else { None };
        let target = span.metadata().target();
        let step = Step { kind: span.name(), parent, time: now..now, target, is_open: true, fields: fields.0 };
        let role = recording.notes().add_step(step).map_or(Role::Omitted, Role::Step);
        span.extensions_mut().replace(Place { recording, role });
    }

    fn on_record(&self, id: &Id, values: &Record<'_>, context: Context<'_, Registry>) {
        let Some(Place { recording, role: Role::Step(position) }) = place(id, &context) else { return };
        let mut fields = Fields::default();
        values.record(&mut fields);
        if let Some(step) = recording.notes().steps.get_mut(position) {
            step.fields.append(&mut fields.0);
        }
    }

    fn on_event(&self, event: &Event<'_>, context: Context<'_, Registry>) {
        let Some(Place { recording, .. }) = context.event_span(event).and_then(|span| place(&span.id(), &context))
        else {
            return;
        };
        let (time, metadata, mut fields) = (recording.now(), event.metadata(), Fields::default());
        event.record(&mut fields);
        if metadata.target() == "sqlx::query" {
            return recording.notes().add_statement(fields.into_statement(time));
        }
        let message = fields.0.remove("message").unwrap_or_default();
        let (level, target) = (*metadata.level(), metadata.target());
        recording.notes().add_log(LogRecord { time, level, target, message, fields: fields.0 });
    }

    fn on_close(&self, id: Id, context: Context<'_, Registry>) {
        let Some(Place { recording, role }) = place(&id, &context) else { return };
        match role {
            Role::Request => recording.close(),
            Role::Step(position) => {
                if let Some(step) = recording.notes().steps.get_mut(position) {
                    (step.time.end, step.is_open) = (recording.now(), false);
                }
            }
            Role::Omitted => {}
        }
    }
}

fn place(id: &Id, context: &Context<'_, Registry>) -> Option<Place> {
    context.span(id)?.extensions().get().cloned()
}

#[derive(Default)]
struct Fields(BTreeMap<&'static str, String>);

impl Visit for Fields {
    fn record_str(&mut self, field: &Field, value: &str) {
        self.0.insert(field.name(), shortened(value, MAX_CHARACTERS));
    }

    fn record_debug(&mut self, field: &Field, value: &dyn Debug) {
        self.record_str(field, &format!("{value:?}"));
    }
}

impl Fields {
    /// sqlx logs a statement at its end. It leaves out the text of one that its summary has whole.
    fn into_statement(self, end: Duration) -> Statement {
        let text = |name| self.0.get(name).map(|text: &String| text.trim()).filter(|text| !text.is_empty());
        let count = |name| text(name).and_then(|text| text.parse().ok()).unwrap_or(0);
        let elapsed = text("elapsed_secs").and_then(|text| Duration::try_from_secs_f64(text.parse().ok()?).ok());
        Statement {
            sql: text("db.statement").or(text("summary")).unwrap_or_default().to_owned(),
            time: end.saturating_sub(elapsed.unwrap_or_default())..end,
            rows_returned: count("rows_returned"),
            rows_affected: count("rows_affected"),
        }
    }
}
