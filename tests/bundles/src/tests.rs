use std::time::Duration;

use super::container::Container;

fn container() -> Container {
    Container::init().build().unwrap()
}

#[test]
fn each_crate_means_its_own_types() {
    let container = container();
    assert_eq!(container.logger().log("x"), ["staging printed 100% x", "log stored 100% x"]);
    assert_eq!(container.auditor().name.0, "staging-audit");
    assert!(std::sync::Arc::ptr_eq(&container.auditor().logger, container.logger()));
}

#[test]
fn prepended_settings_lie_below_the_applications() {
    assert_eq!(container().logger().channels, ["staging-audit", "web"]);
    assert_eq!(container().logger().file, None);
}

#[test]
fn a_variable_in_a_setting_is_read_at_run_time() {
    assert_eq!(container().logger().width, 120);
    assert_eq!(Container::init().env("WIDTH", "33").build().unwrap().logger().width, 33);
    let error = Container::init().env("WIDTH", "wide").build().unwrap_err().to_string();
    assert!(error.contains("`WIDTH`") && error.contains("config/packages/log.yaml:2:"), "{error}");
}

#[test]
fn a_settings_limit_holds_at_run_time() {
    assert!(Container::init().env("WIDTH", "10").build().is_ok());
    let error = Container::init().env("WIDTH", "9").build().unwrap_err().to_string();
    assert!(error.contains("`WIDTH`") && error.contains("`log.width`") && error.contains("10"), "{error}");
}

#[test]
fn a_foreign_type_is_named_through_the_bundles() {
    assert_eq!(*container().logger().retention, Duration::from_secs(3 * 3600));
}

#[test]
fn a_bundles_private_service_is_no_candidate() {
    assert_eq!(container().page().clock.kind(), "fixed");
}

#[test]
fn bundles_and_files_add_processors() {
    let container = container();
    assert_eq!((container.page().greeting.as_str(), &container.page().pair), ("HELLO", &("a".to_owned(), 1)));
    let error = Container::init().env("PAIR", "hunter2").build().unwrap_err().to_string();
    assert!(error.contains("`PAIR` is refused by `pair:`: it has no `=`") && !error.contains("hunter2"), "{error}");
}

#[test]
fn xml_has_settings_by_name_and_by_namespace() {
    let container = super::xml::Container::init().build().unwrap();
    let logger = container.logger();
    assert_eq!((logger.width, logger.file.as_deref()), (80, Some("out.log")));
    assert_eq!(logger.channels, ["xml", "one", "two"]);
    assert!(logger.log("x").is_empty());
}

#[test]
fn a_bundle_brings_factories_and_generics() {
    let container = container();
    assert_eq!(container.footer().0, "by log");
    assert!(std::sync::Arc::ptr_eq(&container.page().log.logger, container.logger()));
}
