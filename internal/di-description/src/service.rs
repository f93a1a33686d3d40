//! One service or alias, as it was before a pass removed it or after the last pass.

use std::collections::BTreeMap;

use crate::json::objects;
use crate::{Argument, Dependency, SettingUse, VariableUse};

objects! {
    /// A service, and how it is built.
    pub struct Service {
        /// The id under which the container has it.
        pub id: String,
        /// Its Rust type, if that is known.
        pub class: Option<String>,
        /// Where it is defined.
        pub origin: Option<String>,
        /// The key of the bundle that defines it.
        pub bundle: Option<String>,
        /// The name of the container's method that returns it.
        pub accessor: Option<String>,
        /// Whether it is defined as public.
        pub public: bool,
        /// Whether all its users get the same instance.
        pub shared: bool,
        /// Whether `build()` builds it.
        pub eager: bool,
        /// Whether its users must take a `Lazy<T>`.
        pub lazy: bool,
        /// Whether the program passes it in.
        pub synthetic: bool,
        /// Whether each element of its tuple is a service.
        pub split: bool,
        /// Whether it only serves as a `parent`.
        pub is_abstract as "abstract": bool,
        /// Whether it is defined inside another service's value.
        pub inline: bool,
        /// The scope that it lives in, such as `request`.
        pub scope: Option<String>,
        /// The message that each use warns with.
        pub deprecated: Option<String>,
        /// The id of the service that it wraps.
        pub decorates: Option<String>,
        /// The id that it had before a decorator took that id.
        pub former_id: Option<String>,
        /// What builds it, such as `crate::Smtp::new` or `#[derive(Injectable)]`.
        pub constructor: Option<String>,
        /// The type arguments that were inferred.
        pub type_arguments: Vec<TypeArgument>,
        /// The constructor's arguments.
        pub arguments: Vec<Argument>,
        /// The fields that are set after construction.
        pub properties: Vec<Argument>,
        /// The methods that are called after construction.
        pub calls: Vec<Call>,
        /// The function that is given the service last.
        pub configurator: Option<String>,
        /// The choice among other services that it stands for.
        pub select: Option<Select>,
        /// The method that `build()` calls.
        pub start: Option<String>,
        /// The method that makes it a worker.
        pub run: Option<String>,
        /// The method that `shutdown()` calls.
        pub shutdown: Option<String>,
        /// The entries that it belongs to. With none, it belongs to all.
        pub entries: Vec<String>,
        /// Its tags.
        pub tags: Vec<Tag>,
        /// Each reference to another service, in any of its values.
        pub dependencies: Vec<Dependency>,
        /// Each use of an environment variable, in any of its values.
        #[serde(skip_serializing)]
        pub variables: Vec<VariableUse>,
        /// Each use of a setting, in any of its values.
        #[serde(skip_serializing)]
        pub settings: Vec<SettingUse>,
        /// Whether `build()` loads it as settings.
        #[serde(skip_serializing)]
        pub is_settings: bool,
        /// Whether it is a section of the settings.
        #[serde(skip_serializing)]
        pub is_section: bool,
        /// Why the container doesn't have it.
        pub removed: Option<String>,
        /// What the passes did to it, in their order.
        pub changes: Vec<Change>,
    }

    /// What a type or const parameter of a service stands for.
    pub struct TypeArgument {
        /// The parameter's name.
        pub name: String,
        /// The type, or the constant.
        pub ty as "type": String,
        /// How it was chosen, in words.
        pub reason: String,
        /// The service whose type it is.
        pub service: Option<String>,
    }

    /// Another id for a service.
    pub struct Alias {
        /// The alias's own id.
        pub id: String,
        /// The id that it stands for, which may be another alias.
        pub target: String,
        /// The id of the service at the end of all aliases, if there is one.
        pub service: Option<String>,
        /// Where it is defined.
        pub origin: Option<String>,
        /// Whether it is defined as public.
        pub public: bool,
        /// Whether it is a decorator's `<id>.inner`.
        #[serde(skip_serializing)]
        pub is_inner: bool,
        /// The name of the container's method that returns the service.
        pub accessor: Option<String>,
        /// The message that each use warns with.
        pub deprecated: Option<String>,
        /// Why the container doesn't have it.
        pub removed: Option<String>,
        /// What the passes did to it, in their order.
        pub changes: Vec<Change>,
    }

    /// A method that is called on a new service.
    pub struct Call {
        /// The method's name.
        pub method: String,
        /// The method's arguments.
        pub arguments: Vec<Argument>,
        /// Where the call is asked for.
        pub origin: Option<String>,
    }

    /// A choice among services at run time.
    pub struct Select {
        /// The value that names a case.
        pub selector: Argument,
        /// The services, each under the name of its case.
        pub cases: Vec<Argument>,
        /// The service for any other name.
        #[serde(skip_serializing_if = "Option::is_none")]
        pub otherwise: Option<Argument>,
        /// Whether the selector is one `%setting(…)%` with no text around it.
        #[serde(skip_serializing)]
        pub is_one_setting: bool,
        /// The name that the selector gives, if it reads no variable.
        #[serde(skip_serializing)]
        pub fixed_case: Option<String>,
        /// Whether the selector is one `%env(…)%` with no text around it.
        #[serde(skip_serializing)]
        pub is_one_variable: bool,
    }

    /// A tag on a service.
    pub struct Tag {
        /// The tag's name.
        pub name: String,
        /// The values of its attributes.
        pub attributes: BTreeMap<String, String>,
        /// Where the service gets the tag.
        pub origin: Option<String>,
    }

    /// What one pass did to a service or an alias, as facts such as `public` or `argument $port: 25`.
    pub struct Change {
        /// The name of the pass.
        pub pass: String,
        /// Whether the pass is di-build's own.
        pub built_in: bool,
        /// The facts that hold only after the pass.
        pub added: Vec<String>,
        /// The facts that held only before the pass.
        pub removed: Vec<String>,
    }
}
