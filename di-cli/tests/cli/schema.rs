//! The schema, under a real validator.

use std::fs;

use builds::checkout;
use di_source::Source;
use serde_json::Value;

use crate::support::{files_below, output, shop};

fn json(yaml: &str) -> Value {
    serde_json::to_value(di_source::Value::from_yaml(&Source::new("file.yaml", yaml)).unwrap()).unwrap()
}

#[test]
fn it_accepts_real_files_and_refuses_mistakes() {
    let schema: Value = serde_json::from_str(&output(&shop(), "cargo di schema")).unwrap();
    let validator = jsonschema::validator_for(&schema).unwrap();

    let folders = ["di-cli/tests/shop/config", "tests/scenarios", "tests/format", "tests/axum", "examples/csv2csv"];
    let files = folders.iter().flat_map(|folder| files_below(&checkout().join(folder)));
    let files: Vec<_> = files.filter(|file| file.extension().is_some_and(|it| it == "yaml")).collect();
    let is_settings = |file: &std::path::Path| file.parent().unwrap().ends_with("settings/files");
    assert!(files.len() > 10);
    for file in files.iter().filter(|file| !file.ends_with("broken.yaml") && !is_settings(file)) {
        let mut content = json(&fs::read_to_string(file).unwrap());
        // That is the section of a bundle which the shop lacks.
        content.as_object_mut().and_then(|sections| sections.remove("console"));
        let faults: Vec<_> =
            validator.iter_errors(&content).map(|it| format!("{}: {it}", it.instance_path())).collect();
        assert!(faults.is_empty(), "{}: {faults:#?}", file.display());
    }

    let mistakes = [
        "servces: {}",
        "services: { a: { clas: crate::A } }",
        "services: { a: { public: sometimes } }",
        "services: { a: { tags: [{ name: t, priority: high }] } }",
        "cache: { no_such_setting: 1 }",
        "when@dev: { cache: { no_such_setting: 1 } }",
    ];
    for mistake in mistakes {
        assert!(!validator.is_valid(&json(mistake)), "{mistake}");
    }
}
