//! What `cargo di` is told of the bundles.

use super::{added, settings};
use crate::compiler::builder::ContainerBuilder;
use crate::describe::{BundleFacts, Merged};

pub fn facts(container: &ContainerBuilder) -> Vec<BundleFacts> {
    // Loading the bundles meets the same faults, and reports them.
    let mut processed = settings::process(container).unwrap_or_default().into_iter();
    let mut all = Vec::new();
    for bundle in added(container) {
        let tree = &bundle.tree;
        let settings = processed.next().map(|it| Merged { redacted: it.redacted(), text: it.to_string() });
        all.push(BundleFacts {
            key: bundle.krate.key,
            folder: bundle.krate.folder.to_string_lossy().into_owned(),
            reference: tree.yaml_reference(),
            xml_reference: tree.xml_reference(),
            schema: tree.json_schema().partial().placeholders("%.+%").to_value(),
            settings,
        });
    }
    all
}
