//! Imports point one way, and only the top layer touches the world. `docs/architecture.md` has the same tables.

use std::path::Path;

use architecture::Target;

/// Each library, and those of ours that it may depend on.
const CRATES: &[(&str, &[&str])] = &[
    ("di-attrs", &[]),
    ("di-env", &[]),
    ("di-derive", &["di-attrs", "di-env"]),
    ("di-source", &["di-env"]),
    ("di-description", &[]),
    ("di-config", &["di-source", "di-derive", "di-env"]),
    ("di-index", &["di-source", "di-attrs"]),
    ("di-build", &["di-source", "di-attrs", "di-config", "di-index", "di-description", "di-env"]),
    ("di-core", &["di-derive", "di-env"]),
    ("di-tokio", &["di-core"]),
    ("di-axum", &["di-core", "di-tokio"]),
    ("di-events", &["di-build", "di-core"]),
    ("di-console", &["di-build", "di-config", "di-core", "di-tokio"]),
    ("di-profiler", &["di-build", "di-config", "di-core"]),
];

/// The lower layers of di-build, each with the modules and those of our crates that it may use.
const LAYERS: &[(&str, &[&str], &[&str])] = &[
    ("model", &[], &["di_source"]),
    ("compiler", &["model"], &["di_source", "di_index", "di_attrs", "di_env"]),
    ("describe", &["model", "compiler"], &["di_source", "di_index", "di_attrs", "di_description"]),
];

/// What gives away that code reads the disk or the environment, starts a process, prints, or keeps state between runs.
const OUTSIDE: &[&str] = &[
    "std::fs::",
    "use std::fs",
    "File::open",
    "env::var",
    "env::current",
    "process::",
    "Source::read",
    "WalkDir",
    ".exists()",
    ".is_file()",
    ".is_dir()",
    ".metadata()",
    ".read_dir()",
    ".canonicalize()",
    "println!",
    "thread_local!",
];

fn di_build() -> Target {
    architecture::targets().into_iter().find(|target| target.package == "di-build").unwrap()
}

/// Each line below a folder that has one of these texts, as `file:line: text`. Tests and comments are left out.
fn lines_with(folder: &str, texts: &[&str]) -> Vec<String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let walk = walkdir::WalkDir::new(root.join(folder)).into_iter().filter_entry(|entry| entry.file_name() != "tests");
    let mut found = Vec::new();
    for file in walk.map(Result::unwrap).filter(|entry| entry.file_type().is_file()) {
        let name = file.path().strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
        for (number, line) in std::fs::read_to_string(file.path()).unwrap().lines().enumerate() {
            if !line.trim_start().starts_with("//") && texts.iter().any(|text| line.contains(text)) {
                found.push(format!("{name}:{}: {}", number + 1, line.trim()));
            }
        }
    }
    found
}

#[test]
fn no_crate_has_a_cycle_among_its_top_level_modules() {
    let targets = architecture::targets();
    assert!(targets.iter().any(|target| target.package == "di-core"), "the workspace was not found");

    let mut report = String::new();
    for target in &targets {
        for cycle in target.modules().graph(&[]).cycles() {
            report += &format!("{} has a cycle:\n{cycle}", target.package);
        }
    }
    assert!(report.is_empty(), "\n{report}");
}

#[test]
fn the_modules_inside_a_layer_form_no_cycle_either() {
    let modules = di_build().modules();
    for (layer, ..) in LAYERS.iter().filter(|(layer, ..)| *layer != "describe") {
        let cycles: Vec<String> = modules.graph(&[layer]).cycles().iter().map(ToString::to_string).collect();
        assert!(cycles.is_empty(), "{layer} has a cycle:\n{}", cycles.concat());
    }
}

#[test]
fn each_library_depends_only_on_those_below_it() {
    let is_ours = |name: &&String| name.starts_with("di-") && *name != "di-cli";
    for target in architecture::targets().iter().filter(|target| is_ours(&&target.package)) {
        let (_, allowed) = CRATES.iter().find(|(name, _)| *name == target.package).expect("a new crate needs a row");
        for dependency in target.dependencies.iter().filter(is_ours) {
            assert!(allowed.contains(&dependency.as_str()), "{} depends on {dependency}", target.package);
        }
    }
}

#[test]
fn each_layer_of_di_build_uses_only_those_below_it() {
    let graph = di_build().modules().graph(&[]);
    assert!(graph.edges().any(|edge| edge.from == "compiler" && edge.to == "model"), "the layers were not found");
    for (layer, modules, crates) in LAYERS {
        for edge in graph.edges().filter(|edge| edge.from == *layer) {
            assert!(modules.contains(&edge.to.as_str()), "{edge}");
        }
        let ours = CRATES.iter().map(|(name, _)| name.replace('-', "_"));
        for other in ours.filter(|name| !crates.contains(&name.as_str())) {
            assert_eq!(
                lines_with(&format!("di-build/src/{layer}"), &[&format!("use {other}"), &format!(" {other}::")]),
                [""; 0]
            );
        }
    }
}

#[test]
fn only_passes_see_the_builder_and_emit_sees_only_the_plan() {
    for edge in di_build().modules().graph(&["compiler"]).edges() {
        assert!(
            edge.to != "builder" || ["passes", "pipeline", "schedule", "variants"].contains(&edge.from.as_str()),
            "{edge}"
        );
        assert!(edge.from != "emit" || ["plan", "names", "code"].contains(&edge.to.as_str()), "{edge}");
    }
    assert_eq!(lines_with("di-build/src/compiler/emit", &["crate::model", "Diagnostic"]), [""; 0]);
}

#[test]
fn only_the_top_layer_touches_the_disk_the_environment_or_a_process() {
    assert!(!lines_with("di-build/src/disk.rs", OUTSIDE).is_empty(), "the search finds nothing at all");
    for folder in LAYERS.iter().map(|(layer, ..)| format!("di-build/src/{layer}")) {
        assert_eq!(lines_with(&folder, OUTSIDE), [""; 0]);
    }
    for folder in ["internal/di-index/src", "internal/di-description/src"] {
        assert_eq!(lines_with(folder, OUTSIDE), [""; 0]);
    }
    // These are behind two methods of the public API: `Source::read`, and the rendering of a builder call's place.
    let mut in_source = lines_with("internal/di-source/src", OUTSIDE);
    in_source.retain(|line| !line.starts_with("internal/di-source/src/source/file.rs"));
    // This state lasts for one call.
    in_source.retain(|line| !line.starts_with("internal/di-source/src/origin/outline.rs"));
    assert_eq!(in_source, [""; 0]);
}

#[test]
fn the_bundles_use_only_the_public_interface() {
    let hidden = ["di_build::__", "di_config::__", "di_core::__", "di_tokio::__"];
    assert!(!lines_with("di-tokio/src", &hidden).is_empty(), "the search finds nothing at all");
    assert_eq!(lines_with("bundles", &hidden), [""; 0]);
}
