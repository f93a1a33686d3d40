//! What the build script takes after an edit, against the `cargo check` that follows.

use crate::build_time::{THOUSAND, best};
use crate::command::{output, seconds};
use crate::package::{Package, SCRIPT, Wiring};
use crate::{compare, heading};
use graph::Public;

/// The pass looks at every definition, and reads a file of its own.
const WITH_BUILDER: &str = r#"
    let mut container = di_build::ContainerBuilder::new();
    container.add_bundle(log_bundle::LogBundle).load("config/services.yaml");
    container.add_pass(|container: &mut di_build::ContainerBuilder| {
        println!("cargo::rerun-if-changed=public.txt");
        let public = std::fs::read_to_string("public.txt").unwrap();
        let ids: Vec<String> = container.definitions().map(|(id, _)| id.to_owned()).collect();
        for id in ids.iter().filter(|id| id.ends_with(public.trim())) {
            container.definition_mut(id)?.set_public(true);
        }
        Ok(())
    });
    container.generate();
"#;

type Edit = fn(&mut Package);

pub fn measure() {
    let mut package = long("long");
    heading("100,000 lines: the script against the `cargo check` after it");
    let edits: [(&str, Edit); 4] = [
        ("After editing a body", Package::edit),
        ("After adding a function", Package::add_function),
        ("After renaming a constructor's parameter", Package::rename_parameter),
        ("After making a service public", Package::make_public),
    ];
    for (what, edit) in edits {
        compare(what, script_and_check(&mut package, edit), "s", 0.25);
    }

    let mut package = long("long_with_builder");
    let bundle = "log-bundle = { path = '$DI/tests/bundles/log'";
    package.add_dependency("dependencies", &format!("{bundle} }}"));
    package.add_dependency("build-dependencies", &format!("{bundle}, features = ['build'] }}"));
    package.replace("config/services.yaml", "services:", "log: { prefix: '> ' }\nservices:");
    package.write("public.txt", "S500");
    package.write("build.rs", &SCRIPT.replace("di_build::compile(\"config/services.yaml\");", WITH_BUILDER));
    compare("After editing a body, with a pass and a bundle", script_and_check(&mut package, Package::edit), "s", 0.1);
}

fn long(name: &str) -> Package {
    Package::application(name, THOUSAND, Wiring::Container(Public::TopLayer), 6)
}

fn script_and_check(package: &mut Package, edit: Edit) -> (f64, f64) {
    output(&mut package.cargo("check"));
    let [script, check] = best(5, || {
        edit(package);
        let whole = seconds(&mut package.cargo("check"));
        [package.script_cost().0, whole - package.script_cost().0]
    });
    (script, check)
}
