use super::container::Container;
use super::*;

#[test]
fn types_with_one_name_are_told_apart() {
    let container = Container::init().build().unwrap();
    let _: (&Arc<v1::Client>, &Arc<moved::Elsewhere>) = (container.old(), container.moved());
    assert!(Arc::ptr_eq(&container.consumer().new, container.new()));
    assert_eq!(container.new().0, 2);
}

#[test]
fn a_blanket_impl_serves_a_re_exported_type() {
    let container = Container::init().build().unwrap();
    assert_eq!((container.consumer().greeter.greet(), container.facade().debug), ("hello", true));
}

#[test]
fn keywords_cfgs_and_macros_are_wired() {
    let it = Container::init().build().unwrap();
    assert_eq!((it.keyword().0, it.gated().0, it.numbers().0.len(), it.by_macro().0), (3, "on", 0, 4));
}

#[test]
fn another_crate_of_the_workspace_is_indexed() {
    let container = Container::init().build().unwrap();
    assert_eq!(container.stamp().clock.now(), 12);
    assert!(Arc::ptr_eq(&container.stamp().later.get().unwrap(), container.clock()));
}
