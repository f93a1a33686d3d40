//! Changes that no edited file tells of: a new file beside a watched one, and a link with a new target.

use builds::{Application, assert_has};

const MAIN: &str = r#"di_core::include_container!();
#[derive(di_core::Injectable)] #[di(public)] struct App(#[di(value = "%word%")] String);
fn main() { print!("{}", Container::init().build().unwrap().app().0); }
"#;

#[test]
fn a_new_file_beside_a_service_file_in_the_root_is_loaded() {
    let application = Application::from_readme();
    application.edit("build.rs", "config/services.yaml", "services.yaml").write("src/main.rs", MAIN);
    application.write("services.yaml", "parameters: { word: old }\nservices:\n  app: { resource: src }\n");
    assert_eq!(application.run(), "old");
    assert!(!application.cargo("build", &[]).log.contains("Compiling"));

    application.write("services_dev.yaml", "parameters: { word: new }");
    assert_eq!(application.run(), "new");
}

#[cfg(unix)]
#[test]
fn a_linked_source_is_discovered_and_a_new_target_is_noticed() {
    let application = Application::from_readme();
    for word in ["first", "second"] {
        let source =
            format!("#[derive(di_core::Injectable)] #[di(public)] pub struct App(#[di(value = {word:?})] pub String);");
        application.write(format!("elsewhere/{word}.rs"), source);
    }
    let main = MAIN.replace(MAIN.lines().nth(1).unwrap(), "mod linked;");
    application.write("src/main.rs", main).write("config/services.yaml", "services:\n  app: { resource: ../src }\n");
    for word in ["first", "second"] {
        _ = std::fs::remove_file(application.path("src/linked.rs"));
        std::os::unix::fs::symlink(format!("../elsewhere/{word}.rs"), application.path("src/linked.rs")).unwrap();
        assert_eq!(application.run(), word);
    }
}

#[test]
fn a_service_in_a_file_that_no_mod_declares_gets_a_warning() {
    let application = Application::from_readme();
    application.write("src/forgotten.rs", "#[derive(di_core::Injectable)] pub struct Audit;");
    assert_has(&application.cargo("build", &[]).log, &["warning", "src/forgotten.rs:1", "no `mod` declares"]);
}
