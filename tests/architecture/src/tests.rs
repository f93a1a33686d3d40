use std::path::Path;

use crate::{Modules, reader};

/// The first file is the crate's root.
fn read(files: &[(&str, &str)]) -> Modules {
    let text_of =
        |path: &Path| files.iter().find(|(name, _)| Path::new(name) == path).map(|(_, text)| text.to_string());
    reader::read(Path::new(files[0].0), &text_of)
}

fn edges(parent: &[&str], source: &str) -> Vec<String> {
    let graph = read(&[("lib.rs", source)]).graph(parent);
    graph.edges().map(|edge| format!("{} -> {}", edge.from, edge.to)).collect()
}

#[test]
fn a_cycle_is_shown_with_a_place_for_each_edge() {
    let modules = read(&[
        ("src/lib.rs", "mod a; mod b; #[path = \"other.rs\"] mod c; mod d { use crate::a::A; }"),
        ("src/a.rs", "mod inner;"),
        ("src/a/inner.rs", "\nuse crate::b::B;"),
        ("src/b/mod.rs", "\n\nfn f() { super::c::g() }"),
        ("src/other.rs", "struct C(crate::a::A);"),
    ]);
    let cycles: Vec<String> = modules.graph(&[]).cycles().iter().map(ToString::to_string).collect();
    let expected =
        "  `a` uses `b` at src/a/inner.rs:2\n  `b` uses `c` at src/b/mod.rs:3\n  `c` uses `a` at src/other.rs:1\n";
    assert_eq!(cycles, [expected]);
}

#[test]
fn a_diamond_is_no_cycle() {
    let source = "mod a { use crate::{b, c}; } mod b { use crate::d; } mod c { use crate::d; } mod d {}";
    assert!(read(&[("lib.rs", source)]).graph(&[]).cycles().is_empty());
}

#[test]
fn each_way_to_name_a_sibling_is_an_edge() {
    let root =
        "pub use b::{B, B as Renamed}; pub use self::b::all::*; mod b { pub struct B; pub mod all { pub struct G; } }";
    for body in [
        "use crate::b::B;",
        "use super::{b::{self}};",
        "use crate::b::*;",
        "use crate::B;",
        "use crate::Renamed as Other;",
        "use crate::G;",
        "use super::*; fn f(_: B) {}",
        "mod deep { use super::super::B; }",
        "fn f() { use crate::B; }",
        "fn f() { crate::b::made_by_a_macro(); }",
        "fn f(_: Vec<crate::B>) {}",
        "impl crate::B {}",
        "fn f() { assert!(matches!(x, [crate::B])); }",
        "macro_rules! m { () => { $crate::B } }",
        "#[di(alias = crate::B)] struct A;",
        "#[cfg(not(test))] mod real { use crate::B; }",
    ] {
        assert_eq!(edges(&[], &format!("{root} mod a {{ {body} }}")), ["a -> b"], "{body}");
    }
}

#[test]
fn what_only_looks_like_a_sibling_is_no_edge() {
    for body in [
        "#[cfg(test)] mod tests { use crate::b::B; }",
        "#[cfg(all(test, unix))] mod tests;",
        "/// See [`crate::b::B`].\nstruct A;",
        "use b::B; use ::b::C;",
        "use log::log;",
        "#[macro_export] macro_rules! m { () => { $crate::B } }",
        "mod b {} mod deep { use super::b; }",
        "use super::*; struct B; fn f(b: B) -> B { b }",
    ] {
        let source = format!("pub use a::*; pub use b::B; mod b {{ pub struct B; }} mod a {{ {body} }}");
        assert!(edges(&[], &source).is_empty(), "{body}");
    }
}

#[test]
fn a_re_export_by_a_sibling_is_an_edge_of_its_own() {
    let source = "mod a { use crate::b::C; } mod b { pub use crate::c::C; } mod c { pub struct C; }";
    assert_eq!(edges(&[], source), ["a -> b", "b -> c"]);
}

#[test]
fn the_children_of_any_module_have_a_graph() {
    let source = "
        pub use outer::Plan;
        mod other {}
        mod outer {
            pub use plan::Plan;
            mod emit { use crate::{Plan, other}; }
            mod plan { pub struct Plan(super::passes::Pass); }
            mod passes { pub struct Pass; }
        }";
    assert_eq!(edges(&["outer"], source), ["emit -> plan", "plan -> passes"]);
    assert_eq!(edges(&[], source), ["outer -> other"]);
}
