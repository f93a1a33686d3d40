//! The outline of a service file in YAML: one definition.

use super::Reader;
use super::tree::{Entry, Node, Shape};
use crate::syntax::outline::Taker;
use crate::syntax::scalar::Scalar;
use crate::syntax::{Callable, Definition, Kind, Owner, Slot, SlotKey, is_type};

const OF_A_CALL: &[&str] = &["method", "arguments", "returns_clone", "signature"];

impl Reader<'_> {
    /// `path` leads to its keys in the schema.
    pub(super) fn definition(&mut self, definition: Definition, id: Option<&Scalar>, node: &Node, path: &[&str]) {
        let span = definition.span.clone();
        self.scanner.begin(definition);
        if let Some(id) = id {
            self.scanner.whole(id, Kind::Id);
        }
        let names_an_argument = |entry: &Entry| {
            let key = self.scanner.written(&entry.key);
            key.contains('$') || key.contains("::") || key.parse::<usize>().is_ok()
        };
        let is_only_arguments = !node.entries().is_empty() && node.entries().iter().all(names_an_argument);
        let mut room = None;
        if let Some(target) = node.scalar() {
            self.alias_in_short(target);
        } else if is_only_arguments || matches!(node.shape, Shape::List(_)) {
            self.arguments(node, None);
            room = self.room_in(node, true);
        } else {
            for entry in node.entries() {
                let key = self.key(node, entry, path);
                self.service_key(&key, &entry.value, &[path, &[&key]].concat());
            }
            // A child's listed arguments follow its parent's.
            room = self.room_under_key(node, self.get(node, "parent").is_none());
        }
        self.scanner.outline.takers.push(Taker { span, room });
        self.scanner.end();
    }

    fn alias_in_short(&mut self, target: &Scalar) {
        if self.scanner.written(target).starts_with('@') {
            self.alias(target);
        } else {
            self.scanner.text_value(target, self.scanner.own_slot().as_ref());
        }
    }

    fn alias(&mut self, target: &Scalar) {
        let id = self.scanner.reference(target, Kind::Service(self.scanner.own_slot()));
        self.scanner.tell(|it| it.alias = Some(id));
    }

    fn service_key(&mut self, key: &str, node: &Node, path: &[&str]) {
        match (key, node.scalar()) {
            ("class", Some(class)) => {
                let class = self.scanner.name(class, Kind::Type);
                self.scanner.tell(|it| it.class = Some(class));
            }
            ("parent", Some(id)) => {
                let id = self.scanner.whole(id, Kind::Parent);
                self.scanner.tell(|it| it.parent = Some(id));
            }
            ("decorates", Some(id)) => {
                let id = self.scanner.reference(id, Kind::Service(None));
                self.scanner.tell(|it| it.decorates = Some(id));
            }
            ("alias", Some(target)) => self.alias(target),
            ("decoration_inner_name", Some(id)) => _ = self.scanner.whole(id, Kind::Id),
            ("signature", Some(signature)) => _ = self.scanner.whole(signature, Kind::Type),
            ("resource", Some(path)) => _ = self.scanner.name(path, Kind::Import),
            ("constructor", Some(name)) => {
                let function = self.scanner.callable(name, |name| Callable::Function(Owner::Own, name));
                self.scanner.tell(|it| it.factory = Some(function));
            }
            ("factory", _) => {
                let function = self.callable(node);
                self.scanner.tell(|it| it.factory = function);
            }
            ("configurator", _) => {
                self.callable(node);
                self.scanner.outline.takers.push(Taker { span: node.span.clone(), room: None });
            }
            ("start" | "run" | "shutdown", _) => self.hook(node, path),
            ("arguments" | "bind", _) => self.arguments(node, None),
            ("properties", _) => {
                for entry in node.entries() {
                    let key = SlotKey::Field(self.scanner.whole(&entry.key, Kind::Field));
                    self.value(&entry.value, Some(&Slot { call: None, key }));
                }
            }
            ("calls", _) => node.one_or_many().iter().for_each(|call| self.call(call)),
            ("tags", _) => node.one_or_many().iter().for_each(|tag| self.given_tag(tag)),
            ("select", _) => self.value(node, None),
            ("cases" | "otherwise", _) => self.value(node, self.scanner.own_slot().as_ref()),
            ("stack", _) => {
                let named = node.entries().iter().map(|entry| &entry.value);
                node.items().iter().chain(named).for_each(|frame| self.frame(frame));
            }
            ("<<", _) => {
                for entry in node.entries() {
                    self.service_key(self.scanner.written(&entry.key), &entry.value, path);
                }
            }
            _ => self.described(node, path),
        }
    }

    fn arguments(&mut self, node: &Node, call: Option<&str>) {
        for (position, item) in node.items().iter().enumerate() {
            self.value(item, Some(&Slot { call: call.map(str::to_owned), key: SlotKey::Position(position) }));
        }
        for entry in node.entries() {
            let slot = self.scanner.selector(&entry.key, call);
            self.value(&entry.value, Some(&slot));
        }
    }

    fn callable(&mut self, node: &Node) -> Option<Callable> {
        let is_service = |scalar: &Scalar| self.scanner.written(scalar).starts_with('@');
        if let Some(path) = node.scalar().filter(|path| !is_service(path)) {
            return Some(self.scanner.callable(path, Callable::Path));
        }
        let first = node.one_or_many().first()?;
        let owner = match (&first.shape, first.scalar().is_some_and(is_service)) {
            (Shape::Scalar(id), true) if !self.scanner.written(id).starts_with("@=") => {
                Owner::Service(self.scanner.reference(id, Kind::Service(None)))
            }
            (Shape::Scalar(class), false) => Owner::Type(self.scanner.name(class, Kind::Type)),
            (Shape::Nothing, _) => Owner::Own,
            _ => {
                self.value(first, None);
                let class = self.scanner.text(self.get(first, "class")?.scalar()?);
                let name = node.items().get(1)?.scalar()?;
                return Some(self.scanner.callable(name, |name| Callable::Method(Owner::Type(class), name)));
            }
        };
        let make = if matches!(owner, Owner::Service(_)) { Callable::Method } else { Callable::Function };
        Some(self.scanner.callable(node.items().get(1)?.scalar()?, |name| make(owner, name)))
    }

    fn method(&mut self, name: &Scalar) -> String {
        self.scanner.callable(name, |name| Callable::Method(Owner::Own, name));
        self.scanner.text(name)
    }

    fn hook(&mut self, node: &Node, path: &[&str]) {
        if let Some(name) = self.get(node, "method").unwrap_or(node).scalar() {
            self.method(name);
        }
        for entry in node.entries() {
            self.key(node, entry, path);
        }
        self.scanner.outline.takers.push(Taker { span: node.span.clone(), room: None });
    }

    fn call(&mut self, node: &Node) {
        let (name, arguments, room) = match (self.get(node, "method"), &node.shape) {
            (Some(name), _) if !matches!(name.shape, Shape::List(_)) => {
                for entry in node.entries() {
                    self.scanner.whole(&entry.key, Kind::KeyAmong(OF_A_CALL));
                }
                (name.scalar(), self.get(node, "arguments"), self.room_under_key(node, true))
            }
            (_, Shape::Map(entries)) => {
                let entry =
                    entries.iter().find(|entry| entries.len() == 1 || self.scanner.written(&entry.key) != "signature");
                let room = entry.and_then(|entry| self.room_in(&entry.value, true));
                (entry.map(|entry| &entry.key), entry.map(|entry| &entry.value), room)
            }
            (_, Shape::List(parts)) => {
                let room = parts.get(1).map_or_else(|| self.room_as_item(node), |it| self.room_in(it, true));
                (parts.first().and_then(Node::scalar), parts.get(1), room)
            }
            _ => (node.scalar(), None, None),
        };
        let method = name.map(|name| self.method(name)).unwrap_or_default();
        if let Some(arguments) = arguments {
            self.arguments(arguments, Some(&method));
        }
        self.scanner.outline.takers.push(Taker { span: node.span.clone(), room });
    }

    fn given_tag(&mut self, node: &Node) {
        let (name, attributes) = match (self.get(node, "name"), node.entries()) {
            (None, [only]) if matches!(only.value.shape, Shape::Map(_)) => (Some(&only.key), &only.value),
            (name, _) => (name.unwrap_or(node).scalar(), node),
        };
        if let Some(name) = name {
            self.scanner.name(name, Kind::Tag { is_given: true });
        }
        for entry in attributes.entries() {
            self.key(attributes, entry, &["services", "*", "tags", "-"]);
            if entry.value.scalar().is_none_or(|value| name.is_none_or(|name| name.span != value.span)) {
                self.described(&entry.value, &["services", "*", "tags", "-", "*"]);
            }
        }
    }

    fn frame(&mut self, frame: &Node) {
        match frame.entries() {
            [short] if is_type(self.scanner.written(&short.key)) => {
                let class = Some(self.scanner.name(&short.key, Kind::Type));
                let definition = Definition { class, span: short.span.clone(), ..Definition::default() };
                self.definition(definition, None, &short.value, super::SERVICE);
            }
            _ => self.inline(frame),
        }
    }
}
