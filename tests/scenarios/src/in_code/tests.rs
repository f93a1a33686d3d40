use std::sync::Arc;

use super::container::Container;

#[test]
fn builder_calls_and_files_make_one_container() {
    let container = Container::init().build().unwrap();
    let words: Vec<&str> = container.text().0.iter().map(|word| word.0.as_str()).collect();
    assert_eq!(words, ["hello", "%raw%", "HELLO", "<world>"]);
    assert_eq!(container.text().1, [("a".to_owned(), 1), ("b".to_owned(), 2)].into());
}

#[test]
fn what_a_late_pass_adds_is_resolved() {
    let container = Container::init().build().unwrap();
    assert!(Arc::ptr_eq(&container.late().0, container.text()));
    assert_eq!(container.late().1, "hello is used by made and sentence");
}
