use di_config::{Node, Schema, Tree};

use crate::shop::Shop;
use crate::{assert_expected, yaml};

fn accepts(schema: &Schema<'_>, text: &str) -> bool {
    let schema: serde_json::Value = serde_json::from_str(&schema.to_string()).unwrap();
    assert!(jsonschema::meta::is_valid(&schema));
    jsonschema::is_valid(&schema, &serde_json::to_value(yaml(text)).unwrap())
}

fn assert_both_agree(tree: &Tree, start: &str, good: &[&str], bad: &[&str]) {
    for (cases, expected) in [(good, true), (bad, false)] {
        for text in cases.iter().map(|case| format!("{start}\n{case}")) {
            assert_eq!(tree.process([yaml(&text)]).is_ok(), expected, "the tree, on {text}");
            assert_eq!(accepts(&tree.json_schema(), &text), expected, "the schema, on {text}");
        }
    }
}

#[test]
fn a_validator_agrees_with_the_derived_tree() {
    let good = [
        "",
        "attempts: 1000",
        "window: 5m",
        "log-level: only_errors",
        "storage: ~",
        "storage: in_memory",
        "storage: { disk: /var }",
        "storage: { redis: { url: r, database: 255 } }",
        "pool: ~",
        "pool: { idle_share: 1, protocol: 2 }",
        "cache: false",
        "cache: { ttl: 1 }",
        "hosts: [a, b]",
        "host: a",
        "rules: { a: { limit: 1 } }",
        "rules: [{ name: a, limit: 1 }]",
    ];
    let bad = [
        "attempts: 0",
        "attempts: '3'",
        "attempts: ~",
        "window: 30",
        "atempts: 3",
        "log_level: loud",
        "log-level: loud",
        "storage: redis",
        "storage: { redis: { url: r, database: 256 } }",
        "storage: { disk: a, in_memory: ~ }",
        "pool: true",
        "pool: { idle_share: 1.5 }",
        "cache: 3",
        "hosts: a",
        "hosts: [[a]]",
        "rules: { a: ~ }",
        "rules: { a: { limit: 1, name: a } }",
        "rules: [{ limit: 1 }]",
    ];
    let tree = Tree::of::<Shop>("");
    assert_both_agree(&tree, "dsn: x", &good, &bad);
    assert_both_agree(&tree, "", &[], &["", "attempts: 1", "dsn: ''"]);
    let pointing = "{ $schema: ./schema.json, dsn: x }";
    assert!(accepts(&tree.json_schema(), pointing) && crate::load::<Shop>(pointing).dsn == "x");
    assert_expected("schema.json", &format!("{}\n", tree.json_schema()));
}

#[test]
fn a_validator_agrees_with_a_built_tree() {
    let root = Node::map()
        .child("api_key", Node::scalar().required().not_empty())
        .child("mode", Node::enumeration(["a", "b"]).null_like("a"))
        .child("db", Node::map().child("url", Node::string().required()).shorthand("url").can_be_unset())
        .child("ports", Node::list(Node::integer()).cast_to_list().not_empty())
        .child("headers", Node::keyed(Node::boolean()).key_attribute("name"))
        .child("open", Node::map().keep_extra_keys());
    let good = ["mode: ~", "db: u", "db: false", "ports: 1", "headers: [{ name: a, value: true }]", "open: { a: 1 }"];
    let bad = ["mode: c", "db: ~", "db: {}", "ports: a", "ports: []", "headers: [{ name: a, value: 1 }]", "open: 1"];
    let tree = Tree::new("app", root);
    assert_both_agree(&tree, "api-key: 1", &good, &bad);
    assert_both_agree(&tree, "", &["api_key: a"], &["mode: a", "api_key: ~"]);
}

#[test]
fn a_schema_for_one_layer_requires_nothing_and_may_take_placeholders() {
    let tree = Tree::of::<Shop>("shop");
    let schema = tree.json_schema().partial().placeholders("%.+%");
    assert!(accepts(&schema, "{ attempts: '%attempts%', storage: redis, rules: { a: { is_strict: true } } }"));
    assert!(!accepts(&schema, "attempts: many") && !accepts(&schema, "atempts: 1"));
}
