//! What a service is, as data. Every part remembers where it was written.

mod absence;
mod alias;
mod arguments;
mod conversions;
mod findings;
mod inheritance;
mod locator;
mod readers;
mod select;
mod setters;
mod settings;
mod spellings;
mod tag;
mod value;
mod view;
mod walk;
mod weight;

use std::rc::Rc;

pub use alias::Alias;
pub(crate) use arguments::{Argument, Key};
pub use arguments::{ArgumentKey, Arguments};
#[cfg(feature = "dump")]
pub use conversions::YAML_TAGS;
pub(crate) use conversions::unknown_tag;
use di_source::Origin;
use findings::{Faults, Placement};
pub use readers::Factory;
pub(crate) use select::Select;
pub(crate) use settings::SettingsSources;
pub(crate) use spellings::{Respell, Spelling};
pub use tag::{Tag, Tagged};
pub(crate) use value::{Collection, IfAbsent, Kind, TagQuery};
pub use value::{Reference, Value};
pub use view::ValueKind;

use crate::model::lookups::Lookups;
use crate::model::text::{Id, Selector, Written};

/// How to build one service. Each setter records the place of its call, and errors point there.
#[derive(Clone, Debug, Default)]
pub struct Definition {
    pub(crate) origin: Origin,
    pub(crate) provenance: Provenance,
    /// The key of the bundle that defined it.
    pub(crate) bundle: Option<&'static str>,

    pub(crate) class: Option<Written>,
    pub(crate) parent: Option<Written<Id>>,
    pub(crate) flags: Flags,
    /// From `_defaults`, which every other source overrides.
    pub(crate) defaults: Flags,
    pub(crate) is_abstract: bool,
    pub(crate) is_synthetic: bool,
    pub(crate) is_split: bool,
    /// Its id is the type that its factory returns, and may not spell all of that.
    pub(crate) is_typed_by_factory: bool,
    pub(crate) deprecation: Option<String>,

    pub(crate) factory: Option<Callable>,
    pub(crate) signature: Option<Written>,
    pub(crate) arguments: Arguments,
    pub(crate) properties: Vec<(Written, Value)>,
    pub(crate) calls: Vec<Call>,
    pub(crate) configurator: Option<Callable>,
    /// The first that matches a parameter wins.
    pub(crate) bindings: Vec<(Written<Selector>, Value)>,
    pub(crate) select: Option<Select>,
    pub(crate) settings: Option<SettingsSources>,

    pub(crate) tags: Vec<Tag>,
    /// The `_instanceof` of its file.
    pub(crate) rules: Rc<[Rule]>,
    pub(crate) decoration: Option<Decoration>,
    pub(crate) scope: Option<Written>,
    pub(crate) start: Option<Call>,
    pub(crate) run: Option<Call>,
    pub(crate) shutdown: Option<Call>,
    /// With none, it belongs to all.
    pub(crate) entries: Vec<Written>,

    // What the build finds out. No file or setter can say any of it.
    pub(crate) placement: Placement,
    pub(crate) faults: Faults,
    /// The number under which reflection keeps its type arguments, once they are settled.
    pub(crate) inference: Option<usize>,
    pub(crate) lookups: Lookups,
}

/// How a definition came to be.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Provenance {
    #[default]
    Explicit,
    /// Found by a `resource:`.
    Discovered,
    /// A generic one that a `resource:` has found, whose type arguments are inferred.
    Generic,
    /// Made for whoever asks for its type: from a generic one, or of a section of the settings.
    Instance,
    /// A `!service`.
    Inline,
}

impl Provenance {
    /// Whether its place is in Rust source, and not in a definition.
    pub fn is_found(self) -> bool {
        matches!(self, Self::Discovered | Self::Generic | Self::Instance)
    }
}

/// An entry of `_instanceof`, or a call of `autoconfigure`.
#[derive(Clone)]
pub(crate) struct Rule {
    /// The type or the trait of the services that it is for.
    pub subject: Written,
    pub setup: Definition,
}

/// Each definition of a file has all its rules, whose places say the rest.
impl std::fmt::Debug for Rule {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.subject.fmt(f)
    }
}

impl Rule {
    pub fn parts(&self) -> (&str, &Origin, &Definition) {
        (&self.subject.text, &self.subject.origin, &self.setup)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Flags {
    pub public: Option<bool>,
    pub shared: Option<bool>,
    pub lazy: Option<bool>,
    pub eager: Option<bool>,
    pub autowire: Option<bool>,
    pub autoconfigure: Option<bool>,
}

impl Flags {
    pub fn or(self, other: Self) -> Self {
        Self {
            public: self.public.or(other.public),
            shared: self.shared.or(other.shared),
            lazy: self.lazy.or(other.lazy),
            eager: self.eager.or(other.eager),
            autowire: self.autowire.or(other.autowire),
            autoconfigure: self.autoconfigure.or(other.autoconfigure),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Callable {
    /// A function's path.
    Path(Written),
    /// A function of a type, or of the service's own type.
    Associated { owner: Option<Written>, name: Written },
    /// A method of another service.
    Method { service: Value, name: Written },
}

impl Callable {
    pub fn name(&self) -> &Written {
        let (Self::Path(name) | Self::Associated { name, .. } | Self::Method { name, .. }) = self;
        name
    }
}

/// A method that is called on a service before it is shared.
#[derive(Clone, Debug)]
pub struct Call {
    pub(crate) method: Written,
    pub(crate) arguments: Arguments,
    pub(crate) signature: Option<Written>,
    pub(crate) returns_clone: bool,
    /// It comes from `_instanceof` or from autoconfiguration.
    pub(crate) is_from_rule: bool,
}

impl Call {
    pub(crate) fn new(method: Written) -> Self {
        Self { method, arguments: Arguments::default(), signature: None, returns_clone: false, is_from_rule: false }
    }

    /// The method's name.
    pub fn method(&self) -> &str {
        &self.method.text
    }

    /// Where the call was written.
    pub fn origin(&self) -> &Origin {
        &self.method.origin
    }

    /// The arguments that were given.
    pub fn arguments(&self) -> &Arguments {
        &self.arguments
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Decoration {
    pub target: Written<Id>,
    pub inner_name: Option<Id>,
    pub priority: i64,
    pub if_absent: IfAbsent,
}

impl Definition {
    pub(crate) fn at(origin: &Origin) -> Self {
        Self { origin: origin.clone(), ..Self::default() }
    }

    pub(crate) fn flags(&self) -> Flags {
        self.flags.or(self.defaults)
    }

    /// Whether the container constructs it, and doesn't only pass it on.
    pub(crate) fn is_constructed(&self) -> bool {
        !self.is_abstract && !self.is_synthetic && self.select.is_none()
    }

    /// Whether an argument comes from the caller.
    pub(crate) fn is_assisted(&self) -> bool {
        self.arguments.has_assisted() || self.calls.iter().any(|call| call.arguments.has_assisted())
    }

    /// Like `has_tag`, for a question that `cargo di` doesn't show as a use of the tag.
    pub(crate) fn carries(&self, tag: &str) -> bool {
        self.tags.iter().any(|it| it.name() == tag)
    }

    /// Its class, which may be its id.
    pub(crate) fn class_or_id(&self, id: &Id) -> Option<Written> {
        let id = self.written_id(id);
        match &self.class {
            None if id.is_class() && !self.is_typed_by_factory => Some(Written::new(id.as_str(), &self.origin)),
            class => class.clone(),
        }
    }
}
