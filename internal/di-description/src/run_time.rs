//! The settings that `build()` loads, as far as their types tell. Their values are never known here.

use crate::json::{objects, words};
use crate::{Json, VariableUse};

objects! {
    /// A service with the key `settings`.
    pub struct SettingsService {
        /// Its id.
        pub id: String,
        /// Its files, in order.
        pub files: Vec<SettingsText>,
        /// The files that may be missing, which come after those.
        pub optional_files: Vec<SettingsText>,
        /// What the names of its variables start with.
        pub env_prefix: Option<SettingsText>,
        /// Its type.
        pub root: SettingsNode,
    }

    /// A path or a prefix.
    pub struct SettingsText {
        /// As a service file has it.
        pub written: String,
        /// What it is made of.
        pub parts: Vec<TextPart>,
    }

    /// A piece of text or a variable. One that is neither is a setting.
    pub struct TextPart {
        /// The text.
        pub text: Option<String>,
        /// The variable.
        pub variable: Option<VariableUse>,
    }

    /// A setting, an item of a collection, or a variant.
    pub struct SettingsNode {
        /// Empty for the whole and for an item.
        pub key: String,
        /// As its field has it.
        pub ty as "type": String,
        /// What is in the `Option`, `Secret` or newtype that it may be.
        pub shape: SettingsShape,
        /// For a value of a standard type, the name of that.
        pub standard: Option<String>,
        /// Whether it is an `Option`.
        pub optional: bool,
        /// Its doc comment.
        pub doc: Option<String>,
        /// What `#[config(…)]` says of it and of its type. A `Secret` has `secret`.
        pub options: Vec<SettingsOption>,
        /// Its fields or variants, or its one item.
        pub children: Vec<SettingsNode>,
        /// Where it is declared.
        pub origin: Option<String>,
    }

    /// One option of `#[config(…)]`.
    pub struct SettingsOption {
        /// Such as `min`.
        pub name: String,
        /// What follows its `=`, if that is a literal and no secret. Else null.
        pub value: Json,
        /// The same as it is written, whatever it is.
        pub written: Option<String>,
    }

    /// One `%setting(…)%`.
    pub struct SettingUse {
        /// The id of the settings service.
        pub service: String,
        /// The setting's keys.
        pub path: String,
        /// Where the value is passed, as in [`Dependency::via`](crate::Dependency::via).
        pub via: String,
    }
}

words! {
    /// The kind of a [`SettingsNode`].
    pub enum SettingsShape {
        /// A struct that derives `Config`.
        Section as "section",
        /// A list or a set.
        List as "list",
        /// A map.
        Map as "map",
        /// An enum that derives `Config`.
        Choice as "choice",
        /// A variant without data.
        Name as "name",
        /// Anything else.
        Value as "value",
    }
}

impl SettingsNode {
    /// The last of its options with this name.
    pub fn option(&self, name: &str) -> Option<&SettingsOption> {
        self.options.iter().rfind(|option| option.name == name)
    }
}
