//! Crates that only Cargo can find, wherever and however a package is built.

use std::path::Path;

use builds::{Application, Run, assert_has};

const SERVICES: &str = "config/services.yaml";

/// Wires a type of a crate from the registry, with a named argument and no `signature`.
fn with_a_registry_type() -> Application {
    let application = Application::from_readme();
    application.edit("Cargo.toml", "[dependencies]", "[dependencies]\nfastrand = '2'").write(
        SERVICES,
        "services:\n  dice: { class: fastrand::Rng, constructor: with_seed, arguments: { $seed: 7 }, public: true }\n",
    );
    application.write(
        "src/main.rs",
        r#"di_core::include_container!();
        fn main() { print!("{}", Container::init().build().unwrap().dice().get_seed()); }"#,
    );
    application
}

#[track_caller]
fn assert_succeeds(run: &Run) {
    assert!(run.is_success, "{run:?}");
}

fn files(folder: &Path) -> Vec<(std::path::PathBuf, std::time::SystemTime)> {
    let mut all = vec![(folder.to_owned(), folder.metadata().unwrap().modified().unwrap())];
    all.extend(folder.read_dir().into_iter().flatten().flat_map(|entry| files(&entry.unwrap().path())));
    all
}

#[test]
fn a_frozen_build_leaves_the_package_untouched() {
    let application = with_a_registry_type();
    assert_eq!(application.run(), "7");

    application.edit(SERVICES, "7", "8");
    let before = files(&application.path(""));
    let run = application.cargo("run --frozen", &[]);
    assert_eq!(run.output, "8", "{}", run.log);
    assert_eq!(files(&application.path("")), before);
}

#[test]
fn mistakes_with_a_registry_type_are_reported_as_with_ones_own() {
    let application = with_a_registry_type();
    for (right, wrong, expected) in [
        ("$seed", "$sead", "did you mean `$seed`"),
        ("with_seed", "with_sed", "did you mean `with_seed`"),
        ("fastrand::Rng", "fastrand::Rnq", "did you mean `fastrand::Rng`"),
        ("7", "-7", "u64"),
    ] {
        application.edit(SERVICES, right, wrong);
        assert_has(&application.errors(), &[expected, "config/services.yaml:2"]);
        application.edit(SERVICES, wrong, right);
    }
}

#[test]
fn cargo_install_works_and_no_dependencys_path_is_in_the_generated_code() {
    let application = with_a_registry_type();
    assert_succeeds(&application.cargo("install --debug --path . --root installed", &[]));
    assert_eq!(Run::of(&mut application.command(application.path("installed/bin/hello"))).output, "7");

    application.write(
        "src/main.rs",
        r#"fn main() { print!("{}", include_str!(concat!(env!("OUT_DIR"), "/di/container.rs"))) }"#,
    );
    let code = application.run();
    assert!(code.contains("with_seed(7_u64)") && !code.contains("registry"), "{code}");
}

/// Writes a crate that stands in for the one from the registry. Its seed is one higher.
fn write_fork(application: &Application, folder: &str) {
    let manifest = "[package]\nname = 'fastrand'\nversion = '9.0.0'\n";
    application.write(format!("{folder}/Cargo.toml"), manifest).write(
        format!("{folder}/src/lib.rs"),
        "pub struct Rng(u8);
        impl Rng { pub fn with_seed(seed: u8) -> Self { Rng((seed + 1).into()) } }
        impl Rng { pub fn get_seed(&self) -> u8 { self.0 } }",
    );
}

fn with_a_patch() -> Application {
    let application = with_a_registry_type();
    write_fork(&application, "fork");
    let patch = "[patch.crates-io]\nfastrand.path = 'fork'\n[dependencies]\nfastrand = '9'";
    application.edit("Cargo.toml", "[dependencies]\nfastrand = '2'", patch);
    application
}

#[test]
fn a_patch_is_followed() {
    assert_eq!(with_a_patch().run(), "8");
}

#[test]
fn a_vendored_crate_of_another_registry_is_found() {
    let application = with_a_registry_type();
    write_fork(&application, "vendor/fastrand");
    application.edit("Cargo.toml", "fastrand = '2'", "fastrand = { version = '9', registry = 'own' }");
    application.write("vendor/fastrand/.cargo-checksum.json", r#"{"files": {}}"#).write(
        ".cargo/config.toml",
        "registries.own.index = 'sparse+https://own.invalid/'
        source.own = { registry = 'sparse+https://own.invalid/', replace-with = 'vendored' }
        source.vendored.directory = 'vendor'",
    );
    assert_eq!(application.run(), "8");
}

#[test]
fn a_library_type_that_is_not_sync_gets_a_warning() {
    let application = with_a_patch();
    application.edit("fork/src/lib.rs", "Rng(u8)", "Rng(std::cell::Cell<u8>)");
    let run = application.edit("fork/src/lib.rs", "self.0", "self.0.get()").cargo("run", &[]);
    assert_eq!(run.output, "8", "{}", run.log);
    assert_has(&run.log, &["DI0315", "`dice` keeps the container on one thread", "config/services.yaml:2"]);
}
