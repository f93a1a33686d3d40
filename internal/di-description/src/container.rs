//! A whole container, and what is told of its services together.

use std::collections::BTreeMap;

use crate::json::{ToJson, objects};
use crate::{Alias, Bundle, Chosen, Diagnostic, Lint, Parameter, Service, SettingsService};

objects! {
    /// One container in one environment, however broken its wiring is.
    pub struct Description {
        /// The version of di-build. Every release must keep this field: the tool reads it before all others.
        pub version: String,
        /// The name that `include_container!` takes.
        pub name: String,
        /// The environment that is described, such as `dev`.
        pub environment: String,
        /// The environments that the files and attributes mention.
        pub environments: Vec<String>,
        /// All services, removed ones too.
        pub services: Vec<Service>,
        /// All aliases, removed ones too.
        pub aliases: Vec<Alias>,
        /// From another path of a type, such as a re-export, to the id that the type has.
        pub spellings: BTreeMap<String, String>,
        /// The tags that a service has or that something asks for, by name.
        pub tags: Vec<TagUsage>,
        /// What a parameter of each type or trait would get.
        pub autowiring: Vec<Resolution>,
        /// The parameters, built-in ones too.
        pub parameters: Vec<Parameter>,
        /// The bundles that the build script adds.
        pub bundles: Vec<Bundle>,
        /// The services that `build()` loads.
        pub settings: Vec<SettingsService>,
        /// The errors and warnings that a build shows.
        pub diagnostics: Vec<Diagnostic>,
        /// The checks that only `cargo di lint` reports.
        pub lints: Vec<Lint>,
        /// The generated Rust, or `None` if there are errors.
        pub code: Option<String>,
        /// Whether all files could be read and all passes ran. If not, much is missing here.
        pub is_complete: bool,
        /// What it was made from.
        pub inputs: Inputs,
    }

    /// The paths whose change may change a description. All are absolute.
    pub struct Inputs {
        /// The folder from which origins and labels name files.
        pub root: String,
        /// The files that were read, in that order.
        pub files: Vec<String>,
        /// Folders whose content matters, and places where something may appear.
        pub places: Vec<String>,
    }

    /// A tag: the services that have it, and who consumes it.
    pub struct TagUsage {
        /// The tag's name.
        pub name: String,
        /// The ids of the services that collect the tag, and code that looks for it, such as `the build script`.
        pub consumers: Vec<String>,
        /// The services that have the tag, the highest priority first.
        pub services: Vec<Tagged>,
    }

    /// A service that has a tag.
    pub struct Tagged {
        /// The service's id.
        pub id: String,
        /// The tag's name.
        #[serde(skip_serializing)]
        pub name: String,
        /// The tag's `priority`, or 0.
        pub priority: i64,
        /// The values of the tag's attributes.
        pub attributes: BTreeMap<String, String>,
        /// Where the service gets the tag.
        pub origin: Option<String>,
    }

    /// What autowiring gives a parameter of some type.
    pub struct Resolution {
        /// The type, followed by ` $name` if this holds only for parameters of that name.
        pub ty as "type": String,
        /// The id of the service that is given, if one is.
        pub service: Option<String>,
        /// Why that service is given, or why none is.
        pub reason: Chosen,
        /// The ids of the services that fit the type.
        pub candidates: Vec<String>,
    }
}

impl Description {
    /// The text of an answer to the tool. Unlike `Serialize`, it has every field.
    pub fn to_json(&self) -> String {
        self.json().to_string()
    }
}
