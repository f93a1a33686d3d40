//! The wiring format that `docs/format.md` describes. Fields at their default are left out.

use std::ops::Deref;

use di_source::{Kind as Plain, Map, Origin, Value as Node};

use super::Stage;
use crate::model::definition::{
    Alias, Arguments, Call, Callable, Collection, Decoration, Definition, IfAbsent, Key, Kind, SettingsSources, Tag,
    TagQuery, Value,
};
use crate::model::registry::Registry;
use crate::model::text::{Id, Piece, Template, Written};

pub fn describe(registry: &Registry, stage: Stage) -> Node {
    let (writer, in_full) = (Writer { stage, names_collections: true }, Writer { stage, names_collections: false });
    let services = registry.definitions.iter().filter(|(id, _)| !id.is_container());
    object([
        ("version", node(Plain::Int(1))),
        ("parameters", object(registry.parameters.iter().map(|(name, value)| (name, in_full.value(value))))),
        ("aliases", object(registry.aliases.iter().map(|(id, it)| (id.as_str(), alias(it))))),
        ("services", object(services.map(|(id, it)| (id.as_str(), writer.definition(id, it))))),
    ])
}

struct Writer {
    stage: Stage,
    /// Whether a parameter that holds a list or a map stands as `%name%`, rather than being repeated at each use.
    names_collections: bool,
}

impl Writer {
    fn definition(&self, id: &Id, it: &Definition) -> Node {
        let class = if self.stage == Stage::Compiled { it.class_or_id(id) } else { it.class.clone() };
        let flags = it.flags();
        let own_class = class.as_ref().filter(|_| self.stage == Stage::Compiled);
        fields([
            ("class", class.as_ref().map(name)),
            ("parent", it.parent.as_ref().map(name)),
            ("public", set(it.is_public())),
            ("shared", (!it.is_shared()).then(|| node(Plain::Bool(false)))),
            ("abstract", set(it.is_abstract)),
            ("split", set(it.is_split)),
            ("synthetic", set(it.is_synthetic)),
            ("lazy", set(flags.lazy == Some(true))),
            ("eager", set(flags.eager == Some(true))),
            ("autowire", set(flags.autowire == Some(true))),
            ("autoconfigure", set(flags.autoconfigure == Some(true))),
            ("deprecated", set(it.deprecation.is_some())),
            ("factory", it.factory.as_ref().map(|factory| self.callable(factory, own_class))),
            ("configurator", it.configurator.as_ref().map(|configurator| self.callable(configurator, None))),
            ("signature", it.signature.as_ref().map(name)),
            ("arguments", self.arguments(&it.arguments)),
            ("properties", (!it.properties.is_empty()).then(|| self.map(&it.properties))),
            ("bind", (self.stage == Stage::Loaded && !it.bindings.is_empty()).then(|| self.map(&it.bindings))),
            ("calls", (!it.calls.is_empty()).then(|| list(it.calls.iter().map(|call| self.call(call))))),
            ("tags", (!it.tags.is_empty()).then(|| list(it.tags.iter().map(|tag| self.tag(tag))))),
            ("decorates", it.decoration.as_ref().map(decoration)),
            ("scope", it.scope.as_ref().map(name)),
            ("start", it.start.as_ref().map(|call| self.call(call))),
            ("run", it.run.as_ref().map(|call| self.call(call))),
            ("shutdown", it.shutdown.as_ref().map(|call| self.call(call))),
            ("entry", (!it.entries.is_empty()).then(|| list(it.entries.iter().map(name)))),
            ("select", it.select.as_ref().map(|select| self.value(&select.selector))),
            ("cases", it.select.as_ref().map(|select| self.map(&select.cases))),
            ("otherwise", it.select.as_ref().and_then(|select| Some(self.value(select.otherwise.as_ref()?)))),
            ("settings", it.settings.as_ref().map(|sources| self.settings(sources))),
        ])
    }

    fn settings(&self, sources: &SettingsSources) -> Node {
        let paths =
            |wanted| list(sources.files.iter().filter(|(_, it)| *it == wanted).map(|(path, _)| self.value(path)));
        fields([
            ("files", Some(paths(false))),
            ("optional_files", Some(paths(true))),
            ("env_prefix", sources.env_prefix.as_ref().map(|prefix| self.value(prefix))),
        ])
    }

    fn callable(&self, callable: &Callable, own_class: Option<&Written>) -> Node {
        match callable {
            Callable::Path(path) => object([("function", name(path))]),
            Callable::Associated { owner: class, name: method } => object([
                ("class", class.as_ref().or(own_class).map_or(node(Plain::Null), name)),
                ("method", name(method)),
            ]),
            Callable::Method { service, name: method } => {
                object([("service", self.value(service)), ("method", name(method))])
            }
        }
    }

    fn call(&self, call: &Call) -> Node {
        fields([
            ("method", Some(name(&call.method))),
            ("arguments", self.arguments(&call.arguments)),
            ("returns_clone", set(call.returns_clone)),
            ("signature", call.signature.as_ref().map(name)),
        ])
    }

    fn tag(&self, tag: &Tag) -> Node {
        let attributes = || object([("map", object(tag.attributes().map(|(key, value)| (key, self.value(value)))))]);
        fields([("name", Some(name(&tag.name))), ("attributes", (!tag.attributes.is_empty()).then(attributes))])
    }

    fn arguments(&self, arguments: &Arguments) -> Option<Node> {
        arguments.given.first()?;
        if arguments.given.iter().enumerate().all(|(at, argument)| argument.key == Key::Position(at)) {
            return Some(list(arguments.values().map(|value| self.value(value))));
        }
        let entries = arguments.given.iter().map(|argument| (argument.key.to_string(), self.value(&argument.value)));
        Some(object([("map", object(entries))]))
    }

    fn map<K: Deref<Target = str>>(&self, entries: &[(Written<K>, Value)]) -> Node {
        object([(
            "map",
            object(entries.iter().map(|(key, value)| (self.text(&Template::from(&*key.text)), self.value(value)))),
        )])
    }

    fn value(&self, value: &Value) -> Node {
        let form = |name: &str, content: Node| object([(name, content)]);
        if let Some(name) = value.parameter.as_ref().filter(|_| self.names_collections && has_items(value)) {
            return string(format!("%{name}%"));
        }
        match &value.kind {
            Kind::Null | Kind::Invalid(_) => node(Plain::Null),
            Kind::Bool(flag) => node(Plain::Bool(*flag)),
            Kind::Int(number) => node(Plain::Int(*number)),
            Kind::Float(number) if number.is_finite() => node(Plain::Float(*number)),
            Kind::Float(number) => form("float", string(number.to_string())),
            Kind::Text(text) => string(self.text(text)),
            Kind::List(items) => list(items.iter().map(|item| self.value(item))),
            Kind::Map(entries) => self.map(entries),
            Kind::Reference(id, if_absent) => fields([
                ("ref", Some(string(id.as_str()))),
                ("on_invalid", (*if_absent != IfAbsent::Fail).then(|| on_invalid(*if_absent))),
            ]),
            Kind::Tagged(query) => {
                form(if query.is_locator { "tagged_locator" } else { "tagged_iterator" }, tagged(query))
            }
            Kind::Collection(it) => form(if it.is_locator { "locator" } else { "iterator" }, self.collection(it)),
            Kind::Closure(inner) => form("closure", self.value(inner)),
            Kind::Abstract(reason) => form("abstract", string(reason)),
            Kind::Assisted => form("assisted", node(Plain::Bool(true))),
            Kind::Constant(path) => form("constant", string(path)),
            Kind::Expression { code, .. } => form("expression", string(code)),
            Kind::Deferred(fault) => form("unusable", string(fault.message())),
        }
    }

    fn collection(&self, collection: &Collection) -> Node {
        if collection.is_keyed || (collection.is_locator && self.stage == Stage::Compiled) {
            return self.map(&collection.entries);
        }
        list(collection.entries.iter().map(|(_, value)| self.value(value)))
    }

    fn text(&self, text: &Template) -> String {
        if self.stage == Stage::Loaded {
            return text.to_string();
        }
        let pieces = text.pieces().iter().map(|piece| match piece {
            Piece::Text(text) => text.clone(),
            placeholder => Template::joining(vec![placeholder.clone()]).to_string(),
        });
        pieces.collect()
    }
}

fn has_items(value: &Value) -> bool {
    matches!(value.kind, Kind::List(_) | Kind::Map(_)) && !value.parts().is_empty()
}

fn alias(alias: &Alias) -> Node {
    fields([
        ("target", Some(name(&alias.target))),
        ("public", set(alias.is_public)),
        ("deprecated", set(alias.deprecation.is_some())),
    ])
}

fn decoration(decoration: &Decoration) -> Node {
    fields([
        ("id", Some(name(&decoration.target))),
        ("inner_name", decoration.inner_name.as_deref().map(string)),
        ("priority", Some(node(Plain::Int(decoration.priority.into())))),
        ("on_invalid", Some(on_invalid(decoration.if_absent))),
    ])
}

fn tagged(query: &TagQuery) -> Node {
    fields([
        ("tag", Some(string(&query.tag))),
        ("index_by", query.index_by.as_ref().map(string)),
        ("exclude", (!query.exclude.is_empty()).then(|| list(query.exclude.iter().map(Id::as_str).map(string)))),
        ("exclude_self", (!query.exclude_self).then(|| node(Plain::Bool(false)))),
    ])
}

fn on_invalid(if_absent: IfAbsent) -> Node {
    string(match if_absent {
        IfAbsent::Fail => "exception",
        IfAbsent::Null => "null",
        IfAbsent::Skip => "ignore",
        IfAbsent::SkipUnbuilt => "ignore_uninitialized",
    })
}

fn node(kind: Plain) -> Node {
    Node::new(kind, Origin::default())
}

fn string(text: impl Into<String>) -> Node {
    node(Plain::String(text.into()))
}

fn name<T: Deref<Target = str>>(written: &Written<T>) -> Node {
    string(&*written.text)
}

fn set(flag: bool) -> Option<Node> {
    flag.then(|| node(Plain::Bool(true)))
}

fn list(items: impl Iterator<Item = Node>) -> Node {
    node(Plain::List(items.collect()))
}

fn object(entries: impl IntoIterator<Item = (impl Into<String>, Node)>) -> Node {
    let mut map = Map::default();
    for (key, value) in entries {
        map.insert(key, Origin::default(), value);
    }
    node(Plain::Map(map))
}

fn fields<const N: usize>(entries: [(&str, Option<Node>); N]) -> Node {
    object(entries.into_iter().filter_map(|(key, value)| Some((key, value?))))
}
