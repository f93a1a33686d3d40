use super::container::Container;
use super::*;

fn container() -> Container {
    Container::init().env("PAPER", "#ff").build().unwrap()
}

#[test]
fn a_collection_has_each_implementation_once_but_not_its_consumer() {
    assert_eq!(container().overall().name(), "3 times sda, pg x4, app 60 0");
}

#[test]
fn a_map_and_a_locator_are_keyed_by_id() {
    let container = container();
    let status = container.status();
    assert_eq!(status.by_id.keys().collect::<Vec<_>>(), ["cache", "database", "disk", "overall"]);
    assert_eq!(status.lazily.get("disk").unwrap().name(), "3 times sda");
}

#[test]
fn text_fills_a_type_that_parses_it() {
    let container = container();
    let theme = container.theme();
    assert_eq!((&theme.ink, &theme.paper, &theme.accent), (&Colour(16), &Colour(255), &None));
    assert_eq!(theme.stripes, [Colour(1), Colour(2)]);
}

#[test]
fn text_that_does_not_parse_fails_the_start_and_stays_secret() {
    let error = Container::init().env("PAPER", "white").build().unwrap_err().to_string();
    assert!(error.contains("`PAPER` is not a valid `crate::plain::Colour`") && !error.contains("white"), "{error}");
}

#[test]
fn a_builder_may_borrow_a_variable() {
    assert_eq!(container().client().0, "#ff");
}
