use std::time::Duration;

use tokio::time::{sleep, timeout};

use super::container::{Container, ContainerInit};
use super::*;
use crate::journal;

fn with(fault: &str) -> ContainerInit {
    Container::init().env("FAULT", fault)
}

#[tokio::test]
async fn a_service_whose_calls_a_sibling_cuts_short_is_closed() {
    assert_eq!(with("sibling").build().await.unwrap_err().service(), Some("sibling"));
    assert_eq!(journal::take(), ["pool closed", "socket closed"]);
}

#[tokio::test(start_paused = true)]
async fn build_until_names_what_was_starting_and_closes_everything() {
    let error = with("hang").build_until(sleep(Duration::from_secs(1))).await.unwrap_err();
    assert_eq!(error.to_string(), "cannot build `pool`: it was still starting when `build_until` gave up");
    assert_eq!(journal::take(), ["pool closed", "socket closed"]);
    with("none").build_until(sleep(Duration::from_secs(1))).await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn a_build_that_is_dropped_or_panics_runs_the_plain_hooks() {
    assert!(timeout(Duration::from_secs(1), with("hang").build()).await.is_err());
    assert_eq!(journal::take(), ["socket closed"]);
    assert!(tokio::spawn(with("panic").build()).await.unwrap_err().is_panic());
    assert_eq!(journal::take(), ["socket closed"]);
}

#[tokio::test]
async fn a_hook_may_call_shutdown() {
    let container = with("none").build().await.unwrap();
    RUNNING.set(Some(container.clone()));
    container.shutdown().await.unwrap();
    assert_eq!(journal::take(), ["pool closed", "socket closed"]);
}
