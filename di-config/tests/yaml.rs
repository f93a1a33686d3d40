//! Reading YAML: types, positions, anchors, faults and limits.

use di_config::{Kind, Source, Value};
use serde_json::json;

fn read(text: &str) -> Value {
    Value::from_yaml(&Source::new("test.yaml", text)).unwrap()
}

fn refusal(text: &str) -> String {
    Value::from_yaml(&Source::new("test.yaml", text)).unwrap_err().to_string()
}

fn as_json(text: &str) -> serde_json::Value {
    serde_json::to_value(read(text)).unwrap()
}

#[test]
fn unquoted_scalars_get_a_type() {
    assert_eq!(
        as_json("[~, Null, TRUE, no, 8080, '8080', -3, 1_000, 0x1F, 0o17, 007, 2.0, 1e3, 1.2.3, 12:30, !!str 5, 0x+1]"),
        json!([
            null, null, true, "no", 8080, "8080", -3, 1000, 31, 15, "007", 2.0, 1000.0, "1.2.3", "12:30", "5", "0x+1"
        ])
    );
}

#[test]
fn positions_count_characters_and_survive_a_bom_and_crlf() {
    let file = read("\u{feff}é: 1\r\nlist: [ü, two]\r\n");
    let Kind::List(items) = file.get("list").unwrap().kind() else { panic!("not a list") };
    assert_eq!(items[1].origin().to_string(), "test.yaml:2:11");
    assert_eq!(items[1].origin().text(), Some("two"));
}

#[test]
fn own_keys_win_over_merged_ones() {
    assert_eq!(
        as_json("a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}\nc: {<<: *a, y: 4}"),
        json!({"a": {"x": 1, "y": 2}, "b": {"x": 1, "y": 3}, "c": {"x": 1, "y": 4}})
    );
}

#[test]
fn tags_are_kept() {
    assert_eq!(as_json("!const a::B"), json!({"!const": "a::B"}));
}

#[test]
fn an_empty_file_is_null() {
    assert_eq!(*read("# nothing\n").kind(), Kind::Null);
    assert_eq!(as_json("---\na: 1\n...\n"), json!({"a": 1}));
}

#[test]
fn a_duplicate_key_shows_both_places() {
    let text = refusal("a: 1\nb: 2\na: 3\n");
    assert!(text.contains("test.yaml:3:1") && text.contains("first given here"), "{text}");
}

#[test]
fn bare_references_and_parameters_show_the_quoted_form() {
    assert!(refusal("arguments: [@logger, 1]").contains("'@logger'"));
    assert!(refusal("url: %host% # why").contains("'%host%'"));
    assert!(refusal("a:\n\tb: 1").contains("tab"));
}

#[test]
fn limits_stop_runaway_files() {
    assert!(refusal(&format!("{}{}", "[".repeat(100), "]".repeat(100))).contains("limit of 64 levels"));
    let levels = (1..30).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1));
    assert!(refusal(&format!("a0: &a0 x\n{}", levels.collect::<String>())).contains("limit of 32 MiB"));
    assert!(refusal("&a [*a]").contains("contains itself"));
    assert!(refusal("a: 1\n---\nb: 2").contains("more than one"));
}

#[test]
fn a_misfit_is_reported_at_the_innermost_value() {
    #[derive(Debug, serde::Deserialize, PartialEq)]
    struct Server {
        ports: Vec<u16>,
        name: Option<String>,
    }
    assert_eq!(read("ports: [1]").deserialize_into::<Server>().unwrap(), Server { ports: vec![1], name: None });
    let fault = read("ports:\n  - 1\n  - 70000\n").deserialize_into::<Server>().unwrap_err();
    assert_eq!(fault.labels()[0].origin().to_string(), "test.yaml:3:5");
}

#[test]
fn values_convert_from_other_formats() {
    let value: Value = serde_json::from_str(r#"{"a": [1, 2.5, null], "b": "x"}"#).unwrap();
    assert_eq!(value, read("{a: [1, 2.5, ~], b: x}"));
}

#[test]
fn rust_that_yaml_would_misread_is_shown_in_quotes() {
    assert!(refusal("class: &dyn crate::Mailer").contains("'&dyn crate::Mailer'"));
    assert!(refusal("bind: { &str $name: x }").contains("'&str $name'"));
    assert!(refusal("signature: fn(port: u16) -> Self # note").contains("'fn(port: u16) -> Self'"));
    assert_eq!(as_json("[&str a, *str]"), json!(["a", "a"]));
}

#[test]
fn a_colon_without_a_space_is_not_taken_for_a_key() {
    assert!(refusal("{ name: a, priority:5 }").contains("`priority: 5`"));
    assert_eq!(as_json("{ a::B, c:d: ~, 'e:f' }"), json!({"a::B": null, "c:d": null, "e:f": null}));
}

#[test]
fn a_very_long_line_is_named_and_not_quoted() {
    let refusal = refusal(&format!("[{} @a]", "1,".repeat(5000)));
    assert!(refusal.contains("test.yaml:1:10003") && refusal.len() < 300, "{refusal}");
}

#[test]
fn what_comes_along_from_a_web_page_is_named() {
    assert!(refusal("a:\n\u{a0}\u{a0}b: 1").contains("no-break space"));
    assert!(refusal("a: 1\nb:\u{a0}2\nc: 3").contains("test.yaml:2:3"));
    assert!(refusal("```yaml\na: 1\n```").contains("code fence"));
    assert!(refusal("// note\n{\"a\": 1}").contains("starts no comment"));
}

#[test]
fn stray_punctuation_is_named() {
    for (text, advice) in [
        ("a: [1,, 2]", "no value before this comma"),
        ("a: [1]# note", "a space before the `#`"),
        ("separator: -", "in quotes: '-'"),
        ("a: [-, b]", "in quotes: '-'"),
        ("tags: - first", "move it to the next line"),
        ("a: ,b", "a value is missing"),
    ] {
        assert!(refusal(text).contains(advice), "{}", refusal(text));
    }
}

#[test]
fn a_written_key_replaces_a_merged_one_only_once() {
    assert_eq!(as_json("{ <<: { a: 1 }, a: 2 }"), json!({"a": 2}));
    assert!(refusal("{ <<: { a: 1 }, a: 2, a: 3 }").contains("given twice"));
    assert!(refusal("{ a: 2, <<: { a: 1 }, a: 3 }").contains("given twice"));
}
