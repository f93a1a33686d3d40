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
fn a_worker_compiles() {
    application_of(include_str!("../../../docs/process.md"), "(../README.md#your-first-container):");
}

#[test]
fn it_compiles_unless_it_injects_what_the_container_lacks() {
    let application = application_of(PAGE, "Replace `main`:");
    let bad = application.edit("src/main.rs", "Inject<Visit>", "Inject<Smtp>").cargo("check", &[]);
    assert!(!bad.is_success && bad.log.contains("routing::post(send)"), "{}", bad.log);
}
