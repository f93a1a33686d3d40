use std::sync::Arc;

use super::container::Container;
use super::*;

fn container() -> Container {
    Container::init().build().unwrap()
}

#[test]
fn the_constructor_is_new_then_default_then_the_unit_struct() {
    let it = container();
    let _: (&Arc<Unit>, &Arc<Unit>) = (it.by_unit(), it.r#type());
    assert_eq!([it.by_new().0, it.by_name().0, it.by_default().0, it.by_trait().0], [1, 2, 3, 7]);
}

#[test]
fn a_factory_gives_the_type() {
    let it = container();
    assert_eq!([it.by_function().0, it.by_path().0, it.by_service().0, it.by_trait_method().0], [4, 2, 50, 60]);
    assert_eq!([it.in_arc().0, it.in_box().make(1).0, it.opaque().make(2).0], [9, 10, 20]);
    assert_eq!(journal::take(), ["touched"]);
}

#[test]
fn generic_arguments_reach_the_signature() {
    let it = container();
    assert_eq!((it.generic().0, it.generic().1.as_str(), it.generic_function().1), (1_u8, "one", 0_u16));
}

#[test]
fn calls_follow_their_receivers_in_order() {
    assert_eq!(container().configured().0, ["mutable", "by value", "chained", "autowired 3"]);
    assert_eq!(journal::take(), ["2 so far", "provided method"]);
}

#[test]
fn a_builder_is_consumed() {
    assert_eq!([container().from_builder().0, container().from_chain().0], [3, 8]);
}

#[test]
fn a_shared_service_is_built_once_on_first_use() {
    let it = container();
    assert_eq!(journal::count("new"), 0);
    assert!(Arc::ptr_eq(it.by_new(), it.clone().app_2nd_mailer()));
    assert_eq!(journal::count("new"), 1);
    assert_eq!([it.fresh(), it.fresh()], [Both(1), Both(1)]);
    assert_eq!(journal::count("new"), 3);
}

#[test]
fn threads_get_one_instance() {
    let (it, barrier) = (container(), std::sync::Barrier::new(8));
    let built: usize = std::thread::scope(|scope| {
        let race = || {
            barrier.wait();
            assert_eq!(it.by_new().0, 1);
            journal::count("new")
        };
        [(); 8].map(|()| scope.spawn(race)).into_iter().map(|thread| thread.join().unwrap()).sum()
    });
    assert_eq!(built, 1);
}

#[test]
fn the_container_is_one_pointer_that_threads_can_share() {
    fn shareable<T: Clone + Send + Sync + 'static>() -> usize {
        size_of::<T>()
    }
    assert_eq!(shareable::<Container>(), size_of::<usize>());
}

#[test]
fn get_checks_the_id_and_the_type_before_building() {
    let it = container();
    assert!(it.has("app.2nd-mailer") && !it.has("maker"));
    assert_eq!(it.get::<Both>("maker").unwrap_err().to_string(), "there is no public service `maker`");
    assert!(it.get::<u8>("by_new").unwrap_err().to_string().ends_with("Both`, not a `u8`"));
    assert_eq!(journal::count("new"), 0);
    assert!(Arc::ptr_eq(&it.get("app.2nd-mailer").unwrap(), it.by_new()));
    assert_eq!(it.get::<dyn Make>("in_box").unwrap().make(3).0, 30);
    assert_eq!(it.get::<Both>("fresh").unwrap().0, 1);
}
