use super::Skeleton;

#[test]
fn leaves_out_bodies_whatever_is_in_them() {
    let bodies = [
        r#"let _ = "}\"}";"#,
        r##"let _ = (r"\", br#"}"}"#, c"}");"##,
        r"let _ = ('}', '\'', b'{', '\u{7b}', 'é', '\\');",
        r#"let _ = '"'; 'outer: loop { break 'outer }"#,
        "// }\n /* } /* } */ } */ 1 / 2",
        "fn inner<'a>(_: &'a str) { if true { } }",
        "an edit ( in progress",
    ];
    for body in bodies {
        assert_eq!(Skeleton::of(&format!("fn a() {{ {body} }} struct B;")).text, "fn a() {} struct B;", "{body}");
    }
}

#[test]
fn keeps_all_that_is_no_body() {
    let kept = [
        "fn a<const N: usize>() -> A<{ N }, fn() -> u8> where A<{ 1 }>: B, {}",
        "struct A { f: fn() -> u8, r#fn: [u8; { 1 }] }",
        "macro_rules! a { () => { fn b() { c } } } a! { impl A { fn b() { c } } }",
        "const A: &str = \"// no comment { fn a() { b } }\";",
        "trait A { fn b(_: [u8; 2]); fn c() -> ! {} }",
        "fn unclosed() { if",
        "struct A; /* unclosed",
    ];
    for source in kept {
        assert_eq!(Skeleton::of(source).text, source);
    }
}

#[test]
fn maps_offsets_both_ways() {
    let source = "//! é\nimpl A {\n    fn b() { c }\n}\n\nfn d() { e }  struct\n  Found; // f";
    let skeleton = Skeleton::of(source);
    let (here, there) = (skeleton.text.find("Found").unwrap(), source.find("Found").unwrap());
    assert_eq!(&source[skeleton.in_source(here - 7..here + 5)], "struct\n  Found");
    assert_eq!(skeleton.offset_of(there), Some(here));
    assert_eq!(["é", "c }", "e }"].map(|cut| skeleton.offset_of(source.find(cut).unwrap())), [None; 3]);
}

#[test]
fn survives_any_cut_through_a_file() {
    let source = include_str!("tests.rs");
    for at in (0..source.len()).step_by(3).filter(|&at| source.is_char_boundary(at)) {
        for part in [&source[..at], &source[at..]] {
            let skeleton = Skeleton::of(part);
            assert!(skeleton.text.len() <= part.len());
        }
    }
}
