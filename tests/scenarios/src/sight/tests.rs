use std::sync::atomic::Ordering;

use super::container::Container;

fn container() -> Container {
    Container::init().build().unwrap()
}

#[test]
fn what_a_macro_makes_is_a_service_if_rustc_compiles_it() {
    let names: Vec<_> = container().gate().checks.iter().map(|check| check.name()).collect();
    assert_eq!(names, ["Always", "InTests"]);
}

#[test]
fn the_provides_of_a_type_for_tests_wins_in_tests() {
    assert_eq!(container().gate().clock.hour(), 12);
}

#[test]
fn a_constant_is_the_same_type_argument_as_its_value() {
    assert!(container().gate().ring.is_some());
}

#[test]
fn a_constructor_from_a_macro_wins_over_default() {
    assert_eq!(container().counter().0, 7);
}

#[test]
fn a_parameter_that_is_off_gets_no_argument() {
    assert_eq!(container().buffer().0, 3);
}

#[test]
fn text_fills_a_generic_parameter() {
    assert_eq!(container().label().0, "first second");
}

#[test]
fn a_future_with_a_name_of_its_own_is_awaited() {
    let container = container();
    futures_executor::block_on(container.shutdown()).unwrap();
    assert!(container.log().0.load(Ordering::SeqCst));
}

#[test]
fn locks_atomics_and_a_semaphore_need_no_signature() {
    let container = container();
    assert_eq!(*container.lock().lock().unwrap(), 5);
    assert_eq!(*container.names().read().unwrap(), ["a", "b"]);
    assert_eq!(container.hits().load(Ordering::SeqCst), 9);
    assert_eq!(container.permits().available_permits(), 3);
}
