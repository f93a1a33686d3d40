//! Cargo features are API too, but rustc can't see them.

use std::process::Command;

use serde_json::Value;

/// Each package's features, and those of them that are on by default.
const RELEASED: &[(&str, &[&str], &[&str])] = &[
    ("di-build", &["xml"], &["xml"]),
    ("di-config", &["xml"], &["xml"]),
    ("di-core", &["tracing"], &[]),
    ("profiler-bundle", &["build", "runtime"], &["runtime"]),
    ("throttle-bundle", &["build", "runtime"], &["runtime"]),
    ("web-kernel", &["build", "runtime"], &["runtime"]),
];

#[test]
fn the_released_features_and_defaults_remain() {
    let output = Command::new(env!("CARGO")).args(["metadata", "--no-deps", "--format-version=1"]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap();

    for &(name, features, defaults) in RELEASED {
        let declared = &packages.iter().find(|package| package["name"] == name).expect(name)["features"];
        for feature in features {
            assert!(declared.get(feature).is_some(), "`{name}` has lost its feature `{feature}`");
        }
        for &feature in defaults {
            let is_default = declared["default"].as_array().is_some_and(|enabled| enabled.contains(&feature.into()));
            assert!(is_default, "`{name}` no longer has `{feature}` by default");
        }
    }
}
