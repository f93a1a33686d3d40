//! `cargo di schema`

use clap::Args;
use di_description::Bundle;
use serde_json::{Value, json};

use crate::output::{self, Outcome};
use crate::project::Selection;
use crate::settings;

#[derive(Args)]
pub struct Options {
    /// For the files of the settings service with this id, and not for service files
    settings: Option<String>,
    #[command(flatten)]
    selection: Selection,
}

pub fn run(options: &Options) -> Outcome {
    let selection = &options.selection;
    if let Some(id) = &options.settings {
        let container = selection.container_as_it_is(&selection.package()?)?;
        let tree = settings::tree(settings::find(&container, id)?);
        return output::print_json(&tree.json_schema().partial().to_value());
    }
    let containers = selection.containers(&selection.package()?, selection.environment.as_deref())?;
    output::print_verbatim(&with_bundles(containers.iter().flat_map(|container| &container.bundles))?)
}

/// The schema of a service file.
pub fn with_bundles<'a>(bundles: impl IntoIterator<Item = &'a Bundle>) -> Outcome<String> {
    let mut schema: Value = serde_json::from_str(include_str!("schema.json"))?;
    for Bundle { key, schema: settings, .. } in bundles {
        // A key with nothing under it sets nothing.
        let section = json!({ "description": format!("The settings of the bundle `{key}`"), "anyOf": [settings, { "type": "null" }] });
        schema["definitions"]["environment"]["properties"][key] = section.clone();
        schema["properties"][key] = section;
    }
    Ok(serde_json::to_string_pretty(&schema)? + "\n")
}
