//! With which type arguments a type implements a trait.

use super::{index, ty};

const COMMON: &str = "trait Listener<E> {} trait Pair<L, R> {} trait Marker {} struct A; struct B;\n";

/// The traits that `implementations` lists, without `crate::`, or `?` for `None`.
fn listed(source: &str, class: &str, wanted: &str) -> String {
    let index = index(&[("src/lib.rs", &format!("{COMMON}{source}"))]);
    let found = index.implementations(&ty(&index, class), &ty(&index, wanted));
    assert!(index.faults().is_empty(), "{}", index.faults()[0]);
    let Some(found) = found else { return "?".to_owned() };
    let shown: Vec<String> = found.iter().map(|it| index.show(&it.of_trait).replace("crate::", "")).collect();
    shown.join(" and ")
}

#[test]
fn each_impl_is_listed_with_its_arguments() {
    let source = "struct Log; impl Listener<A> for Log {} impl Marker for Log {} impl Listener<Vec<Self>> for Log {}";
    assert_eq!(listed(source, "Log", "Listener"), "Listener<A> and Listener<Vec<Log>>");
    assert_eq!(listed(source, "Log", "Marker"), "Marker");
    assert_eq!(listed(source, "A", "Listener"), "");
}

#[test]
fn the_origin_is_the_trait_in_the_impl() {
    let index = index(&[("src/lib.rs", &format!("{COMMON}impl Listener<A> for A {{}}\nimpl Listener<B> for A {{}}"))]);
    let found = index.implementations(&ty(&index, "A"), &ty(&index, "Listener")).unwrap();
    let positions: Vec<_> = found.iter().map(|it| it.origin.position().unwrap()).collect();
    assert_eq!(positions, [(2, 6), (3, 6)]);
}

#[test]
fn given_arguments_choose_among_the_impls() {
    let source = "struct Log; impl Pair<A, u8> for Log {} impl Pair<B, u8> for Log {} impl Pair<A, u16> for Log {}";
    assert_eq!(listed(source, "Log", "Pair<A>"), "Pair<A, u8> and Pair<A, u16>");
    assert_eq!(listed(source, "Log", "Pair<B, u8>"), "Pair<B, u8>");
    assert_eq!(listed(source, "Log", "Pair<B, u16>"), "");
}

#[test]
fn a_generic_type_passes_on_its_arguments() {
    let source = "struct Log<T>(T); impl<T> Listener<Vec<T>> for Log<T> {} impl Listener<A> for Log<u8> {}";
    assert_eq!(listed(source, "Log<u8>", "Listener"), "Listener<Vec<u8>> and Listener<A>");
    assert_eq!(listed(source, "Log<B>", "Listener"), "Listener<Vec<B>>");
}

#[test]
fn an_argument_may_be_an_associated_type() {
    let source = "trait Feed { type Event; } impl Feed for A { type Event = B; }
        struct Log<T>(T); impl<T: Feed> Listener<T::Event> for Log<T> {}";
    assert_eq!(listed(source, "Log<A>", "Listener"), "Listener<B>");
    assert_eq!(listed(source, "Log<A>", "Listener<B>"), "Listener<B>");
    assert_eq!(listed(source, "Log<A>", "Listener<A>"), "");
}

#[test]
fn a_given_associated_type_must_agree() {
    let source = "trait Feed<K> { type Event; } impl Feed<u8> for A { type Event = A; }
        impl Feed<u16> for A { type Event = B; } trait Sub: Feed<u8, Event = A> {}";
    assert_eq!(listed(source, "A", "Feed<u8, Event = B>"), "");
    assert_eq!(listed(source, "A", "Feed<Event = B>"), "Feed<u16>");
    assert_eq!(listed(source, "dyn Sub", "Feed<Event = A>"), "Feed<u8>");
    assert_eq!(listed(source, "dyn Sub", "Feed<Event = B>"), "");
}

#[test]
fn a_blanket_impl_counts_where_its_bound_holds() {
    let source = "impl Marker for A {} impl<T: Marker> Listener<T> for T {}";
    assert_eq!(listed(source, "A", "Listener"), "Listener<A>");
    assert_eq!(listed(source, "B", "Listener"), "");
    assert_eq!(listed("impl<T: sqlx::Row> Listener<A> for T {}", "B", "Listener"), "?");
}

#[test]
fn a_trait_object_has_its_supertraits() {
    let source = "trait Middle<T>: Listener<T> {} trait Top: Middle<A> + Listener<B> + Listener<A> {}";
    assert_eq!(listed(source, "dyn Top", "Listener"), "Listener<B> and Listener<A>");
    assert_eq!(listed(source, "dyn Middle<u8>", "Listener"), "Listener<u8>");
    assert_eq!(listed(source, "dyn Listener<A>", "Listener"), "Listener<A>");
    assert_eq!(listed(source, "dyn Top", "Listener<u8>"), "");
}

#[test]
fn an_open_argument_is_unknown_unless_it_is_given() {
    let source = "impl<E> Listener<E> for A {} impl<E: Marker> Listener<E> for B {}";
    assert_eq!(listed(source, "A", "Listener"), "?");
    assert_eq!(listed(source, "A", "Listener<B>"), "Listener<B>");
    assert_eq!(listed(source, "B", "Listener<B>"), "");
}

#[test]
fn a_cfg_on_the_impl_is_followed() {
    let source = "impl Listener<A> for A {} #[cfg(not(test))] impl Listener<B> for A {}
        #[cfg(feature = \"off\")] impl Listener<B> for B {}";
    assert_eq!(listed(source, "A", "Listener"), "Listener<A> and Listener<B>");
    assert_eq!(listed(source, "A", "Listener<A>"), "Listener<A>");
    assert_eq!(listed(source, "B", "Listener"), "");
}

#[test]
fn an_impl_that_a_macro_makes_is_listed() {
    let source = "macro_rules! listen { ($t:ty) => { impl Listener<u8> for $t {} } } listen!(A);
        impl Listener<B> for A {}";
    assert_eq!(listed(source, "A", "Listener"), "Listener<u8> and Listener<B>");
}

#[test]
fn an_unexpanded_macro_that_names_both_may_add_more() {
    let source = "sqlx::listen!(Listener, A); impl Listener<B> for A {} impl Listener<B> for B {}";
    assert_eq!(listed(source, "A", "Listener"), "?");
    assert_eq!(listed(source, "B", "Listener"), "Listener<B>");
}

#[test]
fn a_macro_cannot_repeat_an_impl() {
    let source = "#[derive(Other)] struct Log; impl Listener<A> for Log {} impl Marker for Log {}";
    assert_eq!(listed(source, "Log", "Listener"), "?");
    assert_eq!(listed(source, "Log", "Listener<A>"), "Listener<A>");
    assert_eq!(listed(source, "Log", "Marker"), "Marker");
}

#[test]
fn a_name_that_may_be_the_wanted_one_makes_it_unknown() {
    let source = "impl Listener<sqlx::pool::Event> for A {} hidden!(); impl Hidden<A> for B {} trait Sub: Hidden<A> {}";
    assert_eq!(listed(source, "A", "Listener<sqlx::Event>"), "?");
    assert_eq!(listed(source, "A", "Listener<u8>"), "");
    assert_eq!(listed(source, "B", "Listener"), "?");
    assert_eq!(listed(source, "dyn Sub", "Listener"), "?");
}

#[test]
fn a_derive_tells_the_trait_but_no_arguments() {
    let source = "#[derive(Clone)] struct Log<T>(T); #[derive(Marker, Listener)] struct Made;";
    assert_eq!(listed(source, "Log<Log<Made>>", "Clone"), "");
    assert_eq!(listed("#[derive(Clone)] struct Log;", "Log", "Clone"), "Clone");
    assert_eq!(listed(source, "Made", "Marker"), "Marker");
    assert_eq!(listed(source, "Made", "Listener"), "?");
    assert_eq!(listed(source, "Made", "Listener<A>"), "?");
    assert_eq!(listed("#[derive(PartialEq)] struct Log;", "Log", "PartialEq<u8>"), "?");
}
