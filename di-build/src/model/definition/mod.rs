//! What a service is, as data. Every part remembers where it was written.

mod alias;
mod arguments;
mod methods;
mod spellings;
mod tag;
mod value;
mod walk;

use std::rc::Rc;

pub use alias::Alias;
pub(crate) use arguments::{Argument, Key};
pub use arguments::{ArgumentKey, Arguments};
use di_source::{Diagnostic, Origin};
use indexmap::IndexMap;
pub(crate) use spellings::Spelling;
pub use tag::{Tag, Tagged};
pub(crate) use value::{Collection, IfAbsent, Kind, TagQuery};
pub use value::{Reference, Value};

/// The id under which Symfony injects the container itself.
pub(crate) const CONTAINER_ID: &str = "service_container";

/// A name, and where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub text: String,
    pub origin: Origin,
}

impl Written {
    pub fn new(text: impl Into<String>, origin: &Origin) -> Self {
        Self { text: text.into(), origin: origin.clone() }
    }

    #[track_caller]
    pub fn by_caller(text: impl Into<String>) -> Self {
        Self::new(text, &Origin::caller())
    }
}

/// How to build one service. Each setter records the place of its call, and errors point there.
#[derive(Clone, Debug, Default)]
pub struct Definition {
    pub(crate) origin: Origin,
    pub(crate) class: Option<Written>,
    pub(crate) parent: Option<Written>,
    pub(crate) flags: Flags,
    /// From `_defaults`, which every other source overrides.
    pub(crate) defaults: Flags,
    pub(crate) is_abstract: bool,
    pub(crate) is_synthetic: bool,
    pub(crate) deprecation: Option<String>,

    pub(crate) factory: Option<Callable>,
    pub(crate) signature: Option<Written>,
    pub(crate) arguments: Arguments,
    pub(crate) properties: Vec<(Written, Value)>,
    pub(crate) calls: Vec<Call>,
    pub(crate) configurator: Option<Callable>,
    /// The first that matches a parameter wins.
    pub(crate) bindings: Vec<(Written, Value)>,
    pub(crate) select: Option<Select>,

    pub(crate) tags: Vec<Tag>,
    /// The `_instanceof` of its file.
    pub(crate) conditionals: Rc<[(Written, Definition)]>,
    pub(crate) decoration: Option<Decoration>,
    pub(crate) scope: Option<Written>,
    pub(crate) start: Option<Call>,
    pub(crate) shutdown: Option<Call>,

    pub(crate) source: Source,
    /// The key of the bundle that defined it.
    pub(crate) bundle: Option<&'static str>,
    /// On a decorator that is in place, what it wraps.
    pub(crate) inner: Option<Value>,
    /// On a decorator that is in place, the id that it took over.
    pub(crate) decorates: Option<String>,
    /// On a decorator, the name of each tag that it took over, and the id of the service that had it first.
    pub(crate) taken_tags: Vec<(String, String)>,
    /// Its place among the definitions before decoration moved any.
    pub(crate) written_position: Option<usize>,
    /// On a decorated service, its own tags, which its decorator has taken over.
    pub(crate) given_tags: Vec<Tag>,
    /// On a service that a decorator has replaced, the id that it had.
    pub(crate) former_id: Option<String>,
    /// Faults that count only if the service turns out to be used.
    pub(crate) faults: Vec<Diagnostic>,
    /// Faults that count only if code is generated for it.
    pub(crate) generation_faults: Vec<Diagnostic>,
    /// A fault in it has been reported, so any further one would be a consequence.
    pub(crate) is_broken: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Source {
    #[default]
    Explicit,
    /// Found by a `resource:`.
    Discovered,
    /// A `!service`.
    Inline,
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
    Associated(Option<Written>, Written),
    /// A method of another service.
    Method(Value, Written),
}

impl Callable {
    pub fn name(&self) -> &Written {
        let (Self::Path(name) | Self::Associated(_, name) | Self::Method(_, name)) = self;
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
    pub target: Written,
    pub inner_name: Option<String>,
    pub priority: i64,
    pub if_absent: IfAbsent,
}

#[derive(Clone, Debug)]
pub(crate) struct Select {
    pub selector: Value,
    pub cases: Vec<(Written, Value)>,
}

impl Definition {
    pub(crate) fn at(origin: &Origin) -> Self {
        Self { origin: origin.clone(), ..Self::default() }
    }

    pub(crate) fn flags(&self) -> Flags {
        self.flags.or(self.defaults)
    }

    /// Its class, which may be its id.
    pub(crate) fn class_or_id(&self, id: &str) -> Option<Written> {
        let id = self.former_id.as_deref().unwrap_or(id);
        // No type has a dot, so `crate::Pool.replica` is only a name.
        let is_class = !id.contains('.') && (id.contains("::") || id.contains('\\'));
        self.class.clone().or_else(|| is_class.then(|| Written::new(id, &self.origin)))
    }

    /// If it took this tag over as a decorator, the id that had it first.
    pub(crate) fn taken_from(&self, tag: &Tag) -> Option<&str> {
        self.taken_tags.iter().find(|(name, _)| name == tag.name()).map(|(_, first)| first.as_str())
    }

    /// Its tags as they were before any decoration.
    pub(crate) fn written_tags(&self) -> impl Iterator<Item = &Tag> {
        self.given_tags.iter().chain(self.tags.iter().filter(|tag| self.taken_from(tag).is_none()))
    }

    /// Roughly the memory that it adds to each definition that inherits from it.
    pub(crate) fn inherited_bytes(&self) -> usize {
        let attributes = self.tags.iter().flat_map(|tag| &tag.attributes).map(|(key, value)| key.len() + value.bytes());
        let named = self.bindings.iter().map(|(key, value)| key.text.len() + value.bytes());
        let values = self.values().into_iter().map(|value| size_of::<Argument>() + value.bytes());
        let calls = self.calls.iter().map(|call| size_of::<Call>() + call.method.text.len());
        let tags = self.tags.iter().map(|tag| size_of::<Tag>() + tag.name.text.len());
        attributes.chain(named).chain(values).chain(calls).chain(tags).sum()
    }

    /// Takes the `_defaults` and `_instanceof` of its file.
    pub(crate) fn inherit_file_settings(&mut self, file: &Self) {
        self.defaults = file.defaults;
        self.conditionals = Rc::clone(&file.conditionals);
        self.tags.extend(file.tags.iter().cloned());
        self.bindings.extend(file.bindings.iter().cloned());
    }

    /// Takes what a parent or an `_instanceof` rule says about building it. Their calls come before its own.
    pub(crate) fn inherit_setup(&mut self, weaker: &Self) {
        self.calls.splice(..0, weaker.calls.iter().cloned());
        if !weaker.properties.is_empty() {
            let all = weaker.properties.iter().cloned().chain(std::mem::take(&mut self.properties));
            let by_field: IndexMap<_, _> = all.map(|(field, value)| (field.text.clone(), (field, value))).collect();
            self.properties = by_field.into_values().collect();
        }
        self.bindings.extend(weaker.bindings.iter().cloned());
        self.factory = self.factory.take().or_else(|| weaker.factory.clone());
        self.configurator = self.configurator.take().or_else(|| weaker.configurator.clone());
        self.scope = self.scope.take().or_else(|| weaker.scope.clone());
        self.start = self.start.take().or_else(|| weaker.start.clone());
        self.shutdown = self.shutdown.take().or_else(|| weaker.shutdown.clone());
    }

    /// Adds tags from a weaker source. One that it has already only lends the attributes that are missing.
    pub(crate) fn merge_tags(&mut self, weaker: &[Tag]) {
        let own = self.tags.len();
        for tag in weaker {
            let mut same = self.tags[..own].iter_mut().filter(|known| known.name() == tag.name()).peekable();
            if same.peek().is_some() {
                same.for_each(|known| known.fill_from(tag));
            } else {
                self.tags.push(tag.clone());
            }
        }
    }
}
