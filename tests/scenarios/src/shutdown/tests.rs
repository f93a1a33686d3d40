use std::time::Duration;

use super::container::Container;
use super::*;
use crate::spans;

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

#[tokio::test(start_paused = true)]
async fn each_construction_start_and_shutdown_is_a_span() {
    spans::record();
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
    assert_eq!(spans::take(), expected.map(|(name, id)| format!("{name} service={id:?}")));
}
