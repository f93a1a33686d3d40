//! When two types are one, and that their spelling has no say in it.

use super::{in_library, index, ty};

#[test]
fn a_type_has_one_id_however_it_is_spelt() {
    let source = "mod a { pub struct X<T = u8>(T); pub trait A {} } pub use a::X as Y; type Z = a::X<u8>;";
    let index = index(&[("src/lib.rs", source)]);
    let id = |written| index.intern(&ty(&index, written));
    for other in ["Y", "crate::Z", "app::a::X<u8>"] {
        assert_eq!(id("crate::a::X"), id(other), "{other}");
    }
    assert_eq!(id("Vec<String>"), id("alloc::vec::Vec<std::string::String>"));
    assert_eq!(id("dyn a::A"), id("dyn crate::a::A + Send + Sync"));
    assert_ne!(id("Y<u8>"), id("Y<u16>"));
    assert_ne!(id("a::A"), id("dyn a::A"));
}

#[test]
fn types_that_show_the_same_may_have_two_ids() {
    let index = index(&[("src/lib.rs", "#[cfg(any())] struct X;")]);
    let (unseen, opaque) = (ty(&index, "crate::X"), crate::ty::Ty::Opaque("crate::X".to_owned()));
    assert_eq!(index.show(&unseen), index.show(&opaque));
    assert_ne!(index.intern(&unseen), index.intern(&opaque));
}

#[test]
fn an_id_outlasts_a_clone_and_a_new_bundle() {
    let index = index(&[
        ("src/lib.rs", "struct X; struct Y;"),
        ("kit/Cargo.toml", "[package]\nname = 'kit'\n"),
        ("kit/src/lib.rs", "pub struct X;"),
    ]);
    let before = index.intern(&ty(&index, "X"));
    let mut larger = index.clone();
    larger.add_bundle("/app/kit".as_ref()).unwrap();
    assert_ne!(larger.intern(&ty(&larger, "kit::X")), before);
    assert_eq!(larger.intern(&ty(&larger, "X")), before);
    assert_eq!(larger.intern(&ty(&larger, "Y")), index.intern(&ty(&index, "Y")));
}

#[test]
fn several_bounds_behind_a_reference_are_in_parentheses() {
    let source = "trait A {} struct S;
        impl S { fn new(a: &(impl A + Send), b: &(dyn A + Send), c: &impl A, d: &(dyn Send + Sync)) {} }";
    assert_eq!(
        in_library(source),
        ["&(impl crate::A + Send)", "&dyn crate::A", "&impl crate::A", "&(dyn Send + Sync)"]
    );

    let index = index(&[("src/lib.rs", source)]);
    let code = index.paths(index.root()).ty(&ty(&index, "&mut (dyn A + Send)")).ok().unwrap();
    assert_eq!(code, "&mut (dyn crate::A + Send)");
}

#[test]
fn an_associated_type_and_a_parameter_may_share_a_name() {
    let source = "trait Make { type T; fn new(a: Self::T, b: Self) {} } struct G<T>(T); type S = G<u8>;
        impl<T> Make for G<T> { type T = Vec<T>; }";
    assert_eq!(in_library(source), ["Vec<u8>", "crate::G<u8>"]);
}
