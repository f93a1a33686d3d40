//! What a build script or a pass can change in a [`Definition`].

use di_source::{Origin, OriginExt};

use super::{
    ArgumentKey, Arguments, Call, Callable, Decoration, Definition, IfAbsent, Provenance, Reference, Tag, Value,
};
use crate::model::text::Written;

impl Definition {
    /// Has errors point here, and not at the builder calls that made it and gave it its class, its parent and what it
    /// decorates. A pass that defines a service for a tag gives it the tag's origin.
    pub fn set_origin(&mut self, origin: &Origin) -> &mut Self {
        self.origin = origin.clone();
        let class = self.class.as_mut().map(|class| &mut class.origin);
        let parent = self.parent.as_mut().map(|parent| &mut parent.origin);
        let decorated = self.decoration.as_mut().map(|decoration| &mut decoration.target.origin);
        for place in [class, parent, decorated].into_iter().flatten().filter(|place| place.is_call()) {
            *place = origin.clone();
        }
        self
    }

    /// Sets its Rust type.
    #[track_caller]
    pub fn set_class(&mut self, class: impl Into<String>) -> &mut Self {
        self.class = Some(Written::by_caller(class));
        self.inference = None;
        self
    }

    /// Takes the class, arguments and calls of another definition as its start.
    #[track_caller]
    pub fn set_parent(&mut self, id: impl Into<String>) -> &mut Self {
        self.parent = Some(Written::by_caller(id.into()));
        self
    }

    /// Gives it an accessor. Services are private by default, and an unused private one is removed.
    pub fn set_public(&mut self, public: bool) -> &mut Self {
        self.flags.public = Some(public);
        self
    }

    /// With `false`, each use gets a new instance.
    pub fn set_shared(&mut self, shared: bool) -> &mut Self {
        self.flags.shared = Some(shared);
        self
    }

    /// Has `build()` construct it.
    pub fn set_eager(&mut self, eager: bool) -> &mut Self {
        self.flags.eager = Some(eager);
        self
    }

    /// Makes its users take it through a handle.
    pub fn set_lazy(&mut self, lazy: bool) -> &mut Self {
        self.flags.lazy = Some(lazy);
        self
    }

    /// Fills parameters that have no argument by their type.
    pub fn set_autowire(&mut self, autowire: bool) -> &mut Self {
        self.flags.autowire = Some(autowire);
        self
    }

    /// Makes it only a parent of others.
    pub fn set_abstract(&mut self, is_abstract: bool) -> &mut Self {
        self.is_abstract = is_abstract;
        self
    }

    /// Makes it belong to its one user, as a `!service` does.
    pub fn set_inline(&mut self, inline: bool) -> &mut Self {
        self.provenance = if inline { Provenance::Inline } else { Provenance::Explicit };
        self
    }

    /// Has the program pass it in with `with_<id>`.
    pub fn set_synthetic(&mut self, synthetic: bool) -> &mut Self {
        self.is_synthetic = synthetic;
        self
    }

    /// Makes each element of the tuple that its factory returns a service of its own type.
    pub fn set_split(&mut self, split: bool) -> &mut Self {
        self.is_split = split;
        self
    }

    /// Puts it in a scope, such as `request`.
    #[track_caller]
    pub fn set_scope(&mut self, scope: impl Into<String>) -> &mut Self {
        self.scope = Some(Written::by_caller(scope));
        self
    }

    /// Builds it with this function of its own type.
    #[track_caller]
    pub fn set_constructor(&mut self, name: impl Into<String>) -> &mut Self {
        self.factory = Some(Callable::Associated { owner: None, name: Written::by_caller(name) });
        self
    }

    /// Builds it with the function at this path.
    #[track_caller]
    pub fn set_factory(&mut self, path: impl Into<String>) -> &mut Self {
        self.factory = Some(Callable::Path(Written::by_caller(path)));
        self
    }

    /// Builds it with a method of another service.
    #[track_caller]
    pub fn set_factory_method(&mut self, service: Reference, method: impl Into<String>) -> &mut Self {
        self.factory = Some(Callable::Method { service: service.into(), name: Written::by_caller(method) });
        self
    }

    /// Describes a constructor or a factory that the source index can't see: `fn(url: &str) -> Self`.
    #[track_caller]
    pub fn set_signature(&mut self, signature: impl Into<String>) -> &mut Self {
        self.signature = Some(Written::by_caller(signature));
        self
    }

    /// Adds a constructor argument after the last positional one.
    #[track_caller]
    pub fn add_argument(&mut self, value: impl Into<Value>) -> &mut Self {
        self.arguments.push(value.into().placed(&Origin::caller()));
        self
    }

    /// Sets the constructor argument at a position (from 0) or with a name (`"$host"`).
    #[track_caller]
    pub fn set_argument(&mut self, key: impl Into<ArgumentKey>, value: impl Into<Value>) -> &mut Self {
        let origin = Origin::caller();
        let key = key.into().0.for_definition(self.parent.is_some());
        self.arguments.set(key, &origin, value.into().placed(&origin));
        self
    }

    /// Removes a constructor argument, and returns it. The others keep their positions.
    pub fn remove_argument(&mut self, key: impl Into<ArgumentKey>) -> Option<Value> {
        self.arguments.remove(&key.into().0.for_definition(self.parent.is_some()))
    }

    /// Sets a public field after construction.
    #[track_caller]
    pub fn set_property(&mut self, field: impl Into<String>, value: impl Into<Value>) -> &mut Self {
        let field: Written = Written::by_caller(field);
        self.properties.retain(|(known, _)| known.text != field.text);
        let value = value.into().placed(&field.origin);
        self.properties.push((field, value));
        self
    }

    /// Calls a method after construction. The arguments are a tuple, an array or a `Vec`: `()`, `(25,)`.
    #[track_caller]
    pub fn add_call(&mut self, method: impl Into<String>, arguments: impl Into<Arguments>) -> &mut Self {
        let method: Written = Written::by_caller(method);
        self.calls.push(Call { arguments: arguments.into().placed(&method.origin), ..Call::new(method) });
        self
    }

    /// Removes every call of this method.
    pub fn remove_calls(&mut self, method: &str) -> &mut Self {
        self.calls.retain(|call| call.method() != method);
        self
    }

    /// Adds a tag: a name, or a [`Tag`] with attributes.
    #[track_caller]
    pub fn add_tag(&mut self, tag: impl Into<Tag>) -> &mut Self {
        self.tags.push(tag.into());
        self
    }

    /// Its tags, to change their attributes.
    pub fn tags_mut(&mut self) -> &mut [Tag] {
        &mut self.tags
    }

    /// Removes every tag with this name.
    pub fn remove_tag(&mut self, name: &str) -> &mut Self {
        self.tags.retain(|tag| tag.name() != name);
        self
    }

    /// Makes it wrap another service and take its id. A higher priority is closer to the original.
    #[track_caller]
    pub fn set_decorates(&mut self, id: impl Into<String>, priority: i64) -> &mut Self {
        self.decoration = Some(Decoration {
            target: Written::by_caller(id.into()),
            inner_name: None,
            priority,
            if_absent: IfAbsent::Fail,
        });
        self
    }

    /// Takes back what it is yet to decorate.
    pub fn remove_decorates(&mut self) -> &mut Self {
        self.decoration = None;
        self
    }

    /// Has `build()` call this method once all eager services exist.
    #[track_caller]
    pub fn set_start(&mut self, method: impl Into<String>) -> &mut Self {
        self.start = Some(Call::new(Written::by_caller(method)));
        self
    }

    /// Makes it a worker: `di_tokio::run` calls this method.
    #[track_caller]
    pub fn set_run(&mut self, method: impl Into<String>) -> &mut Self {
        self.run = Some(Call::new(Written::by_caller(method)));
        self
    }

    /// Puts it in the container of this name, and so leaves it out of other entries that don't need it.
    #[track_caller]
    pub fn add_entry(&mut self, name: impl Into<String>) -> &mut Self {
        self.entries.push(Written::by_caller(name));
        self
    }

    /// Has `shutdown()` call this method.
    #[track_caller]
    pub fn set_shutdown(&mut self, method: impl Into<String>) -> &mut Self {
        self.shutdown = Some(Call::new(Written::by_caller(method)));
        self
    }
}
