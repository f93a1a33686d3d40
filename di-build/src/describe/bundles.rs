//! The bundles and their settings.

use std::collections::BTreeMap;

use di_description::{Bundle, Settings};
use di_source::{Kind as Plain, Value as Node};

use super::json::{json, masked_json};
use super::place;
use crate::model::definition::Value;
use crate::model::secrets::Secrets;

/// What a bundle's tree of settings says, as plain data.
pub struct BundleFacts {
    pub key: &'static str,
    pub folder: String,
    pub reference: String,
    pub xml_reference: String,
    pub schema: Node,
    /// `None` if the settings of any bundle are faulty.
    pub settings: Option<Merged>,
}

/// A bundle's settings, from all sources.
pub struct Merged {
    /// With a mask for each secret.
    pub redacted: Node,
    /// The redacted settings as YAML, with the origin of each.
    pub text: String,
}

impl BundleFacts {
    pub(super) fn described(&self, secrets: &Secrets) -> Bundle {
        Bundle {
            key: self.key.to_owned(),
            folder: self.folder.clone(),
            settings: self.settings.as_ref().map(|merged| settings(self.key, merged, secrets)),
            reference: self.reference.clone(),
            xml_reference: self.xml_reference.clone(),
            schema: json(&self.schema),
        }
    }
}

fn settings(key: &str, merged: &Merged, secrets: &Secrets) -> Settings {
    let mut origins = BTreeMap::new();
    trace(&merged.redacted, key.to_owned(), &mut origins);
    Settings {
        text: secrets.hide_in_message(&merged.text),
        values: masked_json(&Value::from(&merged.redacted), secrets),
        origins,
    }
}

/// Records the path of each setting in `node`, and where the setting came from.
fn trace(node: &Node, path: String, origins: &mut BTreeMap<String, String>) {
    match node.kind() {
        Plain::List(items) if !items.is_empty() => {
            for (position, item) in items.iter().enumerate() {
                trace(item, format!("{path}.{position}"), origins);
            }
        }
        Plain::Map(map) if !map.is_empty() => {
            for entry in map.iter() {
                trace(entry.value(), format!("{path}.{}", entry.key()), origins);
            }
        }
        _ => {
            let origin = if node.is_default() { None } else { place(node.origin()) };
            origins.insert(path, origin.unwrap_or_else(|| "default".to_owned()));
        }
    }
}
