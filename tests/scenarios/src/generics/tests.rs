//! Most of what is checked here, rustc checks: each `let` names the type that must have been chosen.

use super::container::Container;
use super::*;

type Bound = Cached<Sqlite>;

fn container() -> Container {
    Container::init().build().unwrap()
}

#[test]
fn a_parameter_takes_the_impl_alias_then_the_dyn_alias_then_the_only_service() {
    let container = container();
    let blog: &Blog<Bound, Prometheus, Smtp> = container.blog();
    assert_eq!(blog.repository.find(), "cached sqlite");
}

#[test]
fn a_generic_service_fills_a_parameter() {
    let container = container();
    let server: &Server<Blog<Bound, Prometheus, Smtp>> = container.server();
    assert!(Arc::ptr_eq(&server.pages, container.blog()));
    assert_eq!(server.pages.home(), "cached sqlite");
}

#[test]
fn a_generic_that_nothing_names_is_found_by_its_trait() {
    let container = container();
    let reader: &Reader<Atom<Bound>> = container.reader();
    assert!(matches!(&reader.1[..], [only] if std::ptr::addr_eq(Arc::as_ptr(only), Arc::as_ptr(&reader.0))));
}

#[test]
fn what_is_written_decides_first() {
    let container = container();
    let by_argument: &Mirror<Memory, Bound> = container.by_argument();
    let partly_written: &Mirror<Bound, Memory> = container.partly_written();
    assert!(Arc::ptr_eq(&by_argument.0, &partly_written.1));
    assert!(Arc::ptr_eq(&by_argument.1, &partly_written.0));
}

#[test]
fn a_test_type_swaps_a_static_dependency() {
    let container = container();
    let timer: &Timer<Frozen> = container.timer();
    assert_eq!((timer.0.now(), container.stamp().0), (0, 0));
}

#[test]
fn a_trait_object_follows_the_impl_alias() {
    let container = container();
    assert_eq!((container.timer().1.now(), container.timer().2.find().as_str()), (0, "cached sqlite"));
    assert!(std::ptr::addr_eq(Arc::as_ptr(container.feed()), Arc::as_ptr(&container.reader().0)));
}

#[test]
fn associated_types_and_defaults_count() {
    let container = container();
    let wire: &Wire<Binary, u64, 8> = container.wire();
    assert_eq!(Arc::strong_count(&wire.codec), 2);
}

#[test]
fn an_instance_is_made_for_each_type_that_is_asked_for() {
    let container = container();
    let shop = container.shop();
    assert!(Arc::ptr_eq(&shop.users, shop.users_again.as_ref().unwrap()));
    assert!(Arc::ptr_eq(&shop.users.database, &shop.orders.database));
    assert_eq!((shop.short.0, shop.long.0), ([7; 2], [7; 3]));
}

#[test]
fn an_option_makes_no_instance() {
    assert!(container().shop().invoices.is_none());
}
