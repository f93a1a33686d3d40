//! The service format in XML: the sections of a file.

mod service;
mod shape;
mod tag;
mod value;
#[cfg(feature = "dump")]
pub mod vocabulary;

use di_source::{Diagnostic, Element, KeyMap, Origin, PushAll};
use shape::{child, children, choice, flag, only, optional, required, strays};

use super::{Ignore, Loader, Read, SECTIONS};
use crate::model::codes;
use crate::model::definition::{Alias, Definition, Key, Rule, Value};
use crate::model::registry::Section;
use crate::model::text::{Id, Written};

/// Where each key of a collection or a section was first given.
#[derive(Default)]
struct Seen(KeyMap<String, Origin>);

impl Seen {
    /// Symfony lets the last one win in XML, and files rely on that, so a repeat is only a warning.
    fn repeat(&mut self, what: &str, key: &Written) -> Option<Diagnostic> {
        let first = self.0.insert(key.text.clone(), key.origin.clone())?;
        Some(
            Diagnostic::warning(di_source::codes::DUPLICATE_KEY, format!("the {what} `{}` is given twice", key.text))
                .at(&key.origin, "this one wins")
                .also(&first, "first given here")
                .help("remove one of them, or rename it"),
        )
    }
}

impl Loader<'_> {
    pub(super) fn xml_document(&mut self, root: &Element) {
        let misnamed = (root.name() != "container").then(|| {
            Diagnostic::error(codes::WRONG_SHAPE, "the root of a service file must be `<container>`")
                .at(root.origin(), "")
                .help("put `<imports>`, `<parameters>` and `<services>` inside a `<container>`")
        });
        if let Some(fault) = misnamed.or_else(|| shape::foreign(root)) {
            return self.diagnostics.abandon(fault);
        }
        self.expect_sections(root, &[]);
        self.xml_sections(root);
        for block in children(root, "when") {
            self.expect_sections(block, &["env"]);
            let name = self.or_abandon(required(block, "env").map(Some));
            if name.is_some_and(|name| self.registry.is_environment(&name.text, &name.origin)) {
                self.xml_sections(block);
            }
        }
    }

    fn expect(&mut self, element: &Element, attributes: &[&str], children: &[&str]) {
        strays(element, attributes, children).into_iter().for_each(|fault| self.diagnostics.abandon(fault));
    }

    /// Any other element is a bundle's, so only attributes and text can be stray.
    fn expect_sections(&mut self, block: &Element, attributes: &[&str]) {
        let faults = shape::stray_attributes(block, attributes).chain(shape::stray_text(block));
        faults.for_each(|fault| self.diagnostics.abandon(fault));
    }

    fn xml_sections(&mut self, block: &Element) {
        for element in block.children() {
            // As in Symfony, `<any:config>` belongs to the bundle whose key ends its namespace.
            let namespace = element.namespace().filter(|_| shape::is_foreign(element));
            let key = namespace.and_then(|it| it.trim_end_matches('/').rsplit(['/', ':']).next());
            let is_own = SECTIONS.contains(&element.name()) || (element.name() == "when" && block.name() != "when");
            if key.is_some() || !is_own {
                let (key, origin) = (key.unwrap_or(element.name()).replace('-', "_"), element.origin().clone());
                self.registry.sections.push(Section { key, origin, value: di_source::Value::from_element(element) });
            }
        }
        for section in children(block, "imports") {
            self.expect(section, &[], &["import"]);
            self.announce(section.children().len(), section.origin());
            for import in children(section, "import") {
                let imported = read_import(import).map(|(resource, ignore)| self.import(&resource, ignore));
                self.or_abandon(imported);
            }
        }
        for section in children(block, "parameters") {
            self.expect(section, &[], &["parameter"]);
            let parameters = self.xml_named_values(section, "parameter");
            for (name, value) in self.or_abandon(parameters) {
                self.registry.set_parameter(name.text, value);
            }
        }
        children(block, "services").for_each(|section| self.xml_services(section));
    }

    fn xml_services(&mut self, section: &Element) {
        self.expect(section, &[], &["service", "defaults", "instanceof", "prototype", "stack"]);
        let defaults = self.or_abandon(child(section, "defaults"));
        let defaults = defaults.map(|block| self.xml_definition(block, &service::DEFAULTS)).unwrap_or_default();
        let mut rules = Vec::new();
        for rule in children(section, "instanceof") {
            let name = self.or_abandon(required(rule, "id").map(Some));
            rules
                .push_all(name.map(|subject| Rule { subject, setup: self.xml_definition(rule, &service::INSTANCEOF) }));
        }
        let template = self.file_settings(defaults, rules);

        let mut ids = Seen::default();
        for element in section.children() {
            let read = match element.name() {
                "prototype" => self.xml_prototype(element, &template),
                "service" | "stack" => required(element, "id").map(|id| {
                    self.diagnostics.add_all(ids.repeat("id", &id));
                    self.xml_service(&id.parsed(), element, &template);
                }),
                _ => Ok(()),
            };
            self.or_abandon(read);
        }
    }

    fn xml_service(&mut self, id: &Written<Id>, element: &Element, template: &Definition) {
        let added = if element.name() == "stack" {
            self.xml_stack(id, element, template)
        } else if element.attribute("alias").is_some() {
            read_alias(id, element, template).map(|alias| self.add_alias(&id.text, alias))
        } else {
            let definition =
                Definition { origin: id.origin.clone(), ..self.xml_definition(element, &service::SERVICE) };
            self.add_service(&id.text, definition, template);
            Ok(())
        };
        added.unwrap_or_else(|fault| self.add_broken(id, fault));
    }

    fn xml_prototype(&mut self, element: &Element, template: &Definition) -> Read<()> {
        let definition = self.xml_definition(element, &service::PROTOTYPE);
        let definition = self.with_file_settings(definition, template);
        self.discover(&required(element, "resource")?, &shape::exclusions(element), &definition);
        Ok(())
    }

    fn xml_stack(&mut self, id: &Written<Id>, element: &Element, template: &Definition) -> Read<()> {
        only(element, &["id", "public"], &["service", "deprecated"])?;
        let mut stack = Definition::at(&id.origin);
        stack.flags.public = flag(element, "public")?;
        stack.deprecation = service::deprecation(element)?;
        for (position, frame) in children(element, "service").enumerate() {
            let value = match optional(frame, "alias") {
                Some(target) => {
                    only(frame, &["id", "alias"], &[]).map(|()| Value::reference(target.text, &target.origin))?
                }
                None => {
                    let definition = self.xml_definition(frame, &service::SERVICE);
                    self.add_frame(definition, template)
                }
            };
            let key = optional(frame, "id").map_or(Key::Position(position), |name| Key::Name(name.text.into()));
            stack.arguments.append(key, frame.origin(), value);
        }
        self.add_stack(&id.text, stack, template);
        Ok(())
    }
}

fn read_import(import: &Element) -> Read<(Written, Ignore)> {
    only(import, &["resource", "ignore-errors", "type"], &[])?;
    let choices = [("true", Ignore::Everything), ("false", Ignore::Nothing), ("not_found", Ignore::NotFound)];
    Ok((required(import, "resource")?, choice(import, "ignore-errors", &choices)?.unwrap_or(Ignore::Nothing)))
}

fn read_alias(id: &Written<Id>, element: &Element, template: &Definition) -> Read<Alias> {
    only(element, &["id", "alias", "public"], &["deprecated"])
        .map_err(|fault| fault.note("a `<service>` with `alias` is only another id for a service"))?;
    Ok(Alias {
        is_public: flag(element, "public")?.or(template.defaults.public).unwrap_or(false),
        deprecation: service::deprecation(element)?,
        ..Alias::new(&id.origin, required(element, "alias")?.parsed())
    })
}
