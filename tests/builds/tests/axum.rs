//! The programs of `docs/axum.md` and `docs/process.md`.

use std::fs;

use builds::{Application, code_after};

const PAGE: &str = include_str!("../../../docs/axum.md");

/// The README's application with a page's dependencies, and with the `main` that follows `line`.
fn application_of(page: &str, line: &str) -> Application {
    let application = Application::from_readme();
    application.edit(
        "Cargo.toml",
        "[dependencies]\n",
        &format!("[dependencies]\n{}", code_after(page, "Add to `[dependencies]`:")),
    );
    let source = fs::read_to_string(application.path("src/main.rs")).unwrap();
    application.write("src/main.rs", source.split("fn main").next().unwrap().to_owned() + &code_after(page, line));
    let good = application.cargo("check", &[]);
    assert!(good.is_success && !good.log.contains("warning"), "{}", good.log);
    application
}

#[test]
fn a_worker_compiles_under_any_name_for_di_core_and_is_missed_if_it_is_no_service() {
    let application = application_of(include_str!("../../../docs/process.md"), "(../README.md#your-first-container):");
    let source = fs::read_to_string(application.path("src/main.rs")).unwrap().replace("di_core", "core2");
    let source = source.replace("#[derive(Injectable)]", "#[derive(Injectable)] #[di(crate = core2)]");
    application.write("src/main.rs", source + "\n#[allow(unused_imports)] use std::sync::mpsc::*;");
    let renamed = application.edit("Cargo.toml", "di-core = {", "core2 = { package = 'di-core',").cargo("check", &[]);
    assert!(renamed.is_success, "{}", renamed.log);

    application.write("config/services.yaml", "services: {}");
    let log = application.cargo("check", &[]).log;
    assert!(log.contains("the worker `crate::Digest` is no service"), "{log}");
}

#[test]
fn it_compiles_unless_it_injects_what_the_container_lacks() {
    let application = application_of(PAGE, "Replace `main`:");
    let bad = application.edit("src/main.rs", "Inject<Visit>", "Inject<Smtp>").cargo("check", &[]);
    assert!(!bad.is_success && bad.log.contains("routing::post(send)"), "{}", bad.log);
}
