//! Runs trees against the answers that Symfony gives. `DI_TREE_CASES=FILE` runs that file instead of ours.
//!
//! A case has a `tree`, the `configs` to merge in order, and either the `result` or the path `error_at`.

mod build;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use build::{entries, items};
use di_config::{Error, Kind, Tree, Value};

fn files() -> Vec<PathBuf> {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    match std::env::var_os("DI_TREE_CASES").map(PathBuf::from) {
        // Cargo runs a test in its package, but the command is typed in the workspace.
        Some(file) if !file.exists() => vec![package.join("..").join(file)],
        Some(file) => vec![file],
        None => ["trees.json", "corners.json"].map(|name| package.join("tests/symfony_trees").join(name)).into(),
    }
}

#[test]
fn every_case_gets_symfonys_answer() {
    for file in files() {
        let text = std::fs::read_to_string(&file).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        let cases: Value = serde_json::from_str(&text).unwrap();
        let cases = items(&cases);
        assert!(!cases.is_empty(), "{} has no case", file.display());

        let differences: Vec<String> = cases.iter().filter_map(difference).collect();
        assert!(differences.is_empty(), "{} of {} differ:\n{}", differences.len(), cases.len(), differences.join("\n"));
        println!("{}: {} cases agree", file.display(), cases.len());
    }
}

fn difference(case: &Value) -> Option<String> {
    let tree = Tree::new("app", build::node(case.get("tree").expect("a case has a tree")));
    let outcome = tree.process(items(case.get("configs").expect("a case has configs")).to_vec());
    let agrees = match (&outcome, case.get("result"), case.get("error_at")) {
        (Ok(processed), Some(result), None) => is_same(processed.value(), result),
        // For a few faults Symfony names no path.
        (Err(error), None, Some(path)) => path.as_str().is_none_or(|path| is_at(error, path)),
        _ => false,
    };
    let actual =
        outcome.map_or_else(|error| error.to_string(), |merged| serde_json::to_string(merged.value()).unwrap());
    (!agrees).then(|| format!("{}\n  gives {actual}", serde_json::to_string(case).unwrap()))
}

/// Symfony stops at one fault, so that must be among ours. Each of our messages starts with its key, which may be longer.
fn is_at(error: &Error, path: &str) -> bool {
    let mut rests = error.diagnostics().iter().filter_map(|fault| fault.message().strip_prefix(&format!("`{path}")));
    rests.any(|rest| rest.starts_with(['`', '.']))
}

/// PHP has one type for lists and maps, and leaves a whole number in a float node as it is.
fn is_same(actual: &Value, expected: &Value) -> bool {
    match (actual.kind(), expected.kind()) {
        (Kind::Float(actual), Kind::Int(expected)) => *actual == *expected as f64,
        (Kind::List(_) | Kind::Map(_), Kind::List(_) | Kind::Map(_)) => {
            let (actual, expected) = (by_key(actual), by_key(expected));
            actual.keys().eq(expected.keys()) && actual.values().zip(expected.values()).all(|(a, b)| is_same(a, b))
        }
        _ => actual == expected,
    }
}

fn by_key(value: &Value) -> BTreeMap<String, &Value> {
    let numbered = items(value).iter().enumerate().map(|(position, item)| (position.to_string(), item));
    numbered.chain(entries(value).into_iter().map(|entry| (entry.key().to_owned(), entry.value()))).collect()
}
