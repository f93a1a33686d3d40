//! The service format in YAML: the sections of a file.

mod service;
mod shape;
mod value;

use std::rc::Rc;

use di_config::{Diagnostic, Entry, Kind as Plain, Value as Node};
use shape::{Read, entries, flag, items, text, unknown_key, wrong_shape};

use super::{Ignore, Loader};
use crate::codes;
use crate::definition::{Alias, Definition, Written};

const SECTIONS: &[&str] = &["imports", "parameters", "services"];
const DEFAULTS: &[&str] = &["public", "tags", "autowire", "autoconfigure", "bind"];
const INSTANCEOF: &[&str] = &[
    "shared",
    "lazy",
    "public",
    "properties",
    "configurator",
    "calls",
    "tags",
    "autowire",
    "bind",
    "constructor",
    "eager",
    "scope",
    "start",
    "shutdown",
];

impl Loader<'_> {
    pub(super) fn yaml_document(&mut self, document: &Node) {
        self.sections(document, true);
    }

    fn sections(&mut self, block: &Node, is_top: bool) {
        let all = self.or_abandon(entries(block, "a service file"));
        let environment = |entry: &Entry| Some(entry.key().strip_prefix("when@").filter(|_| is_top)?.to_owned());
        for entry in all.iter().filter(|entry| !SECTIONS.contains(&entry.key()) && environment(entry).is_none()) {
            self.builder.abandon(unknown_key(entry, "a service file", SECTIONS));
        }
        if let Some(imports) = block.get("imports") {
            for import in self.or_abandon(items(imports, "`imports`")) {
                let imported = read_import(import).map(|(resource, ignore)| self.import(&resource, ignore));
                self.or_abandon(imported);
            }
        }
        if let Some(parameters) = block.get("parameters") {
            for entry in self.or_abandon(entries(parameters, "`parameters`")) {
                let value = self.value(entry.value());
                self.builder.parameters.insert(entry.key().to_owned(), value);
            }
        }
        if let Some(services) = block.get("services") {
            self.services(services);
        }
        for entry in all {
            if environment(entry).is_some_and(|name| self.is_environment(&name, entry.origin())) {
                self.sections(entry.value(), false);
            }
        }
    }

    fn services(&mut self, section: &Node) {
        let mut template = Definition::default();
        if let Some(block) = section.get("_defaults") {
            let defaults = self.partial_definition(block, "`_defaults`", DEFAULTS);
            template =
                Definition { defaults: defaults.flags, tags: defaults.tags, bindings: defaults.bindings, ..template };
        }
        if let Some(block) = section.get("_instanceof") {
            let rules = self.or_abandon(entries(block, "`_instanceof`")).into_iter().map(|entry| {
                (
                    Written::new(entry.key(), entry.origin()),
                    self.partial_definition(entry.value(), "`_instanceof`", INSTANCEOF),
                )
            });
            template.conditionals = Rc::from_iter(rules);
        }
        for entry in self.or_abandon(entries(section, "`services`")) {
            match entry.key() {
                "_defaults" | "_instanceof" => {}
                id if id.starts_with('_') => self.builder.abandon(
                    Diagnostic::error(
                        codes::UNKNOWN_KEY,
                        format!("`{id}` is not a valid id, since ids that start with `_` are reserved"),
                    )
                    .at(entry.origin(), "reserved")
                    .suggest(id, ["_defaults", "_instanceof"], "remove the underscore"),
                ),
                _ => self.service(entry, &template),
            }
        }
    }

    fn partial_definition(&mut self, block: &Node, name: &str, keys: &[&str]) -> Definition {
        let definition = self.definition(block, block.origin(), name, keys);
        if definition.is_broken {
            self.builder.is_incomplete = true;
        }
        definition
    }

    fn service(&mut self, entry: &Entry, template: &Definition) {
        let (id, block) = (entry.key(), entry.value());
        if block.get("alias").is_some() || block.as_str().is_some_and(|text| text.starts_with('@')) {
            match read_alias(entry, template) {
                Ok(alias) => _ = self.builder.insert_alias(id, alias),
                Err(fault) => {
                    self.builder.report(fault).insert_definition(id, Definition::at(entry.origin())).is_broken = true
                }
            }
            return;
        }
        let keys: Vec<&str> = service::KEYS
            .iter()
            .chain(&["alias", "resource"])
            .chain(block.get("resource").map(|_| &"exclude"))
            .copied()
            .collect();
        let mut definition = self.definition(block, entry.origin(), &format!("the service `{id}`"), &keys);
        definition.inherit_file_settings(template);
        let Some(resource) = block.get("resource") else {
            self.builder.insert_definition(id, definition);
            return;
        };

        let exclude = block.get("exclude").map_or(Ok(Vec::new()), |exclude| shape::texts(exclude, "`exclude`"));
        match text(resource, "`resource`").and_then(|resource| Ok((resource, exclude?))) {
            Ok((resource, exclude)) => self.discover(&resource, &exclude, &definition),
            Err(fault) => self.builder.abandon(fault),
        }
    }

    fn or_abandon<T: Default>(&mut self, read: Read<T>) -> T {
        read.unwrap_or_else(|fault| {
            self.builder.abandon(fault);
            T::default()
        })
    }
}

fn read_import(import: &Node) -> Read<(Written, Ignore)> {
    if import.as_str().is_some() {
        return Ok((text(import, "an import")?, Ignore::Nothing));
    }
    shape::only_keys(import, "an import", &["resource", "ignore_errors", "type"])?;
    let resource =
        import.get("resource").ok_or_else(|| wrong_shape(import, "an import", "a path, or a map with `resource`"))?;
    let ignore = match import.get("ignore_errors") {
        Some(ignore) if ignore.as_str() == Some("not_found") => Ignore::NotFound,
        Some(ignore) if *ignore.kind() == Plain::Bool(true) => Ignore::Everything,
        Some(ignore) if *ignore.kind() != Plain::Bool(false) => {
            return Err(wrong_shape(ignore, "`ignore_errors`", "true, false or not_found"));
        }
        _ => Ignore::Nothing,
    };
    Ok((text(resource, "`resource`")?, ignore))
}

fn read_alias(entry: &Entry, template: &Definition) -> Read<Alias> {
    let block = entry.value();
    let target = match block.get("alias") {
        Some(target) => shape::only_keys(block, "an alias", &["alias", "public", "deprecated"])
            .and_then(|()| text(target, "`alias`"))?,
        None => text(block, "an alias").map(|target| Written { text: target.text[1..].to_owned(), ..target })?,
    };
    let public = block.get("public").map(|public| flag(public, "`public`")).transpose()?.flatten();
    Ok(Alias {
        is_public: public.or(template.defaults.public).unwrap_or(false),
        deprecation: block.get("deprecated").map(service::deprecation).transpose()?.flatten(),
        ..Alias::new(entry.origin(), target)
    })
}
