//! Where features meet. Unless a test says otherwise, the expected value is Symfony 7.4's answer.

use std::path::Path;

use di_build::__private::dump;
use serde_json::{Value, json};

use crate::{Stage, package};

/// The compiled wiring and the warnings, or the errors.
fn compile(file: &str, text: &str) -> Result<(Value, String), String> {
    let folder = package();
    let dumped = dump(&folder.write(file, text).path(""), Path::new(file), Stage::Compiled, None);
    let dumped = dumped.map_err(|faults| faults.to_string())?;
    Ok((serde_json::to_value(&dumped.wiring).unwrap(), dumped.warnings.to_string()))
}

fn services(lines: &[&str]) -> Result<(Value, String), String> {
    compile("a.yaml", &format!("services:\n  {}", lines.join("\n  ")))
}

/// What an iterator and a locator of the tag `t` hold, each as `key=Class …`.
fn collected(lines: &[&str]) -> [String; 2] {
    let user = "user: { class: U, public: true, arguments: [!tagged_iterator { tag: t, index_by: key }, \
        !tagged_locator { tag: t, index_by: key }] }";
    let (wiring, warnings) = services(&[lines, &[user]].concat()).unwrap();
    assert_eq!(warnings, "");
    let class = |reference: &Value| {
        let ids = std::iter::successors(reference["ref"].as_str(), |id| wiring["aliases"][id]["target"].as_str());
        wiring["services"][ids.last().unwrap()]["class"].as_str().unwrap().to_owned()
    };
    [(0, "iterator"), (1, "locator")].map(|(at, kind)| {
        let entries = wiring["services"]["user"]["arguments"][at][kind]["map"].as_object().unwrap();
        let mut entries: Vec<_> = entries.iter().map(|(key, service)| format!("{key}={}", class(service))).collect();
        entries.sort();
        entries.join(" ")
    })
}

#[test]
fn a_tagged_decorator_has_the_key_of_the_service_that_it_decorates() {
    let (plain, tagged) = ("s: { class: S }", "d: { class: D, decorates: s, tags: [t] }");
    assert_eq!(collected(&[plain, tagged]), ["s=D", "d=D"]);
    assert_eq!(collected(&[plain, tagged, "e: { class: E, decorates: s }"]), ["s=E", "d=D"]);
    assert_eq!(collected(&[plain, tagged, "e: { class: E, decorates: d }"]), ["d=E", "d=E"]);
    assert_eq!(collected(&["s: '@a'", "a: { class: A }", tagged]), ["d=D", "d=D"]);
}

#[test]
fn a_locator_loses_no_key_to_a_decorator() {
    let original = "s: { class: S, tags: [t: { key: a }] }";
    assert_eq!(collected(&[original, "d: { class: D, decorates: s, tags: [t: { key: b }] }"]), ["b=D", "a=D b=D"]);
    assert_eq!(collected(&[original, "d: { class: D, decorates: s, tags: [t: { key: a }] }"]), ["a=D", "a=D"]);
}

#[test]
fn tags_reach_the_outermost_decorator_in_any_order() {
    let mut lines =
        ["s: { class: S, tags: [t: { key: a }] }", "d: { class: D, decorates: s }", "e: { class: E, decorates: d }"];
    assert_eq!(collected(&lines), ["a=E", "a=E"]);
    lines.reverse();
    assert_eq!(collected(&lines), ["a=E", "a=E"]);
}

#[test]
fn a_tag_on_the_decorator_of_a_decorator_stays_there() {
    let (first, last) = ("d: { class: D, decorates: s }", "f: { class: F, decorates: s }");
    let nested = "e: { class: E, decorates: d, tags: [t] }";
    for [a, b, c] in [[first, nested, last], [nested, first, last], [first, last, nested]] {
        assert_eq!(collected(&["s: { class: S }", a, b, c]), ["d=E", "e=E"]);
    }
}

#[test]
fn decoration_keeps_the_order_of_the_other_services() {
    let (wiring, _) = services(&[
        "a: { class: A }",
        "b: { class: B, tags: [t] }",
        "c: { class: C, tags: [t] }",
        "d: { class: D, decorates: a, tags: [t] }",
        "user: { class: U, public: true, arguments: [!tagged_iterator t] }",
        "e: { class: E, tags: [t] }",
    ])
    .unwrap();
    let expected = ["b", "c", "d", "e"].map(|id| json!({ "ref": id }));
    assert_eq!(wiring["services"]["user"]["arguments"][0]["iterator"], json!(expected));
}

#[test]
fn a_child_of_a_stack_is_like_its_outermost_frame() {
    let stack = "s: { stack: [{ class: Outer }, { class: Inner }] }";
    let (wiring, _) = services(&[stack, "child: { parent: s, public: true }"]).unwrap();
    assert_eq!(wiring["services"]["child"]["class"], "Outer");
}

#[test]
fn an_absent_item_takes_its_property_along() {
    let properties = |value: &str| {
        let service = format!("a: {{ class: A, public: true, properties: {{ field: {value} }} }}");
        let (wiring, warnings) = services(&[&service, "b: { class: B }"]).unwrap();
        (wiring["services"]["a"]["properties"]["map"]["field"].clone(), warnings.contains("`field` is not set"))
    };
    assert_eq!(properties("['@?absent']"), (Value::Null, false));
    assert_eq!(properties("['@?absent', '@b']"), (Value::Null, true));
    assert_eq!(properties("{ x: '@?absent', y: 1 }"), (Value::Null, true));
    assert_eq!(properties("[['@?absent', 1]]"), (json!([[1]]), false));
    assert_eq!(properties("!iterator ['@?absent', '@b']"), (json!({ "iterator": [{ "ref": "b" }] }), false));
}

#[test]
fn a_number_inside_text_is_spelt_plainly() {
    for (written, text, warns) in [("1.5", "v1.5", false), ("1.10", "v1.1", true), ("2.0", "v2", true)] {
        let (wiring, warnings) = compile("a.yaml", &format!("parameters: {{ n: {written}, p: 'v%n%' }}")).unwrap();
        assert_eq!(wiring["parameters"]["p"], text);
        assert_eq!(warnings.matches(&format!("'{written}'")).count(), usize::from(warns), "{warnings}");
    }
}

#[test]
fn a_setter_breaks_a_cycle_only_on_a_shared_service_that_it_keeps() {
    let is_cycle = |keys: &str| {
        services(&[&format!("a: {{ class: A, public: true, {keys} }}")]).is_err_and(|told| told.contains("a -> a"))
    };
    assert!(!is_cycle("calls: [set: ['@a']]"));
    assert!(!is_cycle("calls: [with: !returns_clone [], set: ['@a']]"));
    assert!(is_cycle("calls: [set: ['@a'], with: !returns_clone []]"));
    assert!(is_cycle("calls: [with: !returns_clone ['@a']]"));
    assert!(is_cycle("shared: false, properties: { me: '@a' }"));
}

#[test]
fn a_closure_has_a_short_form() {
    let with = |arguments: &str| {
        services(&[&format!("a: {{ class: A, public: true, arguments: [{arguments}] }}"), "b: { class: B }"]).unwrap().0
    };
    let short = with("'@>b', '@>?absent'")["services"].clone();
    assert_eq!(short["a"]["arguments"], json!([{ "closure": { "ref": "b" } }, null]));
    assert_eq!(short, with("!service_closure '@b', !service_closure '@?absent'")["services"]);
}

#[test]
fn tags_and_imports_may_have_labels() {
    let file = "imports: { local: { resource: absent.yaml, ignore_errors: not_found } }
services: { a: { class: A, public: true, tags: { first: { name: t }, second: { name: u } } } }";
    let (wiring, _) = compile("a.yaml", file).unwrap();
    assert_eq!(wiring["services"]["a"]["tags"], json!([{ "name": "t" }, { "name": "u" }]));
}

#[test]
fn xml_trims_before_it_types_and_counts_only_plain_numbers() {
    let file = "<container><parameters>
        <parameter key='flag' trim='true'> true </parameter>
        <parameter key='codes' type='collection'><parameter key='01'>a</parameter><parameter>b</parameter></parameter>
    </parameters></container>";
    let (wiring, _) = compile("a.xml", file).unwrap();
    assert_eq!(wiring["parameters"]["flag"], true);
    assert_eq!(wiring["parameters"]["codes"], json!({ "map": { "01": "a", "0": "b" } }));
}

/// Symfony has no traits, so this one is ours.
#[test]
fn a_trait_in_the_middle_of_a_chain_of_aliases_gives_the_type() {
    let package = builds::Package::new(
        "pub trait Tone: Send + Sync {} pub struct Bell; impl Tone for Bell {} pub type Any = dyn Tone;",
        "",
    );
    for binding in ["dyn crate::Tone", "crate::Any"] {
        let chain = format!("a: {{ alias: b, public: true }}, b: '@{binding}', '{binding}': '@c', c: '@d', d: '@bell'");
        package.write("config/services.yaml", format!("services: {{ {chain}, bell: {{ class: crate::Bell }} }}"));
        let compiled = package.builder().compile().unwrap();
        let accessor = compiled.code().split("pub fn a(").nth(1).unwrap().split('{').next().unwrap();
        assert!(accessor.contains("dyn crate::Tone"), "{accessor}");
    }
}
