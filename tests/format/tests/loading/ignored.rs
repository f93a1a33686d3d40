//! A file that `ignore_errors: true` leaves out changes nothing.

use builds::{Package, diagnostics};

use crate::{Stage, package, wiring};

const BEFORE: &str = "parameters: { a: 1, b: 2 }
services:
  first: { class: crate::Logger, public: true }
  crate::mail::Sendmail: { public: true }
  to_alias: { class: crate::Logger }
  to_service: '@first'
  last: { class: crate::Newsletter, arguments: [!service { class: crate::mail::Sendmail }], public: true }
";

/// It replaces one of each kind, adds one of each, and imports a file that is sound.
const FAULTY: &str = "imports: [{ resource: sound.yaml, ignore_errors: true }]
no_bundle: ~
parameters: { a: 3, c: 4 }
services:
  first: { class: crate::Link, arguments: [!service { class: crate::Link }] }
  shop::mail::Sendmail: { public: false }
  to_alias: '@first'
  to_service: { class: crate::Logger }
  crate::Logger: ~
  broken: { clas: crate::Logger }
";

const AFTER: &str = "services:
  shop::Logger: { public: true }
  newer: { class: crate::Newsletter, arguments: [!service { class: crate::mail::Sendmail }], public: true }
";

fn importing(middle: &str) -> Package {
    let package = package();
    package.write("config/before.yaml", BEFORE).write("config/faulty.yaml", FAULTY).write("config/after.yaml", AFTER);
    package.write("config/sound.yaml", "parameters: { b: 5 }\nservices: { last: '@first', extra: '@first' }");
    package.write("config/services.yaml", format!("imports: [before.yaml, {middle} after.yaml]"));
    package
}

#[test]
fn all_that_it_replaced_comes_back_in_its_place() {
    let (with, without) = (importing("{ resource: faulty.yaml, ignore_errors: true },"), importing(""));
    let services = |package: &Package| {
        let loaded = wiring(package, "config/services.yaml", Stage::Loaded).unwrap();
        // The package's folder is the last of the built-in parameters.
        loaded.split_once(r#","a":"#).unwrap().1.to_owned()
    };
    assert_eq!(services(&with), services(&without));
    assert_eq!(with.builder().compile().unwrap().code(), without.builder().compile().unwrap().code());
    assert!(diagnostics(&importing("faulty.yaml,").builder()).contains("has no key `clas`"));
}

#[test]
fn a_sound_file_is_kept() {
    let package = importing("{ resource: sound.yaml, ignore_errors: true },");
    let loaded = wiring(&package, "config/services.yaml", Stage::Loaded).unwrap();
    assert!(loaded.contains(r#""b":5"#) && loaded.contains(r#""extra":{"target":"first"}"#), "{loaded}");
}
