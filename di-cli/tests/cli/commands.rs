//! What each command prints.

use builds::{Application, checkout};

use crate::support::{assert_snapshots, output, shop};

#[test]
fn each_command_describes_the_shop() {
    let listings = ["services", "show", "why", "tags", "autowiring", "parameters", "env", "config"];
    let others = ["lint", "graph", "expand", "schema", "explain", "completions", "terminal"];
    assert_snapshots(&shop(), &[&listings[..], &others].concat());
}

#[test]
fn commands_follow_edits_and_work_while_the_shop_is_broken() {
    assert_snapshots(&shop(), &["broken"]);
}

#[test]
fn commands_show_what_was_inferred() {
    let application = Application::from_readme();
    application.write("src/lib.rs", include_str!("../snapshots/inferred.rs")).write("src/main.rs", "fn main() {}");
    application.write("config/services.yaml", "services:\n  app: { resource: ../src }\n");
    assert_snapshots(&application, &["inferred"]);
}

#[test]
fn commands_know_the_settings() {
    let application = Application::from_readme();
    let line = format!("di-config = {{ path = {:?} }}\ndi-core", checkout().join("di-config"));
    application.edit("Cargo.toml", "di-core", &line).write("src/main.rs", include_str!("../snapshots/settings.rs"));
    application.write("config/services.yaml", "services:\n  app: { resource: ../src }\n");
    assert_snapshots(&application, &["settings"]);
}

#[test]
fn commands_know_each_entry() {
    let application = Application::from_readme();
    application.write("src/main.rs", include_str!("../snapshots/entries.rs"));
    application.write("config/services.yaml", "services:\n  app: { resource: ../src }\n");
    assert_snapshots(&application, &["entries"]);
}

#[test]
fn only_what_the_script_needs_is_compiled() {
    let shop = shop();
    for (name, key) in [("plain", ""), ("native", "links = 'native'")] {
        shop.write(format!("{name}/Cargo.toml"), format!("[package]\nname = '{name}'\nedition = '2024'\n{key}"));
        shop.write(format!("{name}/build.rs"), "fn main() { std::fs::write(\"ran\", \"\").unwrap() }");
        shop.write(format!("{name}/src/lib.rs"), "");
        shop.edit("Cargo.toml", "\n[dependencies]", &format!("\n[dependencies]\n{name}.path = '{name}'"));
        assert!(output(&shop, "env -u RUSTC_WRAPPER cargo di services").contains("checkout()"));
        // Our script gets variables from that of a dependency with `links`.
        assert_eq!(shop.path(format!("{name}/ran")).exists(), !key.is_empty());
    }
}

#[test]
fn init_sets_a_package_up_and_overwrites_nothing() {
    assert_snapshots(&Application::empty(), &["init"]);
}

#[test]
fn add_sets_a_bundle_up_and_tags_shows_its_services() {
    let application = Application::from_readme();
    application.write("src/main.rs", include_str!("../snapshots/add.rs"));
    application.write("config/services.yaml", "services:\n  app: { resource: ../src }\n");
    for file in ["greeter/Cargo.toml", "greeter/src/lib.rs", "greeter/src/bundle.rs"] {
        application.copy_block(include_str!("../../../docs/bundles.md"), file);
    }
    assert_snapshots(&application, &["add"]);
}

#[test]
fn expand_prints_what_the_build_includes() {
    let application = Application::from_readme();
    let line = r#"print!("{}", include_str!(concat!(env!("OUT_DIR"), "/di/container.rs")));"#;
    application.edit("src/main.rs", r#"newsletter.mailer.send(&newsletter.sender, "Hello");"#, line);
    assert_eq!(output(&application, "cargo di expand"), application.run());
}

#[test]
fn the_package_can_be_named_from_anywhere() {
    let shop = shop();
    let here = output(&shop, "cargo di services");
    assert!(here.contains("checkout"), "{here}");
    assert_eq!(output(&shop, "cd cache && cargo di services -p shop"), here);
    assert_eq!(output(&shop, r#"cd / && cargo di services --manifest-path "$OLDPWD/Cargo.toml""#), here);
}
