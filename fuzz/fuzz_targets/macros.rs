//! Any text, as the rules of a macro and a call of it, is expanded or left unseen, in bounded time and space.

#![no_main]

use std::fs;

libfuzzer_sys::fuzz_target!(|content: &str| {
    // These could name any file of the machine.
    if ["include", "path"].iter().any(|word| content.contains(word)) {
        return;
    }
    let (rules, call) = content.split_once("\n\n").unwrap_or((content, ""));
    let source = format!("macro_rules! m {{ {rules} }} m! {{ {call} }} pub struct S; impl S {{ m! {{ {call} }} }}");
    let folder = fuzz::folder();
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), "[package]\nname = 'app'\nedition = '2024'\n[workspace]").unwrap();
    fs::write(folder.join("src/lib.rs"), source).unwrap();
    fs::write(folder.join("services.yaml"), "services: { app: { resource: src }, crate::S: { public: true } }")
        .unwrap();
    if let Err(faults) = di_build::ContainerBuilder::for_package(&folder).load("services.yaml").compile() {
        assert!(!faults.to_string().is_empty());
    }
});
