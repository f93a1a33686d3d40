//! Runs the build script's passes over faulty tags.

#[expect(dead_code, reason = "only Cargo calls the script's `main`")]
#[path = "../build.rs"]
mod build;

/// The message and the line of the first error that a service with this tag causes.
fn fault(tag: &str) -> (String, usize) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("extra.yaml");
    let class = if tag.contains("command") { "commands::show_mapping::ShowMapping" } else { "mappings::Text" };
    let yaml = format!("services:\n  extra:\n    class: crate::{class}\n    tags: [{tag}]\n    autowire: true\n");
    std::fs::write(&path, yaml).unwrap();

    let Err(error) = build::container().load(path).compile() else { panic!("{tag} was accepted") };
    let diagnostic = &error.diagnostics()[0];
    let origin = diagnostic.labels()[0].origin();
    assert!(origin.file().unwrap().ends_with("extra.yaml"), "{error}");
    (diagnostic.message().to_owned(), origin.position().unwrap().0)
}

#[test]
fn a_faulty_tag_fails_the_build_at_its_line() {
    for (tag, message) in [
        ("{ name: mapping, from: Author, to: product_name }", "two `mapping` tags have `to: product_name`"),
        ("{ name: mapping, from: Author }", "the `mapping` tag of `extra` has no attribute `to`"),
        ("{ name: mapping, to: product_author }", "the `mapping` tag of `extra` has no attribute `from`"),
        ("{ command: { name: convert, about: Again } }", "two `command` tags have `name: convert`"),
        ("{ command: { name: check } }", "the `command` tag of `extra` has no attribute `about`"),
    ] {
        assert_eq!(fault(tag), (message.to_owned(), 4));
    }
}
