use di_source::Source;

use super::{Budget, Macro};
use crate::syntax::Excerpt;

fn text(text: &str) -> Excerpt {
    Excerpt::of_file(Source::new("lib.rs", text))
}

/// The tokens of some text, without any space.
fn spaced(text: &str) -> String {
    text.parse::<proc_macro2::TokenStream>().unwrap().to_string().replace(' ', "")
}

fn expanded(rules: &str, call: &str) -> Option<String> {
    Some(spaced(Macro::new(text(rules), 7).expand(&text(call), &Budget::default())?.text()))
}

#[test]
fn each_fragment_ends_where_rustc_ends_it() {
    for (fragment, parts) in [
        (
            "ty",
            &["u8", "Map<K, Vec<V>>", "&'a mut dyn Fn(u8, u8) -> u8", "[u8; 2]", "for<'a> fn(&'a u8)", "<A as B>::C"][..],
        ),
        ("ty", &["impl A + 'static", "*const u8", "extern \"C\" fn()", "::a::B", "m!(a, b)", "!"]),
        ("path", &["a::b", "A<u8, u8>", "Fn(u8) -> u8"]),
        ("ident", &["a", "r#type", "self", "é"]),
        ("lifetime", &["'a", "'static"]),
        ("literal", &["1.5e-3", "-1", "b'x'", "r#\"a, \"b\"#", "true", "','"]),
        ("block", &["{ a, b }"]),
        ("meta", &["a", "a::b(c, d)", "a = \"b\""]),
        ("vis", &["pub", "pub(crate)", "pub(in crate::a)"]),
        ("pat", &["A | B", "1..=2", "Some(a, b)"]),
        ("tt", &["::", "=>", "(a, b)", "..=", "'a"]),
    ] {
        let rules = format!("($($part:{fragment}),*) => {{ $([$part])* }}");
        let expected: String = parts.iter().map(|part| format!("[{part}]")).collect();
        assert_eq!(expanded(&rules, &parts.join(", ")), Some(spaced(&expected)), "{fragment}");
    }
}

#[test]
fn an_expression_keeps_its_commas_and_its_precedence() {
    for part in ["1 + 1", "f::<A, B>()", "|a, b| a < b", "x as Map<K, V>", "if a { b } else { c }", "a?.b", "a || b"] {
        assert_eq!(
            expanded("($a:expr, $b:expr) => { $a * $b }", &format!("{part}, 2")),
            Some(spaced(&format!("({part}) * 2")))
        );
    }
}

#[test]
fn fragments_need_no_separator() {
    assert_eq!(expanded("($($t:ty)*) => { $([$t])* }", "u8 Vec<u8> &str").unwrap(), "[u8][Vec<u8>][&str]");
    assert_eq!(expanded("($($e:expr)*) => { $([$e])* }", "1 a 2").unwrap(), "[1][a][2]");
    let items = [
        "#[a] pub use a::{b, c};",
        "const A: B = B { c: 1 };",
        "impl<T: A<B = C>> D for T {}",
        "struct A(u8);",
        "m!{}",
    ];
    let expected: String = items.iter().map(|item| format!("[{item}]")).collect();
    assert_eq!(expanded("($($i:item)*) => { $([$i])* }", &items.concat()), Some(spaced(&expected)));
}

#[test]
fn the_first_rule_that_matches_wins() {
    let rules =
        "(@a $x:tt) => { 1 }; ($x:literal) => { 2 }; ($x:ident) => { 3 }; ($x:ty) => { 4 }; ($($x:tt)*) => { 5 }";
    for (call, rule) in [("@a b", "1"), ("'c'", "2"), ("a", "3"), ("a::B", "4"), ("pub struct A;", "5"), ("", "5")] {
        assert_eq!(expanded(rules, call).unwrap(), rule, "{call}");
    }
    assert_eq!(expanded("($($x:ident),+) => {}", ""), None);
}

#[test]
fn repetitions_nest_and_share_outer_names() {
    let rules = "($t:ident: $($a:ident $(= [$($b:tt)*])?),* $(,)?) => { $($t $a $($(($a $b))*)?);* }";
    assert_eq!(expanded(rules, "T: x = [1 2], y, z = [],").unwrap(), "Tx(x1)(x2);Ty;Tz");
}

#[test]
fn a_fragment_that_is_passed_on_is_one_token() {
    let passed = Macro::new(text("($t:ty) => { $t }"), 0).expand(&text("Vec<u8>"), &Budget::default()).unwrap();
    let inner = Macro::new(text("(Vec<u8>) => { looked }; ($one:tt) => { opaque }"), 0);
    assert_eq!(inner.expand(&passed, &Budget::default()).unwrap().text().trim(), "opaque");
}

#[test]
fn a_macro_may_define_another_and_name_its_crate() {
    let rules = "($name:ident) => { macro_rules! $name { ($x:ty) => { $crate::A<$x> } } }";
    assert_eq!(expanded(rules, "m").unwrap(), "macro_rules!m{($x:ty)=>{__di_crate_7::A<$x>}}");
}

#[test]
fn documentation_is_an_attribute_where_a_rule_needs_one() {
    assert_eq!(expanded("(#[doc = $d:expr] $a:ident) => { $a }", "/// Text\n a").unwrap(), "a");
}

#[test]
fn each_part_of_an_expansion_leads_to_where_it_was_written() {
    let expansion =
        Macro::new(text("($a:ident) => { struct $a; }"), 0).expand(&text("\nName"), &Budget::default()).unwrap();
    for (word, line) in [("struct", 1), ("Name", 2)] {
        let at = expansion.text().find(word).unwrap();
        let origin = expansion.at(at..at + word.len()).origin();
        assert_eq!((origin.text(), origin.position().unwrap().0), (Some(word), line));
    }
}

#[test]
fn text_that_keeps_doubling_spends_the_budget() {
    let (doubling, budget) = (Macro::new(text("($a:tt) => { [$a $a] }"), 0), Budget::default());
    let steps = std::iter::successors(Some(text("a")), |last| doubling.expand(last, &budget)).take(40).count();
    assert!((15..25).contains(&steps), "{steps}");
}
