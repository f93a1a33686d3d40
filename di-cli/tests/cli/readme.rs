//! The README's quick start.

use builds::{Application, Run, assert_has, code_after};

use crate::support::{output, shell};

const README: &str = include_str!("../../../README.md");

#[test]
fn the_quick_start_runs_with_what_init_writes() {
    let (init, run) = ("cargo di init", "DATABASE_URL=sqlite:orders.db cargo run");
    let printed = "orders go to sqlite:orders.db";
    assert_has(README, &[&format!("\n{init} "), &format!("`{run}` prints `{printed}`")]);

    let application = Application::empty();
    application.write("Cargo.toml", "[package]\nname = \"orders\"\nedition = \"2024\"\n");
    application.write("src/main.rs", "fn main() {}\n");
    output(&application, init);
    application.write("src/main.rs", code_after(README, "There is no YAML to edit:"));

    let ended = Run::of(&mut shell(&application, run));
    assert_eq!(ended.output, format!("{printed}\n"), "{}", ended.log);
    assert!(ended.is_success && !ended.log.contains("warning"), "{}", ended.log);
}
