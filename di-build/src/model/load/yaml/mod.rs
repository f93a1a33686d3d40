//! The service format in YAML: the sections of a file.

mod call;
mod service;
mod shape;
mod stack;
mod tag;
mod value;

use di_source::{CollectVec, Diagnostic, Entry, Kind as Plain, Value as Node};
use shape::{entries, flag, labelled_items, text, wrong_shape};

use super::{Ignore, Loader, Read, SECTIONS};
use crate::model::codes;
use crate::model::definition::{Alias, Definition, Rule};
use crate::model::registry::Section;
use crate::model::text::{Id, Written};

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
    "run",
    "shutdown",
    "entry",
];

impl Loader<'_> {
    pub(super) fn yaml_document(&mut self, document: &Node) {
        self.sections(document, true);
    }

    fn sections(&mut self, block: &Node, is_top: bool) {
        let all = self.or_abandon(entries(block, "a service file"));
        let environment = |entry: &Entry| Some(entry.key().strip_prefix("when@").filter(|_| is_top)?.to_owned());
        for entry in all.iter().filter(|entry| !SECTIONS.contains(&entry.key()) && environment(entry).is_none()) {
            let (key, origin) = (entry.key().to_owned(), entry.origin().clone());
            self.registry.sections.push(Section { key, origin, value: entry.value().clone() });
        }
        if let Some(imports) = block.get("imports") {
            let listed = self.or_abandon(labelled_items(imports, "`imports`", "resource"));
            self.announce(listed.len(), imports.origin());
            for import in listed {
                let imported = read_import(import).map(|(resource, ignore)| self.import(&resource, ignore));
                self.or_abandon(imported);
            }
        }
        if let Some(parameters) = block.get("parameters") {
            for entry in self.or_abandon(entries(parameters, "`parameters`")) {
                let value = self.value(entry.value());
                self.registry.set_parameter(entry.key().to_owned(), value);
            }
        }
        if let Some(services) = block.get("services") {
            self.services(services);
        }
        for entry in all {
            if environment(entry).is_some_and(|name| self.registry.is_environment(&name, entry.origin())) {
                self.sections(entry.value(), false);
            }
        }
    }

    fn services(&mut self, section: &Node) {
        let defaults = section.get("_defaults").map(|it| self.definition(it, it.origin(), "`_defaults`", DEFAULTS));
        let rules = section.get("_instanceof").map(|it| self.or_abandon(entries(it, "`_instanceof`")));
        let rules = rules.into_iter().flatten().map(|entry| {
            let setup = self.definition(entry.value(), entry.value().origin(), "`_instanceof`", INSTANCEOF);
            Rule { subject: Written::new(entry.key(), entry.origin()), setup }
        });
        let rules = rules.collect_vec();
        let template = self.file_settings(defaults.unwrap_or_default(), rules);
        for entry in self.or_abandon(entries(section, "`services`")) {
            match entry.key() {
                "_defaults" | "_instanceof" => {}
                id if id.starts_with("when@") && SECTIONS.iter().any(|it| entry.value().get(it).is_some()) => {
                    self.diagnostics.abandon(
                        Diagnostic::error(codes::WRONG_SHAPE, format!("`{id}` can't stand inside `services`"))
                            .at(entry.origin(), "this is read as a service's id")
                            .help("move it to the top level of the file"),
                    );
                }
                id if id.starts_with('_') => self.diagnostics.abandon(
                    Diagnostic::error(
                        codes::UNKNOWN_KEY,
                        format!("`{id}` is not a valid id, since ids that start with `_` are reserved"),
                    )
                    .at(entry.origin(), "reserved")
                    .suggest(id, ["_defaults", "_instanceof"], "remove the underscore"),
                ),
                id => {
                    let added = self.service(entry, &template);
                    added.unwrap_or_else(|fault| self.add_broken(&Written::new(id, entry.origin()), fault));
                }
            }
        }
    }

    fn service(&mut self, entry: &Entry, template: &Definition) -> Read<()> {
        let (id, block) = (&Id::from(entry.key()), entry.value());
        if let Some(target) = alias_target(block)? {
            return read_alias(entry, target, template).map(|alias| self.add_alias(id, alias));
        }
        if let Some(frames) = block.get("stack") {
            return self.stack(entry, frames, template);
        }
        let resource = block.get("resource");
        let more: &[&str] = if resource.is_some() { &["exclude", "namespace"] } else { &[] };
        let keys = [service::KEYS, &["alias", "stack", "resource"], more].concat();
        let definition = self.definition(block, entry.origin(), &format!("the service `{id}`"), &keys);
        let Some(resource) = resource else {
            self.add_service(id, definition, template);
            return Ok(());
        };

        let definition = self.with_file_settings(definition, template);
        let exclude = block.get("exclude").map_or(Ok(Vec::new()), |exclude| shape::texts(exclude, "`exclude`"));
        match text(resource, "`resource`").and_then(|resource| Ok((resource, exclude?))) {
            Ok((resource, exclude)) => self.discover(&resource, &exclude, &definition),
            Err(fault) => self.diagnostics.abandon(fault),
        }
        Ok(())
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

/// What `'@id'` or `{ alias: id }` stands for.
fn alias_target(block: &Node) -> Read<Option<Written<Id>>> {
    if let Some(id) = block.as_str().and_then(|text| text.strip_prefix('@')) {
        return Ok(Some(Written::new(id, block.origin())));
    }
    let target = block.get("alias").map(|target| shape::optional_text(target, "`alias`")).transpose()?.flatten();
    if target.is_some() {
        shape::only_keys(block, "an alias", &["alias", "public", "deprecated"])?;
    }
    Ok(target.map(Written::parsed))
}

fn read_alias(entry: &Entry, target: Written<Id>, template: &Definition) -> Read<Alias> {
    let block = entry.value();
    let public = block.get("public").map(|public| flag(public, "`public`")).transpose()?.flatten();
    Ok(Alias {
        is_public: public.or(template.defaults.public).unwrap_or(false),
        deprecation: block.get("deprecated").map(service::deprecation).transpose()?.flatten(),
        ..Alias::new(entry.origin(), target)
    })
}
