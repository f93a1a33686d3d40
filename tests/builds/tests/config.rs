//! di-config alone, as a user builds it: the manual's first program, and the derive's compile errors.

use builds::{Application, checkout};

fn from_manual() -> Application {
    let application = Application::from_readme();
    std::fs::remove_file(application.path("build.rs")).unwrap();
    let manual = include_str!("../../../docs/config.md").replace('\r', "");
    let root = checkout().to_str().unwrap().replace('\\', "/");
    for file in ["Cargo.toml", "src/main.rs", "app.yaml"] {
        let (_, block) = manual.split_once(&format!("`{file}`:\n\n```")).unwrap();
        let code = block.split_once('\n').unwrap().1.split_once("```").unwrap().0;
        application.write(file, code.replace("../di/", &format!("{root}/")));
    }
    application
}

#[test]
fn the_first_program_does_what_the_manual_says() {
    let application = from_manual();
    let run = application.cargo("run", &[("APP__RULES__LOGIN__LIMIT", "3")]);
    assert_eq!(run.output, "redis://localhost: 3 in 3600s\n", "{}", run.log);
    assert!(!run.log.contains("warning"), "{}", run.log);

    let run = application.edit("app.yaml", "limit", "limt").cargo("run", &[]);
    let shown = include_str!("../../../docs/config.md").replace('\r', "");
    let shown = shown.split_once("```text\n").unwrap().1.split_once("```").unwrap().0;
    assert!(!run.is_success && run.log.contains(shown), "{}", run.log);
}

/// A line of `misuse.rs` that ends in `//~ token: words` has an error there with those words, and no other has any.
#[test]
fn a_misused_option_is_an_error_on_its_own_tokens() {
    let source = include_str!("../config/misuse.rs");
    let application = from_manual();
    application.write("src/main.rs", source);
    let log = application.cargo("build --message-format short", &[]).log;

    let mut errors: Vec<&str> =
        log.lines().filter(|line| line.contains("main.rs:") && line.contains(": error")).collect();
    for (number, line) in source.lines().enumerate() {
        let Some((code, note)) = line.split_once("//~ ") else { continue };
        let (token, words) = note.split_once(": ").unwrap();
        let place = format!("main.rs:{}:{}:", number + 1, code.rfind(token).unwrap() + 1);
        let count = errors.len();
        errors.retain(|error| !(error.contains(&place) && error.contains(words)));
        assert!(errors.len() < count, "no `{words}` at {place}\n{log}");
    }
    assert!(errors.is_empty(), "{errors:#?}");
}
