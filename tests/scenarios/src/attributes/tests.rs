use std::sync::Arc;

use super::container::Container;
use super::*;

fn pipeline() -> Arc<Pipeline> {
    Container::init().build().unwrap().pipeline().clone()
}

#[test]
fn a_service_is_in_a_list_once_at_its_strongest_priority() {
    let names: Vec<_> = pipeline().list.iter().map(|step| step.name()).collect();
    assert_eq!(names, ["first", "second", "third"]);
}

#[test]
fn keys_come_from_the_definition_then_the_attribute_then_the_id() {
    let pipeline = pipeline();
    let keys: Vec<_> = pipeline.by_key.iter().map(|(key, step)| (key.as_str(), step.name())).collect();
    assert_eq!(
        keys,
        [("crate::attributes::Third", "third"), ("from_file", "second"), ("one", "first"), ("uno", "first")]
    );
    assert!(pipeline.empty.is_empty());
}

#[test]
fn fields_are_filled_by_attribute_name_and_type() {
    let pipeline = pipeline();
    assert_eq!((pipeline.clock.now(), pipeline.backup.now(), pipeline.by_id.now()), (7, 0, 7));
    assert!(pipeline.absent.is_none() && pipeline.nobody.is_none());
    assert_eq!(pipeline.r#where, "books in test, 100%");
    assert_eq!(pipeline.computed, "from a function");
}

#[test]
fn a_file_overrides_an_attribute() {
    let pipeline = pipeline();
    assert_eq!((pipeline.label.as_str(), pipeline.retries), ("overridden", 9));
}

#[test]
fn excluded_files_and_other_environments_are_left_out() {
    let container = Container::init().build().unwrap();
    let _: private::Counter = container.counter();
    assert!(container.has("crate::attributes::Pipeline"));
    assert!(!container.has("skipped") && !container.has("crate::attributes::SystemClock"));
}
