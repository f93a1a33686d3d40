//! The program of `docs/axum.md`.

use std::fs;

use builds::{Application, checkout};

fn block(instruction: &str) -> String {
    let page = include_str!("../../../docs/axum.md").replace('\r', "");
    let code = page.split_once(instruction).unwrap().1.split("```").nth(1).unwrap().split_once('\n').unwrap().1;
    code.replace("../di/", &format!("{}/", checkout().to_str().unwrap().replace('\\', "/")))
}

#[test]
fn it_compiles_unless_it_injects_what_the_container_lacks() {
    let application = Application::from_readme();
    application.edit(
        "Cargo.toml",
        "[dependencies]\n",
        &format!("[dependencies]\n{}", block("Add to `[dependencies]`")),
    );
    let source = fs::read_to_string(application.path("src/main.rs")).unwrap();
    application.write("src/main.rs", source.split("fn main").next().unwrap().to_owned() + &block("Replace `main`"));
    let good = application.cargo("check", &[]);
    assert!(good.is_success && !good.log.contains("warning"), "{}", good.log);

    let bad = application.edit("src/main.rs", "Inject<Visit>", "Inject<Smtp>").cargo("check", &[]);
    assert!(!bad.is_success && bad.log.contains("routing::post(send)"), "{}", bad.log);
}
