use super::container::Container;
use super::*;

#[test]
fn the_chosen_case_is_built() {
    let container =
        Container::init().env("C_STORE", "postgres").env("C_URL", "url").env("C_CACHE", "memory").build().unwrap();
    assert!(container.shop().0.kind() == "postgres" && container.shop().1.is_some() && container.cache().is_some());
    container.shutdown().unwrap();
    assert_eq!(journal::take(), ["url", "shop opened", "metrics", "pool opened", "shop opened", "pool closed"]);
}

#[test]
fn another_case_is_not_built_even_if_eager_and_needs_no_variables() {
    let container = Container::init().env("C_STORE", "memory").build().unwrap();
    assert!(container.shop().0.kind() == "memory" && container.shop().1.is_none() && container.cache().is_none());
    assert!(container.get::<dyn Cache>("dyn crate::choice::Cache").err().unwrap().to_string().contains("is absent"));
    container.shutdown().unwrap();
    assert_eq!(journal::take(), ["shop opened", "metrics", "shop opened"]);
}

#[test]
fn an_unknown_case_lists_the_cases_and_not_the_value() {
    let message = Container::init().env("C_STORE", "hunter2").build().unwrap_err().to_string();
    assert!(
        message.contains("`C_STORE` must be one of `postgres`, `memory`") && !message.contains("hunter2"),
        "{message}"
    );
}

#[test]
fn a_replaced_choice_is_never_made() {
    let container = Container::init().replace::<dyn Repository>(Arc::new(Memory)).build().unwrap();
    assert_eq!((container.shop().0.kind(), journal::count("pool opened")), ("memory", 0));
}

#[test]
fn a_substitute_gets_no_calls_and_what_only_it_needed_is_not_built() {
    let shop = Arc::new(Shop(Arc::new(Memory), None));
    let container = Container::init().with_shop(Arc::clone(&shop)).build().unwrap();
    assert!(Arc::ptr_eq(container.shop(), &shop));
    assert_eq!(journal::take(), ["metrics"]);
}
