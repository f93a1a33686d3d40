//! The pages of `cargo di explain`. Each example gets its code, and gets none once the page's fix is applied.

use std::collections::BTreeMap;
use std::fs;

use builds::{Application, Run, checkout, codes};

use crate::support::{files_below, folder, shell};

const SCRIPT: &str = "fn main() { di_build::compile(\"config/services.yaml\"); }";

fn pages() -> Vec<String> {
    let chapters = files_below(&folder("errors")).into_iter().map(|file| fs::read_to_string(file).unwrap());
    chapters.flat_map(|text| text.split("\n## ").skip(1).map(str::to_owned).collect::<Vec<_>>()).collect()
}

/// The page's files, without the lines of a diff that start with `omitted`.
fn files(page: &str, omitted: char) -> BTreeMap<&str, String> {
    let parts: Vec<_> = page.split("```").collect();
    let files = parts.chunks_exact(2).map(|pair| {
        let (language, code) = pair[1].split_once('\n').unwrap();
        let patched = code.lines().filter(|line| !line.starts_with(omitted));
        let patched = patched.map(|line| format!("{}\n", line.get(1..).unwrap_or_default()));
        (pair[0].rsplit('`').nth(1).unwrap(), if language == "diff" { patched.collect() } else { code.to_owned() })
    });
    files.collect()
}

/// All that the user is told of the example.
fn try_out(application: &Application, code: &str, mut files: BTreeMap<&str, String>) -> Run {
    let command = match code {
        _ if files.contains_key("src/main.rs") => "cargo run",
        _ if code.starts_with("DI06") => "cargo di lint",
        _ => "cargo check --lib",
    };
    *files.entry("src/lib.rs").or_default() += "di_core::include_container!();\n";
    for (file, standard) in [("build.rs", SCRIPT), ("config/services.yaml", ""), ("src/main.rs", "fn main() {}")] {
        files.entry(file).or_insert(standard.to_owned());
    }
    _ = fs::remove_file(application.path("local.yaml"));
    for (file, text) in files {
        // An untouched build script isn't compiled again.
        if fs::read_to_string(application.path(file)).ok().as_ref() != Some(&text) {
            application.write(file, text);
        }
    }
    Run::of(&mut shell(application, &format!("{command} 2>&1")))
}

#[test]
fn each_example_gets_its_code_and_each_fix_works() {
    let application = Application::from_readme();
    let config = format!("]\ndi-config = {{ path = {:?} }}\ndi-", checkout().join("di-config"));
    application.edit("Cargo.toml", "]\ndi-core", &format!("{config}core"));
    application.edit("Cargo.toml", "]\ndi-build", &format!("{config}build"));

    let mut faults = String::new();
    for page in pages() {
        let code = &page[..6];
        let broken = try_out(&application, code, files(&page, '+'));
        if !broken.output.contains(&format!("[{code}]")) {
            faults += &format!("--- The example of {code} says:\n{}\n", broken.output);
        }
        let fixed = try_out(&application, code, files(&page, '-'));
        if !fixed.is_success || !codes(&fixed.output).is_empty() {
            faults += &format!("--- The fix of {code} says:\n{}\n", fixed.output);
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn each_code_has_a_page() {
    let declared = ["internal/di-source/src", "internal/di-index/src", "di-config/src", "di-build/src/model"]
        .map(|folder| checkout().join(folder).join("codes.rs"));
    let declared = declared.map(|file| fs::read_to_string(file).unwrap()).concat();
    let listed = Run::of(&mut shell(&Application::empty(), "cargo di explain")).output;
    assert_eq!(codes(&listed), codes(&declared));
    assert_eq!(pages().len(), codes(&declared).len());
}
