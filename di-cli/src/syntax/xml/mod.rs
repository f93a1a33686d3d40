//! The outline of a service file in XML.

mod tree;

use di_build::__private::xml_vocabulary::is_value;
use tree::Element;

use super::outline::Taker;
use super::scalar::Scalar;
use super::scanner::Scanner;
use super::text::{line_before, line_break};
use super::{Callable, Definition, Gap, Kind, Outline, Owner, Role, Room, Slot, SlotKey};

pub fn outline(file: &str) -> Outline {
    let (document, slips) = tree::parse(file);
    let mut reader = Reader { scanner: Scanner::new(file) };
    reader.children(&document, &Context::default());
    Outline { slips, ..reader.scanner.outline }
}

/// What the elements around one say of it.
#[derive(Clone, Default)]
struct Context {
    call: Option<String>,
    /// Set within a value, whose items go where it goes.
    slot: Option<Slot>,
    /// Within a bundle's settings, the names that lead here.
    section: Option<Vec<String>>,
}

struct Reader<'a> {
    scanner: Scanner<'a>,
}

impl<'a> Reader<'a> {
    fn name(&self, element: &Element) -> &'a str {
        &self.scanner.file[element.name.clone()]
    }

    fn attribute<'e>(&self, element: &'e Element, name: &str) -> Option<&'e Scalar> {
        element.attributes.iter().find(|(own, _)| self.scanner.file[own.clone()] == *name)?.1.as_ref()
    }

    fn text_of(&self, element: &Element, name: &str) -> Option<String> {
        Some(self.scanner.text(self.attribute(element, name)?))
    }

    fn children(&mut self, parent: &Element, context: &Context) {
        let mut position = 0;
        for element in &parent.children {
            self.element(element, self.name(parent), position, context.clone());
            position += usize::from(self.name(element) == "argument");
        }
    }

    /// `position` counts the arguments before it.
    fn element(&mut self, element: &Element, parent: &str, position: usize, mut context: Context) {
        let name = self.name(element);
        let kind = Kind::Element { parent: parent.to_owned(), closing: element.closing.clone() };
        self.scanner.whole(&Scalar::raw(element.name.clone()), kind);
        let is_of_bundle =
            matches!(parent, "container" | "when") && !["imports", "parameters", "services", "when"].contains(&name);
        if is_of_bundle || context.section.is_some() {
            return self.setting(element, context);
        }

        let is_definition = ["service", "stack", "prototype", "instanceof", "defaults"].contains(&name);
        if is_definition {
            self.begin(element, parent);
            context = Context::default();
        }
        match name {
            "when" => self.scanner.is_conditional = true,
            "call" => context.call = self.text_of(element, "method"),
            "factory" | "configurator" => self.callable(element),
            _ if is_value(name) && !is_value(parent) => context.slot = self.slot(element, position, &context),
            _ => {}
        }
        if is_definition || ["call", "configurator", "start", "run", "shutdown"].contains(&name) {
            let room = self
                .gap_in(element)
                .filter(|_| matches!(name, "service" | "call") && self.attribute(element, "alias").is_none())
                .map(Room::Keyed);
            self.scanner.outline.takers.push(Taker { span: element.span.clone(), room });
        }
        for (attribute, value) in &element.attributes {
            let kind = Kind::Attribute { element: name.to_owned(), tag: element.span.start };
            let attribute = self.scanner.whole(&Scalar::raw(attribute.clone()), kind);
            if let Some(value) = value {
                self.attribute_value(element, parent, (&attribute, value), &context);
            }
        }
        for text in &element.texts {
            self.content(element, text, &context);
        }
        self.children(element, &context);
        if is_definition {
            self.scanner.end();
        } else if name == "when" {
            self.scanner.is_conditional = false;
        }
    }

    fn setting(&mut self, element: &Element, mut context: Context) {
        let path = context.section.get_or_insert_default();
        let mut key = |reader: &mut Self, name: &super::Span, is_entered: bool| {
            let kind = Kind::Key { path: path.clone(), map: element.span.start };
            // The section's own name is an element of the container.
            let is_section = path.is_empty();
            path.extend(is_entered.then(|| reader.scanner.file[name.clone()].replace('-', "_")));
            if !is_section {
                reader.scanner.outline.mentions.pop_if(|last| last.span == *name);
                reader.scanner.whole(&Scalar::raw(name.clone()), kind);
            }
        };
        key(self, &element.name, true);
        for (name, _) in &element.attributes {
            key(self, name, false);
        }
        for text in element.attributes.iter().filter_map(|(_, value)| value.as_ref()).chain(&element.texts) {
            self.scanner.template(text);
        }
        self.children(element, &context);
    }

    fn begin(&mut self, element: &Element, parent: &str) {
        let (file, name) = (self.scanner.file, self.name(element));
        let id = self.attribute(element, "id").filter(|_| parent == "services" && name != "instanceof");
        let indent = Some(line_before(file, element.span.start)).filter(|it| it.trim().is_empty()).unwrap_or_default();
        self.scanner.begin(Definition {
            role: if id.is_some() { Role::Listed } else { Role::Other },
            id: id.map(|id| self.scanner.text(id)).unwrap_or_default(),
            id_span: id.map(|id| id.span.clone()).unwrap_or_default(),
            span: element.span.clone(),
            class: self.text_of(element, if name == "instanceof" { "id" } else { "class" }),
            parent: self.text_of(element, "parent"),
            alias: self.text_of(element, "alias"),
            decorates: self.text_of(element, "decorates"),
            sequel: (parent == "services")
                .then(|| Gap::at(element.span.end, format!("{}{indent}", line_break(file)), "")),
            ..Definition::default()
        });
    }

    fn slot(&mut self, element: &Element, position: usize, context: &Context) -> Option<Slot> {
        let key = ["index", "name", "key"].into_iter().find_map(|name| self.attribute(element, name));
        match (self.name(element), key) {
            ("argument" | "bind", Some(key)) => Some(self.scanner.selector(key, context.call.as_deref())),
            ("argument", None) => Some(Slot { call: context.call.clone(), key: SlotKey::Position(position) }),
            ("property", Some(key)) => {
                Some(Slot { call: None, key: SlotKey::Field(self.scanner.whole(key, Kind::Field)) })
            }
            ("parameter", Some(key)) => {
                self.scanner.whole(key, Kind::ParameterName);
                None
            }
            _ => self.scanner.own_slot(),
        }
    }

    fn callable(&mut self, element: &Element) {
        let inline = element.children.first().and_then(|service| self.text_of(service, "class"));
        let make = |name| match (self.text_of(element, "service"), inline, self.text_of(element, "class")) {
            (Some(id), ..) => Callable::Method(Owner::Service(id), name),
            (None, Some(class), _) => Callable::Method(Owner::Type(class), name),
            (None, None, class) => Callable::Function(class.map_or(Owner::Own, Owner::Type), name),
        };
        let (name, callable) = match (self.attribute(element, "function"), self.attribute(element, "method")) {
            (Some(path), _) => (path, Callable::Path(self.scanner.text(path))),
            (None, Some(name)) => (name, make(self.scanner.text(name))),
            (None, None) => return,
        };
        self.scanner.name(name, Kind::Callable(callable.clone()));
        if self.name(element) == "factory" {
            self.scanner.tell(|it| it.factory = Some(callable));
        }
    }

    fn attribute_value(
        &mut self,
        element: &Element,
        parent: &str,
        (attribute, value): (&str, &Scalar),
        context: &Context,
    ) {
        let name = self.name(element);
        let own_method = || Kind::Callable(Callable::Method(Owner::Own, self.scanner.text(value)));
        let kind = match (name, attribute) {
            ("tag", "name") if element.texts.is_empty() => Kind::Tag { is_given: true },
            ("tag" | "attribute", _) => return self.scanner.template(value),
            ("service" | "stack", "id") if parent == "services" => Kind::Id,
            ("instanceof", "id") | (_, "class" | "signature") => Kind::Type,
            ("import" | "prototype", "resource") => Kind::Import,
            ("factory" | "configurator", "function" | "method") => return,
            (_, "decoration-inner-name") => Kind::Id,
            (_, "parent") => Kind::Parent,
            (_, "alias") => Kind::Service(self.scanner.own_slot()),
            (_, "decorates" | "service") => Kind::Service(None),
            (_, "method" | "start" | "run" | "shutdown") => own_method(),
            (_, "expression") => return self.scanner.expression(value),
            (_, "constructor") => {
                let function = self.scanner.callable(value, |name| Callable::Function(Owner::Own, name));
                return self.scanner.tell(|it| it.factory = Some(function));
            }
            (_, "id" | "exclude") if is_value(name) => Kind::Service(context.slot.clone()),
            (_, "tag") => Kind::Tag { is_given: false },
            (_, "index" | "name" | "key") if !is_value(parent) => return,
            _ if self.scanner.has_cursor(value) => Kind::AttributeValue(attribute.to_owned()),
            _ => return self.scanner.template(value),
        };
        self.scanner.name(value, kind);
    }

    fn content(&mut self, element: &Element, text: &Scalar, context: &Context) {
        match (self.name(element), self.text_of(element, "type").as_deref()) {
            ("tag", _) => _ = self.scanner.name(text, Kind::Tag { is_given: true }),
            ("exclude", _) if context.slot.is_some() => _ = self.scanner.whole(text, Kind::Service(None)),
            (_, Some("constant")) => _ = self.scanner.name(text, Kind::Constant),
            (_, Some("expression")) => self.scanner.expression(text),
            (name, _) if is_value(name) => self.scanner.text_value(text, None),
            _ => self.scanner.template(text),
        }
    }

    /// For a last child.
    fn gap_in(&self, element: &Element) -> Option<Gap> {
        let (file, end) = (self.scanner.file, element.content_end?);
        let new_line = |at| {
            Some(line_before(file, at)).filter(|it| it.trim().is_empty()).map(|it| format!("{}{it}", line_break(file)))
        };
        let (outer, start) = (new_line(element.span.start).unwrap_or_default(), file[..end].trim_ascii_end().len());
        let deeper = if outer.is_empty() { String::new() } else { format!("{outer}  ") };
        Some(match (element.children.last(), &element.closing) {
            (Some(last), _) => Gap::at(last.span.end, new_line(last.span.start).unwrap_or_default(), ""),
            (None, Some(_)) => Gap { span: start..end, before: deeper, after: outer },
            (None, None) => {
                let name = &file[element.span.start + 1..element.name.end];
                Gap { span: start..element.span.end, before: format!(">{deeper}"), after: format!("{outer}</{name}>") }
            }
        })
    }
}
