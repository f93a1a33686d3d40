//! What the builder has beyond the cases that Symfony answers.

use di_config::{Kind, Node, Tree, Value};

use crate::{summary, yaml};

#[test]
fn closures_run_on_each_layer_and_on_the_merged_value() {
    let split = |value: Value| match value.as_str() {
        Some(text) => text.split(' ').collect::<Vec<_>>().into(),
        None => value,
    };
    let count = |value: Value| match value.kind() {
        Kind::List(items) if items.len() < 4 => Ok(items.len().into()),
        _ => Err("give at most three".to_owned()),
    };
    let word = Node::string().validate(|word| if *word == "no".into() { Err("be kind".into()) } else { Ok(()) });
    let tree = Tree::new("app", Node::map().child("words", Node::list(word).normalize(split).transform(count)));
    let process = |layers: &[&str]| tree.process(layers.iter().map(|text| yaml(text)));

    assert_eq!(process(&["words: a b", "words: [c]"]).unwrap().get::<u8>("words").unwrap(), 3);
    let refusal = |text| summary(&process(&[text]).unwrap_err());
    assert_eq!(refusal("words: a b c d"), ["app.yaml:1:1: `app.words` is not valid: give at most three"]);
    assert_eq!(refusal("words: a no c d"), ["app.yaml:1:8: `app.words.1` is not valid: be kind"]);
}

#[test]
fn a_number_that_a_closure_changed_loses_its_spelling() {
    let tree = Tree::new("", Node::string().normalize(|value| if value == 5.into() { 10.into() } else { value }));
    assert_eq!(*tree.process([yaml("5")]).unwrap().value(), "10".into());
    assert_eq!(*tree.process([yaml("0x6")]).unwrap().value(), "0x6".into());
}

#[test]
fn deprecated_and_ignored_settings_are_warnings() {
    let root = Node::map()
        .child("old", Node::integer().default(1).deprecated("use `hosts`"))
        .child("hosts", Node::list(Node::string()))
        .singular("host", "hosts");
    let warnings = |text| {
        let merged = Tree::new("app", root.clone()).process([yaml(text)]).unwrap();
        summary(&merged.warnings().iter().cloned().collect())
    };
    assert_eq!(warnings("hosts: [a]"), [""; 0]);
    assert_eq!(
        warnings("old: 2\nhost: a\nhosts: [b]"),
        ["app.yaml:1:1: `app.old` is deprecated", "app.yaml:2:1: `app.host` is ignored, because `hosts` is set too"]
    );
}

#[test]
fn settings_are_found_by_their_path() {
    let tree = Tree::new("app", Node::keyed(Node::list(Node::integer())));
    let merged = tree.process([yaml("example.org: [1, 300]")]).unwrap();
    assert_eq!(merged.get::<u16>("example.org.1").unwrap(), 300);
    assert_eq!(merged.get::<Option<u16>>("other").unwrap(), None);
    assert_eq!(summary(&merged.get::<u16>("other").unwrap_err()), ["`other` is not set"]);
    assert_eq!(
        summary(&merged.get::<Vec<u8>>("example.org").unwrap_err()),
        ["app.yaml:1:18: expected a whole number from 0 to 255"]
    );
}

#[test]
fn a_default_has_the_place_of_its_call() {
    let merged = Tree::new("", Node::map().child("a", Node::float().default(0.5))).process([]).unwrap();
    let default = merged.find("a").unwrap();
    assert!(default.is_default());
    assert_eq!(default.origin().file(), Some(file!()));
}

#[test]
fn a_choice_fills_in_the_defaults_of_its_name() {
    let redis = Node::map().child("port", Node::integer().default(6379));
    let tree = Tree::new("", Node::choice().name("memory").name_with("redis", redis).default("memory"));
    assert_eq!(*tree.process([]).unwrap().value(), yaml("memory"));
    assert_eq!(*tree.process([yaml("redis")]).unwrap().value(), yaml("redis: { port: 6379 }"));
}
