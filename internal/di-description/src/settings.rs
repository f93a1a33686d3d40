//! The parameters, and the bundles' settings.

use std::collections::BTreeMap;

use crate::Json;
use crate::json::objects;

objects! {
    /// A `%parameter%`, with the parameters in its value resolved.
    pub struct Parameter {
        /// Its name, without percent signs.
        pub name: String,
        /// Its value as data.
        pub value: Json,
        /// Its value as a service file would spell it.
        #[serde(skip_serializing)]
        pub text: String,
        /// Where it is set.
        pub origin: Option<String>,
    }

    /// A bundle, and the settings that it takes.
    pub struct Bundle {
        /// The key that its settings stand under.
        pub key: String,
        /// The folder of its package.
        #[serde(skip_serializing)]
        pub folder: String,
        /// Its merged settings, or `None` if those of any bundle are faulty.
        pub settings: Option<Settings>,
        /// Every setting that it takes, as commented YAML.
        pub reference: String,
        /// Every setting that it takes, as commented XML.
        pub xml_reference: String,
        /// The JSON Schema of its section in one file.
        pub schema: Json,
    }

    /// A bundle's settings, merged from all files and with the defaults.
    pub struct Settings {
        /// The settings as commented YAML.
        #[serde(skip_serializing)]
        pub text: String,
        /// The settings as data.
        pub values: Json,
        /// From the path of each setting, such as `cache.size`, to its origin or the word `default`.
        pub origins: BTreeMap<String, String>,
    }
}
