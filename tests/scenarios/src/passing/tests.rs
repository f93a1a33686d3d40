use std::sync::Arc;

use super::container::Container;
use super::*;

#[test]
fn pointers_lead_to_the_shared_instance() {
    let container = Container::init().build().unwrap();
    assert!(Arc::ptr_eq(&container.pointers().0, container.client()));
    assert_eq!(container.pointers().1, "client client client 1 40");
}

#[test]
fn values_are_clones_or_instances_of_their_own() {
    let container = Container::init().build().unwrap();
    assert!(Arc::ptr_eq(&container.owners().0.0, &container.client().0));
    assert_eq!(container.owners().1.iter().map(|it| it.name()).collect::<Vec<_>>(), ["unique"; 5]);
}

#[test]
fn options_and_collections_convert_each_item() {
    let container = Container::init().build().unwrap();
    let groups = container.groups();
    assert_eq!([&groups.present, &groups.absent].map(|it| it.as_ref().map(|it| it.name())), [Some("client"), None]);
    assert_eq!(groups.list.iter().map(|it| it.name()).collect::<Vec<_>>(), ["client", "unique"]);
    assert_eq!([groups.map["a"].name(), groups.map["b"].name(), groups.pairs[0].0], ["client", "unique", "one"]);
}

#[test]
fn a_bound_trait_has_the_type_of_the_trait() {
    let container = Container::init().build().unwrap();
    let (fresh, loose): (Box<dyn Named>, &Arc<dyn Loose + Send + Sync>) = (container.named(), container.loose());
    assert_eq!(
        (fresh.name(), loose.loose(), container.parent().age(), container.callback()("four")),
        ("unique", 1, 40, 4)
    );
}
