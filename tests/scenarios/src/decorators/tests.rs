use std::sync::Arc;

use super::container::Container;
use super::*;

#[test]
fn a_higher_priority_is_closer_to_the_original() {
    let container = Container::init().build().unwrap();
    assert_eq!(container.text().text(), "outer(middle(inner(plain)))");
    assert!(Arc::ptr_eq(&container.reader().0, container.text()));
}

#[test]
fn a_decorator_may_own_its_inner_service() {
    let container = Container::init().build().unwrap();
    let outermost: &Arc<Generic<Boxed>> = container.owned();
    assert_eq!(outermost.text(), "generic(boxed(owned))");
}

#[test]
fn a_decorator_takes_over_the_tags_and_gets_none_of_its_own() {
    let container = Container::init().build().unwrap();
    let all: Vec<_> = container.reader().2.iter().map(|(key, text)| format!("{key}: {}", text.text())).collect();
    assert_eq!(all, ["first: generic(boxed(owned))", "plain: plain"]);
}

#[test]
fn a_mock_stands_outside_the_decorators_and_leaves_direct_references() {
    let mut mock = MockText::new();
    mock.expect_text().once().return_const("mock");
    let container = Container::init().replace::<dyn Text>(Arc::new(mock)).build().unwrap();
    let Reader(bound, direct, all) = &**container.reader();
    assert_eq!([bound.text(), direct.text(), all["plain"].text()], ["mock", "plain", "plain"]);
    assert_eq!(journal::take(), [""; 0]);
}
