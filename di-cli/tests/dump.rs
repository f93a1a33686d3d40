//! `cargo di dump`, through the binary.

use std::process::{Command, Output};

use serde_json::{Value, json};

const FILE: &str = "
parameters: { port: 25, ports: ['%port%'], rate: '5%% of %env(int:TOTAL)%' }
services:
  base: { class: app::Smtp, abstract: true, factory: [~, open], arguments: ['%port%', '%ports%'] }
  smtp: { parent: base, arguments: ['%rate%', '@?absent'] }
  unused: { class: app::Unused, arguments: ['@absent'] }
  mailer: { alias: smtp, public: true }
when@test:
  parameters: { port: 1025 }
";

fn run(file: &str, options: &[&str]) -> Output {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.yaml"), file).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-di"));
    command.current_dir(&folder).env("DI_ENV", "test").args(["di", "dump", "--file", "a.yaml"]);
    command.args(options).output().unwrap()
}

fn wiring(file: &str, options: &[&str]) -> Value {
    serde_json::from_slice(&run(file, options).stdout).unwrap()
}

#[test]
fn loaded_is_as_written() {
    let services = &wiring(FILE, &["--stage", "loaded"])["services"];
    let arguments = json!(["%rate%", { "ref": "absent", "on_invalid": "ignore" }]);
    assert_eq!(services["smtp"], json!({ "parent": "base", "arguments": arguments }));
    assert_eq!(services["base"]["factory"], json!({ "class": null, "method": "open" }));
}

#[test]
fn compiled_is_resolved_and_has_only_what_is_used() {
    let compiled = wiring(FILE, &["--stage", "compiled"]);
    let smtp = json!({
        "class": "app::Smtp",
        "factory": { "class": "app::Smtp", "method": "open" },
        "arguments": [25, "%ports%", "5% of %env(int:TOTAL)%", null],
    });
    assert_eq!(compiled["services"], json!({ "smtp": smtp }));
    assert_eq!(compiled["aliases"], json!({ "mailer": { "target": "smtp", "public": true } }));
}

#[test]
fn only_the_option_chooses_an_environment() {
    assert_eq!(wiring(FILE, &[])["parameters"]["ports"], json!([25]));
    assert_eq!(wiring(FILE, &["--env", "test"])["parameters"]["ports"], json!([1025]));
}

#[test]
fn a_fault_goes_to_standard_error_with_its_place() {
    let output = run("services:\n  a: { class: A, public: true, arguments: ['@a'] }", &[]);
    let told = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0));
    assert!(told.contains("a -> a") && told.contains("a.yaml:2:44"), "{told}");
}

#[test]
fn a_warning_leaves_the_output_valid() {
    let output = run("services:\n  a: { class: A, deprecated: true }\n  b: { alias: a, public: true }", &[]);
    assert!(output.status.success() && serde_json::from_slice::<Value>(&output.stdout).is_ok());
    assert!(String::from_utf8(output.stderr).unwrap().starts_with("warning[DI0208]"));
}

#[test]
fn nested_decorators_are_collected_once() {
    let file = "services:
      outer: { class: B, decorates: inner, arguments: ['@.inner'] }
      inner: { class: B, decorates: core, arguments: ['@.inner'], tags: [t] }
      core: { class: A, tags: [t] }
      last: { class: B, decorates: core, arguments: ['@.inner'] }
      user: { class: C, public: true, arguments: [!tagged_iterator t] }";
    let collected = json!([{ "iterator": [{ "ref": "last" }] }]);
    assert_eq!(wiring(file, &[])["services"]["user"]["arguments"], collected);
}
