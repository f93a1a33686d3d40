//! The outline of a service file in YAML: its sections and its values.

mod rooms;
mod scalars;
mod service;
mod tree;

use tree::{Entry, Node, Shape};

use super::scalar::Scalar;
use super::scanner::Scanner;
use super::{Definition, Kind, Language, Outline, Role, Slot};

const OF_A_COLLECTION: &[&str] = &["tag", "index_by", "exclude", "exclude_self"];
/// The keys by which the schema describes a service.
const SERVICE: &[&str] = &["services", "*"];

pub fn outline(file: &str, language: Language) -> Outline {
    let (document, slips) = tree::parse(file);
    let mut reader = Reader { scanner: Scanner::new(file), language };
    reader.sections(&document);
    Outline { slips, ..reader.scanner.outline }
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    language: Language,
}

impl<'a> Reader<'a> {
    /// Notes a key that the schema describes, and gives its text.
    fn key(&mut self, map: &Node, entry: &Entry, path: &[&str]) -> String {
        let path = path.iter().map(|&key| key.to_owned()).collect();
        self.scanner.whole(&entry.key, Kind::Key { path, map: map.span.start })
    }

    fn get<'n>(&self, map: &'n Node, key: &str) -> Option<&'n Node> {
        map.entries().iter().find(|entry| self.scanner.written(&entry.key) == key).map(|entry| &entry.value)
    }

    fn tag(&self, node: &Node) -> &'a str {
        node.tag.clone().map_or("", |tag| &self.scanner.file[tag])
    }

    fn sections(&mut self, block: &Node) {
        for entry @ Entry { value, .. } in block.entries() {
            match self.key(block, entry, &[]).as_str() {
                "imports" => value.one_or_many().iter().for_each(|import| self.import(import)),
                "parameters" => {
                    for parameter in value.entries() {
                        self.scanner.whole(&parameter.key, Kind::ParameterName);
                        self.value(&parameter.value, None);
                    }
                }
                "services" => self.services(value),
                key if key.starts_with("when@") => {
                    self.scanner.is_conditional = true;
                    self.sections(value);
                    self.scanner.is_conditional = false;
                }
                bundle => self.described(value, &[bundle]),
            }
        }
    }

    fn import(&mut self, import: &Node) {
        if let Some(path) = self.get(import, "resource").unwrap_or(import).scalar() {
            self.scanner.name(path, Kind::Import);
        }
        for entry in import.entries() {
            let key = self.key(import, entry, &["imports", "-"]);
            if key != "resource" {
                self.described(&entry.value, &["imports", "-", &key]);
            }
        }
    }

    /// Data whose keys and choices only the schema knows.
    fn described(&mut self, node: &Node, path: &[&str]) {
        match &node.shape {
            Shape::Scalar(scalar) => {
                self.scanner.template(scalar);
                if self.scanner.has_cursor(scalar) {
                    self.scanner.whole(scalar, Kind::Choice(path.iter().map(|&key| key.to_owned()).collect()));
                }
            }
            Shape::List(items) => items.iter().for_each(|item| self.described(item, &[path, &["-"]].concat())),
            Shape::Map(entries) => {
                for entry in entries {
                    let key = self.key(node, entry, path);
                    self.described(&entry.value, &[path, &[&key]].concat());
                }
            }
            Shape::Nothing | Shape::Copy => {}
        }
    }

    fn services(&mut self, section: &Node) {
        for entry @ Entry { key, value, .. } in section.entries() {
            let sequel = Some(self.gap_after(section, entry.span.end));
            let other = Definition { span: entry.span.clone(), sequel, ..Definition::default() };
            match self.scanner.written(key) {
                "_defaults" => self.definition(other, None, value, &["services", "_defaults"]),
                "_instanceof" => {
                    for rule in value.entries() {
                        let class = Some(self.scanner.whole(&rule.key, Kind::Type));
                        self.definition(
                            Definition { class, span: rule.span.clone(), ..Definition::default() },
                            None,
                            &rule.value,
                            &["services", "_instanceof", "*"],
                        );
                    }
                }
                "<<" => self.services(value),
                reserved if reserved.starts_with('_') && !reserved.starts_with(super::CURSOR) => {
                    self.key(section, entry, &["services"]);
                }
                _ if self.get(value, "resource").is_some() => self.definition(other, None, value, SERVICE),
                _ => {
                    let (id, id_span) = (self.scanner.text(key), key.span.clone());
                    let definition = Definition { role: Role::Listed, id, id_span, ..other };
                    self.definition(definition, Some(key), value, SERVICE);
                }
            }
        }
    }

    fn inline(&mut self, node: &Node) {
        let start = node.tag.as_ref().map_or(node.span.start, |tag| tag.start - 1);
        self.definition(Definition { span: start..node.span.end, ..Definition::default() }, None, node, SERVICE);
    }

    /// An argument, or anything else that may refer to services.
    fn value(&mut self, node: &Node, slot: Option<&Slot>) {
        if let Some(tag) = &node.tag {
            self.scanner.whole(&Scalar::raw(tag.clone()), Kind::YamlTag);
        }
        match (self.tag(node), &node.shape) {
            ("tagged" | "tagged_iterator" | "tagged_locator", _) => self.collection(node),
            ("service", _) => self.inline(node),
            ("const", Shape::Scalar(path)) => _ = self.scanner.name(path, Kind::Constant),
            ("abstract" | "!binary", _) | (_, Shape::Nothing | Shape::Copy) => {}
            (_, Shape::Scalar(scalar)) => match self.scanner.written(scalar).as_bytes() {
                [b'@', b'@', ..] => self.scanner.template(scalar),
                [b'@', b'=', ..] => self.scanner.expression(scalar),
                [b'@', ..] => _ = self.scanner.reference(scalar, Kind::Service(slot.cloned())),
                _ => self.scanner.text_value(scalar, slot),
            },
            (_, Shape::List(items)) => items.iter().for_each(|item| self.value(item, slot)),
            (_, Shape::Map(entries)) => {
                for entry in entries {
                    self.scanner.template(&entry.key);
                    self.value(&entry.value, slot);
                }
            }
        }
    }

    fn collection(&mut self, node: &Node) {
        if let Some(tag) = self.get(node, "tag").unwrap_or(node).scalar() {
            self.scanner.name(tag, Kind::Tag { is_given: false });
        }
        for entry in node.entries() {
            if self.scanner.whole(&entry.key, Kind::KeyAmong(OF_A_COLLECTION)) == "exclude" {
                for id in entry.value.one_or_many().iter().filter_map(Node::scalar) {
                    self.scanner.reference(id, Kind::Service(None));
                }
            }
        }
    }
}
