//! Finds the workspace's crates.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Modules, reader};

/// A library or a program.
pub struct Target {
    /// The name of its package, such as `di-core`.
    pub package: String,
    /// The packages that it has under `[dependencies]`.
    pub dependencies: Vec<String>,
    workspace: PathBuf,
    /// From the workspace's folder, which keeps messages short.
    root_file: PathBuf,
}

impl Target {
    /// Parses its source.
    pub fn modules(&self) -> Modules {
        reader::read(&self.root_file, &|file| std::fs::read_to_string(self.workspace.join(file)).ok())
    }
}

/// Each library and program of the workspace.
pub fn targets() -> Vec<Target> {
    let output = Command::new(env!("CARGO"))
        .args(["metadata", "--no-deps", "--format-version=1"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let workspace = Path::new(metadata["workspace_root"].as_str().unwrap());

    let mut targets = Vec::new();
    for package in metadata["packages"].as_array().unwrap() {
        let normal = package["dependencies"].as_array().unwrap().iter().filter(|it| it["kind"].is_null());
        let dependencies: Vec<String> = normal.map(|it| it["name"].as_str().unwrap().to_owned()).collect();
        for target in package["targets"].as_array().unwrap() {
            if matches!(target["kind"][0].as_str(), Some("test" | "bench" | "custom-build")) {
                continue;
            }
            let root_file = Path::new(target["src_path"].as_str().unwrap());
            targets.push(Target {
                package: package["name"].as_str().unwrap().to_owned(),
                dependencies: dependencies.clone(),
                workspace: workspace.to_owned(),
                root_file: root_file.strip_prefix(workspace).unwrap().to_owned(),
            });
        }
    }
    targets
}
