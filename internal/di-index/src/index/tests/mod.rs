//! What names resolve to. Generated code for the same forms is compiled and run in `tests/scenarios`.

mod identity;
mod implementations;
mod memory;
mod survey;

use std::path::Path;
use std::rc::Rc;

use memory::Memory;

use super::Index;
use crate::answer::Answer;
use crate::graph::host_for;
use crate::ty::Ty;

/// Indexes a package with these files. It depends on `sqlx`, and on the folder `part` if that has a manifest.
fn index(files: &[(&str, &str)]) -> Index {
    let folder = Path::new("/app");
    let manifest = "[package]\nname = 'app'\n[features]\noff = []\n[dependencies]\nsqlx = '*'\n\
        piece = { path = 'part', package = 'part', features = ['on'] }\n";
    let files = files.iter().copied().chain([("Cargo.toml", manifest)]);
    let memory = Memory(files.map(|(name, content)| (folder.join(name), content.to_owned())).collect());
    let memory = Rc::new(memory);
    Index::open(&host_for(folder, memory.clone()), memory, true).unwrap()
}

fn ty(index: &Index, written: &str) -> Ty {
    index.definition_scope().ty(&syn::parse_str(written).unwrap())
}

/// The parameters' types of `crate::S::new`.
fn parameters(files: &[(&str, &str)]) -> Vec<String> {
    let index = index(files);
    let [function] = &index.functions(&ty(&index, "crate::S"), "new", &[])[..] else { panic!("no single `new`") };
    function.params.iter().map(|param| index.show(&param.ty)).collect()
}

fn in_library(source: &str) -> Vec<String> {
    parameters(&[("src/lib.rs", source)])
}

#[test]
fn an_own_item_beats_an_import_which_beats_a_glob() {
    let source = "mod a { pub struct X; pub struct Y; pub struct Z; } mod b { pub struct Y; }
        use a::*; use b::Y; struct X; struct S; impl S { fn new(x: X, y: Y, z: Z) {} }";
    assert_eq!(in_library(source), ["crate::X", "crate::b::Y", "crate::a::Z"]);
}

#[test]
fn a_glob_takes_only_what_is_visible() {
    let source = "mod a { struct X; } mod b { pub struct X; } use a::*; use b::*; struct S; impl S { fn new(x: X) {} }";
    assert_eq!(in_library(source), ["crate::b::X"]);
}

#[test]
fn globs_may_form_a_cycle() {
    let source = "mod a { pub use crate::b::*; } mod b { pub use crate::a::*; pub struct X; }
        struct S; impl S { fn new(x: a::X) {} }";
    assert_eq!(in_library(source), ["crate::b::X"]);
}

#[test]
fn a_module_may_import_what_a_later_glob_brings_to_the_root() {
    for visibility in ["", "pub"] {
        let source = format!(
            "pub use crate::{{a::*, b::*}}; mod b {{ pub struct X; }} struct S;
            mod a {{ {visibility} use crate::X; impl crate::S {{ fn new(first: crate::X, second: X) {{}} }} }}"
        );
        assert_eq!(in_library(&source), ["crate::b::X", "crate::b::X"]);
    }
}

#[test]
fn an_impl_resolves_names_in_its_own_module() {
    let source = "struct X; struct S; mod a { struct X; mod b { use super::{self as up, X as Mine};
        impl super::super::S { fn new(x: Mine, y: up::X, z: crate::X, r#type: Option<Self>) {} } } }";
    assert_eq!(in_library(source), ["crate::a::X", "crate::a::X", "crate::X", "Option<crate::S>"]);
}

#[test]
fn aliases_expand_with_their_arguments_and_defaults() {
    let source = "struct G<A, B = u8>(A, B); type S = G<bool>; type Pair<T> = (T, T);
        impl<A, B> G<A, B> { fn new(a: Pair<A>, b: B) {} }";
    assert_eq!(in_library(source), ["(bool, bool)", "u8"]);
}

#[test]
fn an_impl_for_other_type_arguments_does_not_apply() {
    let source = "struct G<T>(T); type S = G<u8>; impl G<u16> { fn new(a: u16) {} } impl G<u8> { fn new(a: u8) {} }";
    assert_eq!(in_library(source), ["u8"]);
}

#[test]
fn associated_types_of_a_type_argument_are_looked_up() {
    let source = "trait Db { type Link; } trait Link { type Options; } struct Pg; struct PgLink; struct G<D>(D);
        impl Db for Pg { type Link = PgLink; } impl Link for PgLink { type Options = u8; } type S = G<Pg>;
        type Of<D> = <D as Db>::Link; impl Clone for Of<Pg> {}
        impl<D: Db> G<D> { fn new(a: D::Link, b: <D::Link as Link>::Options, c: Of<D>) {} }";
    assert_eq!(in_library(source), ["crate::PgLink", "u8", "crate::PgLink"]);
}

#[test]
fn a_local_type_hides_one_of_the_prelude() {
    let source = "struct String; struct S; impl S { fn new(a: String, b: std::string::String) {} }";
    assert_eq!(in_library(source), ["crate::String", "String"]);
}

#[test]
fn cfg_chooses_between_items_of_one_name() {
    let source = "mod a { pub struct X; } mod b { pub struct X; } #[cfg(feature = \"off\")] use a::X;
        #[cfg(not(feature = \"off\"))] use b::X; struct S; impl S { #[cfg(any())] fn new() {} fn new(x: X) {} }";
    assert_eq!(in_library(source), ["crate::b::X"]);
}

#[test]
fn cfg_chooses_between_type_parameters_of_one_name() {
    let source = "struct G<#[cfg(any())] T = u8, #[cfg(all())] T = u16>(T); struct S; impl S { fn new(a: G) {} }";
    assert_eq!(in_library(source), ["crate::G<u16>"]);
}

#[test]
fn files_are_found_as_rustc_finds_them() {
    let files = [
        ("src/lib.rs", "mod a; mod b; struct S; impl S { fn new(x: a::i::c::X, y: b::d::Y, z: a::p::q::Z) {} }"),
        ("src/a.rs", "pub mod i { pub mod c; } #[path = \"far/away.rs\"] pub mod p;"),
        ("src/a/i/c.rs", "pub struct X;"),
        ("src/b/mod.rs", "pub mod d;"),
        ("src/b/d.rs", "pub struct Y;"),
        ("src/far/away.rs", "pub mod q;"),
        ("src/far/q.rs", "pub struct Z;"),
    ];
    assert_eq!(parameters(&files), ["crate::a::i::c::X", "crate::b::d::Y", "crate::a::p::q::Z"]);
}

#[test]
fn a_renamed_path_dependency_is_read_with_its_features() {
    let index = index(&[
        ("src/lib.rs", "pub use piece::X as Mine;"),
        ("part/Cargo.toml", "[package]\nname = 'part'\n[features]\non = []\n"),
        ("part/src/lib.rs", "mod inner { pub struct X; } #[cfg(feature = \"on\")] pub use inner::X;"),
    ]);
    assert!(ty(&index, "piece::X").item().is_some());
    assert_eq!(ty(&index, "crate::Mine"), ty(&index, "piece::X"));
}

#[test]
fn traits_are_implemented_through_blankets_and_bounds() {
    let source = "trait A: Send + Sync {} trait B {} struct S; struct T; struct G<X>(X);
        impl A for S {} impl<X: A> B for X {} impl<X> A for G<X> where X: A {}";
    let index = index(&[("src/lib.rs", source)]);
    let implements = |class: &str, name: &str| index.implements(&ty(&index, class), &ty(&index, name)) == Answer::Yes;
    assert!(implements("crate::S", "crate::B") && implements("crate::G<crate::S>", "crate::B"));
    assert!(!implements("crate::T", "crate::B") && !implements("crate::G<crate::T>", "crate::A"));
    assert_eq!(ty(&index, "dyn crate::A + Send + Sync"), ty(&index, "dyn crate::A"));
}

#[test]
fn a_body_that_does_not_parse_is_no_fault() {
    assert_eq!(in_library("struct S; impl S { fn new(a: u8) { let = . } }"), ["u8"]);
}
