use std::panic::{AssertUnwindSafe, catch_unwind};

use super::container::Container;
use super::*;

fn container() -> Container {
    Container::init().build().unwrap()
}

fn causes(error: &di_core::Error) -> Vec<String> {
    std::iter::successors(error.source(), |&cause| cause.source()).map(ToString::to_string).collect()
}

#[test]
fn an_error_has_the_path_and_the_source() {
    let error = container().top().unwrap_err();
    assert_eq!(error.to_string(), "cannot build `flaky` (top -> middle -> flaky): no answer");
    assert_eq!((error.service(), error.path()), (Some("flaky"), &["top", "middle", "flaky"][..]));
    assert_eq!(error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind(), io::ErrorKind::TimedOut);
    let _: anyhow::Error = error.into();
}

#[test]
fn the_next_call_tries_again_after_a_failure() {
    let container = container();
    assert!(container.top().is_err());
    assert!(Arc::ptr_eq(container.top().unwrap(), container.top().unwrap()));
    let _: Part = container.middle().unwrap();
    assert_eq!(journal::count("flaky"), 2);
}

#[test]
fn the_next_call_tries_again_after_a_panic() {
    let container = container();
    assert!(catch_unwind(AssertUnwindSafe(|| container.panicky())).is_err());
    container.get::<Part>("panicky").unwrap();
    journal::take();
    assert!(catch_unwind(AssertUnwindSafe(|| container.fallible_panicky())).is_err());
    assert!(container.fallible_panicky().is_ok());
}

#[test]
fn any_error_type_keeps_what_it_has_to_say() {
    let it = container();
    for chained in [it.with_anyhow(), it.with_local_box(), it.with_rc()] {
        assert_eq!(causes(&chained.unwrap_err()), ["outer", "inner"]);
    }
    assert_eq!(causes(&it.with_text().unwrap_err()), ["text"]);
    assert_eq!(causes(&it.with_debug().unwrap_err()), ["OnlyDebug(3)"]);
    assert!(causes(&it.with_mute().unwrap_err())[0].contains("Mute"));
    assert_eq!(format!("{:?}", it.with_rc().unwrap_err()), "cannot build `with_rc`: outer\n  caused by: inner");
}

#[test]
fn a_failed_call_fails_the_service() {
    assert!(container().bad_call().unwrap_err().source().unwrap().is::<fmt::Error>());
}
