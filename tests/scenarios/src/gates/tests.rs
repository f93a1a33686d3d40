use std::time::Duration;

use tokio::time::Instant;

use super::container::Container;
use crate::journal;

#[test]
fn the_scenario_has_a_gate() {
    assert!(include_str!(concat!(env!("OUT_DIR"), "/di/gates.rs")).contains("fn __gate_"));
}

#[tokio::test(start_paused = true)]
async fn each_user_waits_for_what_is_behind_it_and_no_more() {
    let began = Instant::now();
    let container = Container::init().build().await.unwrap();
    assert_eq!(began.elapsed(), Duration::from_millis(127));
    assert_eq!(journal::take()[8..], ["e9", "hub", "first", "last", "outer", "second"]);

    container.later().await.unwrap();
    assert_eq!(journal::take(), ["later"]);
}

#[tokio::test(start_paused = true)]
async fn a_failure_behind_the_gate_ends_start_up() {
    let began = Instant::now();
    let error = Container::init().env("A_FAILS", "e3").build().await.unwrap_err();
    assert_eq!((error.path().last(), began.elapsed()), (Some(&"e3"), Duration::from_millis(30)));
    assert_eq!(journal::take(), ["e1", "e2"]);
}
