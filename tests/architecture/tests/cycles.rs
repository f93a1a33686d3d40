//! Imports point one way.

/// Packages whose modules are not untangled yet.
const EXCEPTIONS: [&str; 1] = ["di-build"];

#[test]
fn no_crate_has_a_cycle_among_its_top_level_modules() {
    let targets = architecture::targets();
    assert!(targets.iter().any(|target| target.package == "di-core"), "the workspace was not found");

    let mut report = String::new();
    for target in targets.iter().filter(|target| !EXCEPTIONS.contains(&target.package.as_str())) {
        for cycle in target.modules().graph(&[]).cycles() {
            report += &format!("{} has a cycle:\n{cycle}", target.package);
        }
    }
    assert!(report.is_empty(), "\n{report}");
}
