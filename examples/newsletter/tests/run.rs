//! Runs the program.

use std::process::Command;

#[test]
fn sends_through_the_filters_and_the_decorator() {
    let output = Command::new(env!("CARGO_BIN_EXE_newsletter")).env("SMTP_HOST", "mail.test").output().unwrap();
    let environment = option_env!("DI_ENV").unwrap_or(if cfg!(debug_assertions) { "dev" } else { "prod" });
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        format!("attempt 1 of 3\nmail.test:25 <news@example.test> HELLO (sent from {environment})\nissues sent: 1\n")
    );
}

#[test]
fn names_a_missing_variable_and_its_line() {
    let output = Command::new(env!("CARGO_BIN_EXE_newsletter")).env_remove("SMTP_HOST").output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(!output.status.success());
    assert!(message.contains("`SMTP_HOST` is not set") && message.contains("services.yaml:13"), "{message}");
}
