//! The program of `docs/axum.md`.

use std::fs;

use builds::{Application, code_after};

const PAGE: &str = include_str!("../../../docs/axum.md");

#[test]
fn it_compiles_unless_it_injects_what_the_container_lacks() {
    let application = Application::from_readme();
    application.edit(
        "Cargo.toml",
        "[dependencies]\n",
        &format!("[dependencies]\n{}", code_after(PAGE, "Add to `[dependencies]`:")),
    );
    let source = fs::read_to_string(application.path("src/main.rs")).unwrap();
    application.write(
        "src/main.rs",
        source.split("fn main").next().unwrap().to_owned() + &code_after(PAGE, "Replace `main`:"),
    );
    let good = application.cargo("check", &[]);
    assert!(good.is_success && !good.log.contains("warning"), "{}", good.log);

    let bad = application.edit("src/main.rs", "Inject<Visit>", "Inject<Smtp>").cargo("check", &[]);
    assert!(!bad.is_success && bad.log.contains("routing::post(send)"), "{}", bad.log);
}
