//! What a tree says about itself, and what merged values say about where they came from.

pub mod json;
mod merged;
mod notes;
mod schema;
mod toml_reference;
mod xml_reference;
mod yaml_reference;
mod yaml_text;

pub use schema::Schema;

use crate::Tree;

impl Tree {
    /// Every setting as commented YAML, under the tree's name if it has one.
    ///
    /// Defaults are written out, and all else is commented out. So once the required settings are filled in, it loads
    /// to the same result as a file that has only those.
    pub fn yaml_reference(&self) -> String {
        yaml_reference::write(self)
    }

    /// The same as [`yaml_reference`](Self::yaml_reference), in TOML.
    pub fn toml_reference(&self) -> String {
        toml_reference::write(self)
    }

    /// The same as [`yaml_reference`](Self::yaml_reference), in XML.
    pub fn xml_reference(&self) -> String {
        xml_reference::write(self)
    }

    /// A JSON Schema for a TOML, YAML or JSON file of these settings. For a named tree, that is what stands under its name.
    pub fn json_schema(&self) -> Schema<'_> {
        Schema::new(self)
    }
}
