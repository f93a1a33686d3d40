use std::time::Duration;

use tracing::span::{Attributes, Id};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};

use super::container::Container;
use super::*;

async fn started(fails: &str) -> Container {
    let container = Container::init().env("D_FAILS", fails).build().await.unwrap();
    assert_eq!(journal::take(), ["start queue", "start worker"]);
    container
}

#[tokio::test(start_paused = true)]
async fn what_was_built_is_shut_down_once_dependents_first() {
    let container = started("").await;
    container.get::<Part>("mailer").unwrap();
    let other = container.clone();
    let (first, second) = tokio::join!(container.shutdown(), other.shutdown());
    assert!(first.is_ok() && second.is_ok() && container.shutdown().await.is_ok());
    assert_eq!(journal::take(), ["drain worker", "close worker", "close mailer", "close queue", "close pool"]);
}

#[tokio::test(start_paused = true)]
async fn it_goes_on_past_failures_and_returns_them_all() {
    let container = started("close worker,close queue").await;
    let error = container.shutdown().await.unwrap_err();
    assert_eq!(error.to_string(), "cannot shut down `worker`: refused\ncannot shut down `queue`: refused");
    assert_eq!(journal::count("close pool"), 1);
}

#[tokio::test(start_paused = true)]
async fn a_cancelled_shutdown_goes_on_where_it_stopped() {
    let container = started("").await;
    assert!(tokio::time::timeout(Duration::from_secs(1), container.shutdown()).await.is_err());
    assert_eq!(journal::take(), ["drain worker"]);
    container.shutdown().await.unwrap();
    assert_eq!(journal::take(), ["close worker", "close queue", "close pool"]);
}

#[tokio::test(start_paused = true)]
async fn a_failed_start_shuts_down_what_was_built() {
    let error = Container::init().env("D_FAILS", "start queue,close pool").build().await.unwrap_err();
    assert_eq!(error.to_string(), "cannot start `queue`: refused\ncannot shut down `pool`: refused");
    assert_eq!(journal::take()[..5], ["start queue", "drain worker", "close worker", "close queue", "close pool"]);
}

#[tokio::test(start_paused = true)]
async fn a_substitute_is_not_shut_down() {
    let pool = Arc::new(Part("double".to_owned(), Vec::new()));
    Container::init().with_pool(pool).build().await.unwrap().shutdown().await.unwrap();
    assert_eq!((journal::count("close queue"), journal::count("close double")), (1, 0));
}

#[tokio::test]
async fn drop_calls_no_method_and_releases_in_the_same_order() {
    let container = started("").await;
    container.get::<Part>("mailer").unwrap();
    drop(container);
    assert_eq!(journal::take(), ["drop worker", "drop mailer", "drop queue", "drop pool"]);
}

struct NoteSpans;

impl<S: tracing::Subscriber> Layer<S> for NoteSpans {
    fn on_new_span(&self, span: &Attributes<'_>, _: &Id, _: Context<'_, S>) {
        span.record(&mut |field: &tracing::field::Field, value: &dyn std::fmt::Debug| {
            SPANS.with_borrow_mut(|spans| spans.push(format!("{} {field}={value:?}", span.metadata().name())));
        });
    }
}

thread_local! {
    static SPANS: std::cell::RefCell<Vec<String>> = const { std::cell::RefCell::new(Vec::new()) };
}

#[tokio::test(start_paused = true)]
async fn each_construction_start_and_shutdown_is_a_span() {
    // Global, because a subscriber for one thread races with other tests over tracing's cache of call sites.
    tracing::subscriber::set_global_default(tracing_subscriber::registry().with(NoteSpans)).unwrap();
    started("").await.shutdown().await.unwrap();
    let expected = [
        ("construct", "queue"),
        ("construct", "pool"),
        ("construct", "worker"),
        ("start", "queue"),
        ("start", "worker"),
        ("shutdown", "worker"),
        ("shutdown", "queue"),
        ("shutdown", "pool"),
    ];
    assert_eq!(SPANS.take(), expected.map(|(name, id)| format!("{name} service={id:?}")));
}
