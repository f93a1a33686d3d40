//! What a service is given: each value and how it was chosen, and the services and variables in it.

use crate::json::{objects, words};

objects! {
    /// A value that a service is given, or a parameter that gets none.
    pub struct Argument {
        /// A parameter's `$name` or position, or the name of a field or a case.
        pub name: String,
        /// The parameter's type, if the function is known.
        pub ty as "type": Option<String>,
        /// The value, if there is one.
        pub value: Option<String>,
        /// How the value was chosen, or why there is none.
        pub chosen: Chosen,
        /// The name of the `%parameter%` that the value comes from.
        pub parameter: Option<String>,
        /// The tag that the value collects.
        pub tag: Option<String>,
        /// Where the value is written. Without a value, where the parameter is declared.
        pub origin: Option<String>,
    }

    /// A reference from one service to another.
    pub struct Dependency {
        /// The service or alias that is named.
        pub id: String,
        /// The id of the service at the end of all aliases, if there is one.
        pub service: Option<String>,
        /// Where it is passed, for display: `$name`, `method($name)`, `case(name)`, `otherwise`, `factory` or `configurator`.
        pub via: String,
        /// The name of the case, if a `select` chooses the service.
        #[serde(skip_serializing)]
        pub case: Option<String>,
        /// Whether it is the `otherwise` of a `select`.
        #[serde(skip_serializing)]
        pub is_otherwise: bool,
        /// Whether the service is what a decorator wraps.
        pub inner: bool,
        /// The handle that the service is taken through, such as `Lazy`.
        pub handle: Option<String>,
        /// The tag by which the service is collected.
        pub tag: Option<String>,
    }

    /// One `%env(…)%`. It never holds the variable's value.
    pub struct VariableUse {
        /// The variable's name.
        pub name: String,
        /// Its processors, the outermost first.
        pub processors: Vec<Processor>,
        /// The type that it is read as. `None` if that is unknown, or if the variable is only part of a value.
        pub ty as "type": Option<String>,
        /// The `T`, if the type is `Option<T>`.
        pub type_in_option: Option<String>,
        /// The value that stands in if the variable isn't set.
        pub default: Option<String>,
        /// The default as the variable would hold it, if that is plain text and no secret.
        pub default_text: Option<String>,
        /// Whether the default is the parameter `env(NAME)`, which passes through all processors.
        #[serde(skip_serializing)]
        pub is_default_processed: bool,
        /// Another variable, if this one is read only when that one isn't set.
        pub fallback_for: Option<String>,
        /// Where the value is passed, as in [`Dependency::via`].
        pub via: String,
        /// Where the value is written.
        pub origin: Option<String>,
    }

    /// A step between a variable and its user, such as `json:` or `key:port:`.
    pub struct Processor {
        /// The processor's name, such as `key`.
        pub name: String,
        /// The word after `key:` or `default:`.
        pub argument: Option<String>,
    }
}

words! {
    /// How a parameter gets its value, or why it doesn't.
    pub enum Chosen {
        /// The definition gives the value.
        Argument as "argument",
        /// The parameter's `#[di(…)]` gives the value.
        Attribute as "attribute",
        /// A `bind` matches the parameter.
        Bind as "bind",
        /// A decorator gets the service that it wraps.
        Inner as "inner",
        /// An alias has the parameter's type and name as its id.
        NamedAlias as "named_alias",
        /// An alias has the type as its id.
        TypeAlias as "type_alias",
        /// A service has the type as its id.
        TypeId as "type_id",
        /// Only one service fits the type.
        OnlyCandidate as "only_candidate",
        /// It is the service that gave a type argument.
        TypeArgument as "type_argument",
        /// The services are all that implement the trait.
        AllOfTrait as "all_of_trait",
        /// The parameter is optional, and no service fits.
        NoCandidate as "no_candidate",
        /// The field keeps its default.
        Default as "default",
        /// The parameter needs a value and has none.
        Missing as "missing",
        /// Several services fit the type.
        Ambiguous as "ambiguous",
        /// The services that fit are all private to a bundle.
        PrivateToBundle as "private_to_bundle",
    }
}
