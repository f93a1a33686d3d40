//! Runs the build script's pass over faulty tags.

#[expect(dead_code, reason = "only Cargo calls the script's `main`")]
#[path = "../build.rs"]
mod build;

/// The message and the line of the error about this tag, when a further service has it.
fn fault(tag: &str) -> (String, usize) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("extra.yaml");
    let yaml = format!("services:\n  extra:\n    class: crate::mappings::Text\n    tags: [{tag}]\n");
    std::fs::write(&path, yaml).unwrap();

    let Err(error) = build::container().load(path).compile() else { panic!("{tag} was accepted") };
    let diagnostic = error.diagnostics().iter().find(|it| it.message().contains(" tag")).unwrap();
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
    ] {
        assert_eq!(fault(tag), (message.to_owned(), 4));
    }
}
