use std::error::Error;
use std::sync::atomic::Ordering::Relaxed;
use std::task::{Context, Poll, Waker};

use super::*;

fn container() -> Container {
    Container::init().build().unwrap()
}

#[test]
fn listeners_hear_by_the_priorities_of_their_impls_and_tags() {
    let (container, mut ping) = (container(), Ping::default());
    assert_eq!(container.pings().dispatch(&mut ping).unwrap(), Continue);
    assert_eq!(ping.1, ["first", "plain", "gate", "wrapper", "wrapped", "last"]);
}

#[test]
fn a_listener_is_built_on_its_first_event_and_a_stop_spares_the_later_ones() {
    let container = container();
    assert_eq!(container.pings().dispatch(&mut Ping("stop", Vec::new())).unwrap(), Stop);
    assert_eq!(container.log().take(), [""; 0]);
    for _ in 0..2 {
        container.pings().dispatch(&mut Ping::default()).unwrap();
    }
    assert_eq!(container.log().take(), ["built last"]);
}

#[test]
fn a_failure_names_its_listener_and_stops_the_event() {
    let (container, mut ping) = (container(), Ping("fail", Vec::new()));
    let error = container.pings().dispatch(&mut ping).unwrap_err();
    assert_eq!(error.to_string(), "the listener `crate::events::Gate` failed on `shipped::events::Ping`: it is shut");
    assert!(error.source().unwrap().is::<std::io::Error>());
    assert_eq!(ping.1.last(), Some(&"gate"));
}

#[test]
fn an_async_dispatcher_has_both_kinds_and_needs_no_runtime() {
    let (container, mut job) = (container(), Job::default());
    let outcome = std::pin::pin!(container.jobs().dispatch(&mut job)).poll(&mut Context::from_waker(Waker::noop()));
    assert!(matches!(outcome, Poll::Ready(Ok(Continue))));
    assert_eq!(job.0, ["plain", "async", "connected"]);
}

#[test]
fn a_wrapped_service_still_hears_what_its_decorator_does_not() {
    let (container, mut count) = (container(), 0);
    container.counts().dispatch(&mut count).unwrap();
    assert_eq!(count, 11);
}

#[test]
fn an_impl_for_any_event_hears_each() {
    let container = container();
    container.counts().dispatch(&mut 0).unwrap();
    container.pings().dispatch(&mut Ping::default()).unwrap();
    assert_eq!(container.everything().heard.load(Relaxed), 2);
}

#[test]
fn a_listener_that_sends_its_own_event_is_dropped_with_the_container() {
    let container = container();
    let log = Arc::clone(container.log());
    assert_eq!(container.echoes().dispatch(&mut Echo(1)).unwrap(), Stop);
    drop(container);
    assert_eq!(log.take(), ["echo 1", "echo 0", "dropped canyon"]);
}

#[test]
fn a_scoped_listener_takes_its_dispatcher_into_the_scope() {
    let container = container();
    let is_repeat = |scope: &RequestScope| {
        let mut visit = Visit(false);
        scope.visits().dispatch(&mut visit).unwrap();
        visit.0
    };
    let [one, other] = [(); 2].map(|()| container.request_scope().build().unwrap());
    assert_eq!([is_repeat(&one), is_repeat(&one), is_repeat(&other)], [false, true, false]);
}
