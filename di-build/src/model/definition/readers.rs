//! What a build script or a pass can read in a [`Definition`].

use di_source::{CollectVec, Origin};

use super::{Arguments, Call, Callable, Definition, Provenance, Rule, Tag, Value};
use crate::model::reserved;

/// The function that builds a service, as [`Definition::factory`] gives it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Factory<'a> {
    /// The function at this path.
    Function(&'a str),
    /// A function of a type.
    #[non_exhaustive]
    Constructor {
        /// `None` for the service's own type.
        class: Option<&'a str>,
        /// The function's name.
        name: &'a str,
    },
    /// A method of another service.
    #[non_exhaustive]
    Method {
        /// The reference to that service.
        service: &'a Value,
        /// The method's name.
        name: &'a str,
    },
}

impl Definition {
    /// Where it was written.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// Its Rust type as written, unless that is left to its id, its parent or its factory.
    pub fn class(&self) -> Option<&str> {
        self.class.as_ref().map(|class| class.text.as_str())
    }

    /// Whether the container has an accessor for it.
    pub fn is_public(&self) -> bool {
        self.flags().public == Some(true)
    }

    /// Whether all its users get one instance.
    pub fn is_shared(&self) -> bool {
        self.flags().shared != Some(false) && !self.is_assisted()
    }

    /// Whether `build()` constructs it. A `start` or a `run` method implies that.
    pub fn is_eager(&self) -> bool {
        self.flags().eager == Some(true) || self.start.is_some() || self.run.is_some()
    }

    /// Whether it is public, eager or in a slice, and so is kept even if nothing uses it.
    pub(crate) fn is_root(&self) -> bool {
        self.is_public() || self.is_eager() || self.carries(reserved::SLICE)
    }

    /// Whether it is only a parent of others.
    pub fn is_abstract(&self) -> bool {
        self.is_abstract
    }

    /// The constructor's arguments that were given.
    pub fn arguments(&self) -> &Arguments {
        &self.arguments
    }

    /// The methods that are called after construction, in order.
    pub fn calls(&self) -> &[Call] {
        &self.calls
    }

    /// Its tags.
    pub fn tags(&self) -> &[Tag] {
        &self.tags
    }

    /// Whether it has a tag with this name.
    pub fn has_tag(&self, name: &str) -> bool {
        self.lookups.tag(name);
        self.carries(name)
    }

    /// The id of its parent, until [`Phase::Optimize`](crate::Phase::Optimize) merges that into it.
    pub fn parent(&self) -> Option<&str> {
        self.parent.as_ref().map(|parent| parent.text.as_str())
    }

    /// Where its parent is named.
    pub fn parent_origin(&self) -> Option<&Origin> {
        self.parent.as_ref().map(|parent| &parent.origin)
    }

    /// Whether it belongs to its one user, as a `!service` does. Autowiring offers it to no other.
    pub fn is_inline(&self) -> bool {
        self.provenance == Provenance::Inline
    }

    /// What its users are told, if it is deprecated.
    pub fn deprecation(&self) -> Option<&str> {
        self.deprecation.as_deref()
    }

    /// What it says of `autoconfigure`. Where it says nothing, that is on only for an `Injectable` type.
    pub fn autoconfigure(&self) -> Option<bool> {
        self.flags().autoconfigure
    }

    /// The `_instanceof` of its file: each rule's type or trait, the place of that, and what the rule says.
    pub fn rules(&self) -> Vec<(&str, &Origin, &Self)> {
        self.rules.iter().map(Rule::parts).collect_vec()
    }

    /// Its `bind`: each key, the place of that, and its value.
    pub fn bindings(&self) -> Vec<(&str, &Origin, &Value)> {
        self.bindings.iter().map(|(key, value)| (key.text.as_str(), &key.origin, value)).collect_vec()
    }

    /// Whether its users must take it through a handle.
    pub fn is_lazy(&self) -> bool {
        self.flags().lazy == Some(true)
    }

    /// What it says of autowiring. Where it says nothing, only an `Injectable` type is autowired.
    pub fn autowire(&self) -> Option<bool> {
        self.flags().autowire
    }

    /// Whether the program passes it in.
    pub fn is_synthetic(&self) -> bool {
        self.is_synthetic
    }

    /// Whether each element of its tuple is a service.
    pub fn is_split(&self) -> bool {
        self.is_split
    }

    /// Its scope, such as `request`.
    pub fn scope(&self) -> Option<&str> {
        self.scope.as_ref().map(|scope| scope.text.as_str())
    }

    /// The constructor or the factory that it names.
    pub fn factory(&self) -> Option<Factory<'_>> {
        Some(match self.factory.as_ref()? {
            Callable::Path(path) => Factory::Function(&path.text),
            Callable::Associated { owner, name } => {
                Factory::Constructor { class: owner.as_ref().map(|owner| owner.text.as_str()), name: &name.text }
            }
            Callable::Method { service, name } => Factory::Method { service, name: &name.text },
        })
    }

    /// The signature that it gives for its constructor or its factory.
    pub fn signature(&self) -> Option<&str> {
        self.signature.as_ref().map(|signature| signature.text.as_str())
    }

    /// The fields that are set after construction, in order, with their values.
    pub fn properties(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        self.properties.iter().map(|(field, value)| (field.text.as_str(), value))
    }

    /// The id that it decorates, and its priority among the decorators of that id.
    pub fn decorates(&self) -> Option<(&str, i64)> {
        match &self.decoration {
            Some(pending) => Some((&pending.target.text, pending.priority)),
            None => Some((self.placement.decorates.as_ref()?, self.placement.priority)),
        }
    }

    /// The id of the service that it wraps, once it has taken its place as a decorator.
    pub fn inner(&self) -> Option<&str> {
        self.placement.inner.as_ref()?.as_reference()
    }

    /// The method that `build()` calls.
    pub fn start(&self) -> Option<&str> {
        self.start.as_ref().map(Call::method)
    }

    /// The method that makes it a worker.
    pub fn run(&self) -> Option<&str> {
        self.run.as_ref().map(Call::method)
    }

    /// The entries that it belongs to. With none, it belongs to all.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = &str> {
        self.entries.iter().map(|entry| entry.text.as_str())
    }

    /// The method that `shutdown()` calls.
    pub fn shutdown(&self) -> Option<&str> {
        self.shutdown.as_ref().map(Call::method)
    }
}
