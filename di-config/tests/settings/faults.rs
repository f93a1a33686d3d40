use di_config::Source;

use crate::shop::Shop;
use crate::{assert_expected, faults, loader, refusal};

const FAULTY: &str = "\
attempts: 0
window: 30
log_level: inof
storage: { redis: { database: '2' } }
pool:
  sise: 3
  idle_share: 1.5
cache: [a]
hosts: a
rules:
  - { limit: 1 }
  - { name: a, limit: !two 2 }
  - { name: a, limit: 3 }
colour: red
";

#[test]
fn every_fault_is_reported_with_its_place_and_a_way_out() {
    let error = refusal::<Shop>(loader("app.yaml", FAULTY).env_vars("APP", [("APP__RETRIES", "many")]));
    assert!(error.diagnostics().iter().all(|fault| !fault.labels().is_empty() && !fault.helps().is_empty()));
    assert_expected("faults.txt", &format!("{error}\n"));
}

#[test]
fn a_misspelt_required_key_is_one_fault() {
    assert_eq!(faults::<Shop>("dns: x"), ["app.yaml:1:1: `dns` is not a known setting"]);
}

#[test]
fn a_value_of_the_wrong_kind_is_not_also_missing() {
    let later = Source::new("b.yaml", "rules: { a: { is_strict: true } }");
    let error = refusal::<Shop>(loader("a.yaml", "dsn: [x]\nrules: { a: 3 }").source(later));
    assert_eq!(crate::summary(&error), ["a.yaml:1:6: `dsn` must be text", "a.yaml:2:13: `rules.a` must be a map"]);
}

#[test]
fn a_broken_file_hides_no_other_fault_and_causes_none() {
    let error = refusal::<Shop>(loader("a.yaml", "dsn: [x").source(Source::new("b.yaml", "attempts: 0")));
    let codes: Vec<_> = error.diagnostics().iter().map(|fault| fault.code()).collect();
    assert_eq!(codes, ["DI0002", "DI0504"]);
}

#[test]
fn a_file_that_is_not_a_map_is_refused() {
    assert_eq!(faults::<Shop>("- dsn"), ["app.yaml:1:1: the configuration must be a map"]);
}

#[test]
fn a_singular_beside_its_plural_is_refused() {
    assert_eq!(faults::<Shop>("dsn: x\nhosts: [a]\nhost: b"), ["app.yaml:3:1: `hosts` is given twice"]);
}
