//! Notes the spans that each thread opens.

use std::cell::RefCell;
use std::sync::Once;

use tracing::span::{Attributes, Id};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

struct NoteSpans;

impl<S: tracing::Subscriber> Layer<S> for NoteSpans {
    fn on_new_span(&self, span: &Attributes<'_>, _: &Id, _: Context<'_, S>) {
        span.record(&mut |field: &tracing::field::Field, value: &dyn std::fmt::Debug| {
            SPANS.with_borrow_mut(|spans| spans.push(format!("{} {field}={value:?}", span.metadata().name())));
        });
    }
}

thread_local! {
    static SPANS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

pub fn record() {
    static ONCE: Once = Once::new();
    // Global, because a subscriber for one thread races with other tests over tracing's cache of call sites.
    ONCE.call_once(|| tracing::subscriber::set_global_default(tracing_subscriber::registry().with(NoteSpans)).unwrap());
}

/// This thread's spans since the last call.
pub fn take() -> Vec<String> {
    SPANS.take()
}
