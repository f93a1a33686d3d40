//! What the users and authors of bundles are told about their mistakes.

use builds::{Package, diagnostics};
use di_build::{Bundle, ContainerBuilder, Error, OtherBundles, Value};
use log_bundle::LogBundle;
use trail::AuditBundle;

/// What an application with these dependencies, this source and this service file is told.
fn told(dependencies: &str, source: &str, services: &str, bundle: impl Bundle) -> String {
    let package = Package::new(source, services);
    package.write("Cargo.toml", format!("[package]\nname = 'shop'\n[dependencies]\n{dependencies}\n[workspace]"));
    diagnostics(package.builder().add_bundle(bundle))
}

fn with_audit(services: &str) -> String {
    told("audit-bundle = '1'", "", services, AuditBundle)
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "expected {parts:?} in:\n{text}");
}

#[test]
fn a_bundle_from_a_registry_is_read_too() {
    assert_eq!(with_audit("services: { log: { alias: audit_bundle::log::Logger, public: true } }"), "");
}

#[test]
fn an_unknown_key_names_the_bundles() {
    let text = with_audit("audti: ~\nmailer: {}");
    assert_has(&text, &["services.yaml:1:1", "did you mean `audit`?", "services.yaml:2:1", "are `log`, `audit`"]);
}

#[test]
fn the_faults_of_all_bundles_come_together() {
    let text = with_audit("log: { width: 3, prefx: a }");
    assert_has(&text, &["`log.width`", "services.yaml:1:15", "did you mean `prefix`?"]);
    let text = told("log-bundle = '1'", "", "", LogBundle);
    assert_has(&text, &["`log.prefix`", "errors.rs"]);
}

#[test]
fn a_setting_that_decides_wiring_takes_no_variable() {
    assert_has(&with_audit("log: { store: '%env(STORE)%' }"), &["`log.store`", "build time", "services.yaml:1:15"]);
}

#[test]
fn a_parameter_in_a_setting_is_filled_in_and_checked() {
    assert_has(&with_audit("parameters: { w: 2 }\nlog: { width: '%w%' }"), &["`log.width`", "services.yaml:1:18"]);
    assert_has(&with_audit("log: { width: '%w%' }"), &["there is no parameter `w`"]);
}

#[test]
fn the_application_overrides_a_bundles_service() {
    let text = with_audit("services: { audit_bundle::Name: [[1]] }");
    assert_has(&text, &["DI0308", "services.yaml:1:34"]);
}

#[test]
fn a_private_service_is_offered_but_not_autowired() {
    let source = "#[derive(Injectable)] #[di(public)] struct Page(std::sync::Arc<dyn audit_bundle::log::Clock>);";
    let text = told("audit-bundle = '1'", source, "services: { crate::Page: ~ }", AuditBundle);
    assert_has(&text, &["only a bundle's private services fit", "'@log_bundle::SystemClock'"]);
    let chosen = "services: { crate::Page: ~, dyn log_bundle::Clock: '@log_bundle::SystemClock' }";
    assert_eq!(told("audit-bundle = '1'", source, chosen, AuditBundle), "");
}

#[test]
fn a_crate_that_nothing_exports_is_named() {
    let text = told("", "", "", AuditBundle);
    assert_has(&text, &["DI0311", "`pub use log_bundle;`", "add the bundle `audit_bundle` to `[dependencies]`"]);
}

#[test]
fn a_module_of_the_application_does_not_hide_a_bundles_crate() {
    let source = "mod humantime {} mod log_bundle { pub struct Name; } mod audit_bundle {}";
    assert_eq!(told("audit-bundle = '1'", source, "", AuditBundle), "");
}

/// Takes the key `log` as well, or prepends for a bundle that isn't there.
struct Odd<const IS_LOG: bool>;

impl<const IS_LOG: bool> Bundle for Odd<IS_LOG> {
    type Config = ();
    const KEY: &str = if IS_LOG { "log" } else { "odd" };
    const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../scenario-library");

    fn add_dependencies(&self, container: &mut ContainerBuilder) {
        container.add_bundle(Self).add_bundle(AuditBundle);
    }

    fn prepend(&self, (): &(), others: &mut OtherBundles) {
        assert!(others.has("log") && !others.has("mail"));
        others.prepend("mail", Value::map([("from", "a")]));
    }

    fn load(&self, (): (), _: &mut ContainerBuilder) -> Result<(), Error> {
        panic!("faulty settings stop the build before any bundle is loaded")
    }
}

#[test]
fn two_bundles_cannot_share_a_key() {
    assert_has(&told("", "", "", Odd::<true>), &["DI0108", "another bundle has it"]);
}

#[test]
fn settings_for_an_absent_bundle_are_reported_where_they_are_prepended() {
    assert_has(&told("", "", "", Odd::<false>), &["no key `mail`", "errors.rs"]);
}
