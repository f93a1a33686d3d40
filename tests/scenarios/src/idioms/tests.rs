use super::container::Container;

fn container() -> Container {
    Container::init().build().unwrap()
}

#[test]
fn a_borrowing_build_gives_the_service() {
    assert_eq!((container().built().unwrap().0, container().declared().unwrap().0), (3, 0));
}

#[test]
fn a_function_may_be_named_with_its_trait() {
    assert_eq!(container().by_trait().1, "trait");
    assert_eq!(**container().emptied().unwrap(), [1]);
}

#[test]
fn generic_and_borrowed_parameters_take_what_is_natural() {
    let container = container();
    let loose = container.loose().unwrap();
    assert_eq!((&loose.0, &loose.1[..], &loose.2[..], loose.3), (&None, &b"key"[..], "here", 4));
}

#[test]
fn names_come_through_globs() {
    let container = container();
    assert_eq!((container.timer().unwrap().0.as_secs(), container.timer().unwrap().1), (2, 7));
}

#[test]
fn an_error_behind_an_unseen_alias_is_not_lost() {
    assert!(Container::init().env("I_FAILS", "true").build().unwrap_err().to_string().contains("no start"));
}

#[test]
fn an_associated_type_picks_the_service() {
    assert_eq!(container().bus().handler.command(), 16);
}

#[test]
fn a_binding_tells_instanceof_what_a_foreign_type_implements() {
    assert_eq!(container().bus().shown.iter().map(ToString::to_string).collect::<Vec<_>>(), ["127.0.0.1"]);
}
