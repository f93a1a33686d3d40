//! The service format in YAML: the keys of one definition.

use di_source::{CollectVec, Diagnostic, Entry, Kind as Plain, Origin, PushAll, Value as Node};

use super::shape::{
    entries, flag, items, labelled_items, only_keys, optional_text, text, texts, unknown_key, wrong_shape,
};
use super::{call, tag};
use crate::model::codes;
use crate::model::definition::{
    Arguments, Callable, Decoration, Definition, IfAbsent, Key, Select, SettingsSources, Value,
};
use crate::model::load::{Loader, Read, forms, plain};
use crate::model::text::Written;

pub const KEYS: &[&str] = &[
    "class",
    "parent",
    "arguments",
    "factory",
    "constructor",
    "signature",
    "properties",
    "calls",
    "configurator",
    "bind",
    "tags",
    "public",
    "shared",
    "lazy",
    "eager",
    "autowire",
    "autoconfigure",
    "abstract",
    "synthetic",
    "split",
    "deprecated",
    "decorates",
    "decoration_priority",
    "decoration_inner_name",
    "decoration_on_invalid",
    "scope",
    "start",
    "run",
    "shutdown",
    "entry",
    "select",
    "cases",
    "otherwise",
    "settings",
];

impl Loader<'_> {
    /// Each key is read on its own, so that one fault doesn't hide the next.
    pub(super) fn definition(&mut self, block: &Node, origin: &Origin, name: &str, keys: &[&str]) -> Definition {
        let mut definition = Definition::at(origin);
        let mut faults = Vec::new();
        let is_only_arguments = match block.kind() {
            Plain::List(_) => true,
            Plain::Map(map) => map.iter().all(|entry| names_an_argument(entry.key())),
            _ => false,
        };
        if is_only_arguments && keys.contains(&"arguments") {
            faults.push_all(self.arguments(block).map(|arguments| definition.arguments = arguments).err());
        } else {
            let all = entries(block, name).map_err(|fault| match block.as_str() {
                Some(text) => {
                    fault.help(format!("for a service, write `{{ class: {text} }}`; for an alias, `'@{text}'`"))
                }
                None => fault,
            });
            for entry in all.map_err(|fault| faults.push(fault)).unwrap_or_default() {
                faults.push_all(match entry.key() {
                    key if keys.contains(&key) => self.read_key(&mut definition, entry, block).err(),
                    key @ ("file" | "from_callable") => {
                        let form = if key == "file" { forms::file } else { forms::closure };
                        definition.faults.if_generated.push(form(entry.origin()));
                        None
                    }
                    _ => Some(unknown_key(entry, name, keys)),
                });
            }
        }
        self.finish_definition(definition, faults)
    }

    fn read_key(&mut self, definition: &mut Definition, entry: &Entry, block: &Node) -> Read<()> {
        let (node, name) = (entry.value(), &format!("`{}`", entry.key()));
        let goes_with = |key: &str| match block.get(key) {
            Some(_) => Ok(()),
            None => Err(Diagnostic::error(codes::WRONG_SHAPE, format!("{name} needs `{key}` beside it"))
                .at(entry.origin(), "this has no effect alone")
                .help(format!("add `{key}`, or remove {name}"))),
        };
        match entry.key() {
            "class" => definition.class = optional_text(node, name)?,
            "parent" => definition.parent = optional_text(node, name)?.map(Written::parsed),
            "signature" => definition.signature = optional_text(node, name)?,
            "scope" => definition.scope = optional_text(node, name)?,
            "public" => definition.flags.public = flag(node, name)?,
            "shared" => definition.flags.shared = flag(node, name)?,
            "lazy" if node.as_str().is_some() => forms::lazy_as(definition, text(node, name)?)?,
            "lazy" => definition.flags.lazy = flag(node, name)?,
            "eager" => definition.flags.eager = flag(node, name)?,
            "autowire" => definition.flags.autowire = flag(node, name)?,
            "autoconfigure" => definition.flags.autoconfigure = flag(node, name)?,
            "abstract" => definition.is_abstract = flag(node, name)? == Some(true),
            "synthetic" => definition.is_synthetic = flag(node, name)? == Some(true),
            "split" => definition.is_split = flag(node, name)? == Some(true),
            "deprecated" => definition.deprecation = deprecation(node)?,
            "arguments" => definition.arguments = self.arguments(node)?,
            "constructor" if block.get("factory").is_some() => {
                return Err(forms::constructor_and_factory(entry.origin()));
            }
            "constructor" => {
                definition.factory = optional_text(node, name)?.map(|name| Callable::Associated { owner: None, name })
            }
            "factory" => definition.factory = self.callable(node, name)?,
            "configurator" => definition.configurator = self.callable(node, name)?,
            "properties" => definition.properties = self.named_values(node, name)?,
            "bind" => definition.bindings = forms::bindings(self.named_values(node, name)?),
            "calls" => definition.calls = items(node, name)?.iter().map(|call| self.call(call)).try_collect_vec()?,
            "tags" if node.get("name").is_some() => definition.tags.push(tag::read(node)?),
            "tags" => {
                let tags = labelled_items(node, name, "name")?.into_iter().map(tag::read);
                definition.tags.push_all(tags.try_collect_vec()?);
            }
            "start" => definition.start = call::hook(node, name)?,
            "run" => definition.run = call::hook(node, name)?,
            "entry" => definition.entries = texts(node, name)?,
            "shutdown" => definition.shutdown = call::hook(node, name)?,
            "decorates" => {
                definition.decoration =
                    optional_text(node, name)?.map(|target| decoration(target, block)).transpose()?
            }
            "select" => {
                goes_with("cases")?;
                let cases = self.named_values(block.get("cases").unwrap_or(node), "`cases`")?;
                let otherwise = block.get("otherwise").map(|node| self.value(node));
                definition.select = Some(Select { selector: self.value(node), cases, otherwise });
            }
            "cases" | "otherwise" => goes_with("select")?,
            "settings" => definition.settings = Some(settings(node, entry.origin())?),
            key if key.starts_with("decoration_") && block.get("decorates").is_none() => {
                self.diagnostics.add(forms::no_effect(name, entry.origin(), "add `decorates`, or remove it"));
            }
            // The other `decoration_…` keys are read with `decorates`, and `resource` by the caller.
            _ => {}
        }
        Ok(())
    }

    pub(super) fn arguments(&mut self, node: &Node) -> Read<Arguments> {
        let Plain::Map(map) = node.kind() else {
            let list = items(node, "`arguments`")
                .map_err(|_| wrong_shape(node, "`arguments`", "a list, or a map of `$name: value`"))?;
            return Ok(list.iter().map(|item| self.value(item)).collect());
        };
        let mut arguments = Arguments::default();
        for entry in map.iter() {
            arguments.append(Key::parse(entry.key()), entry.origin(), self.value(entry.value()));
        }
        Ok(arguments)
    }

    pub(super) fn named_values(&mut self, node: &Node, name: &str) -> Read<Vec<(Written, Value)>> {
        let entries = entries(node, name)?.into_iter();
        Ok(entries.map(|entry| (Written::new(entry.key(), entry.origin()), self.value(entry.value()))).collect_vec())
    }
}

fn settings(node: &Node, origin: &Origin) -> Read<SettingsSources> {
    only_keys(node, "`settings`", &["files", "optional_files", "env_prefix"])?;
    let mut sources = SettingsSources::at(origin);
    for (key, is_optional) in [("files", false), ("optional_files", true)] {
        let paths = node.get(key).map(|paths| texts(paths, &format!("`{key}`"))).transpose()?;
        sources.files.push_all(paths.into_iter().flatten().map(|path| (Value::of_text(path), is_optional)));
    }
    let prefix = node.get("env_prefix").filter(|prefix| *prefix.kind() != Plain::Null);
    sources.env_prefix = prefix.map(|prefix| text(prefix, "`env_prefix`")).transpose()?.map(Value::of_text);
    Ok(sources)
}

/// A position, a `$name` or a type.
fn names_an_argument(key: &str) -> bool {
    key.contains(['$', '\\']) || key.contains("::") || key.parse::<usize>().is_ok()
}

pub fn deprecation(node: &Node) -> Read<Option<String>> {
    match node.kind() {
        Plain::Null | Plain::Bool(false) => Ok(None),
        Plain::Bool(true) => Ok(Some(String::new())),
        Plain::String(message) => Ok(Some(message.clone())),
        _ => {
            only_keys(node, "`deprecated`", &["package", "version", "message"])?;
            let part = |key: &str| {
                let value = plain(node.get(key)?);
                let text = value.as_str().map(str::to_owned).or_else(|| value.scalar_text())?;
                (!text.is_empty()).then(|| Written::new(text, &value.origin))
            };
            Ok(Some(forms::deprecation(part("package"), part("version"), part("message"))))
        }
    }
}

fn decoration(target: Written, block: &Node) -> Read<Decoration> {
    let priority = block.get("decoration_priority").filter(|node| *node.kind() != Plain::Null);
    let priority = priority.map(|node| {
        let number = text(node, "").ok().and_then(|number| number.text.parse().ok());
        number.ok_or_else(|| wrong_shape(node, "`decoration_priority`", "a whole number"))
    });
    let inner_name = block.get("decoration_inner_name").map(|node| optional_text(node, "`decoration_inner_name`"));
    let if_absent = match block.get("decoration_on_invalid") {
        None => IfAbsent::Fail,
        Some(node) if node.as_str() == Some("exception") => IfAbsent::Fail,
        Some(node) if node.as_str() == Some("ignore") => IfAbsent::Skip,
        Some(node) if *node.kind() == Plain::Null => IfAbsent::Null,
        Some(node) => {
            return Err(wrong_shape(node, "`decoration_on_invalid`", "exception, ignore or null without quotes"));
        }
    };
    let inner_name = inner_name.transpose()?.flatten().map(|name| name.text.into());
    Ok(Decoration { target: target.parsed(), inner_name, priority: priority.transpose()?.unwrap_or(0), if_absent })
}
