//! The service format in YAML: the keys of one definition.

use di_config::{Diagnostic, Entry, Kind as Plain, Origin, Value as Node};

use super::shape::{entries, flag, items, only_keys, optional_text, text, unknown_key, wrong_shape};
use crate::codes;
use crate::definition::{
    Arguments, Call, Callable, Decoration, Definition, IfAbsent, Key, Kind, Select, Tag, Value, Written,
};
use crate::load::{Loader, Read, forms, plain};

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
    "deprecated",
    "decorates",
    "decoration_priority",
    "decoration_inner_name",
    "decoration_on_invalid",
    "scope",
    "start",
    "shutdown",
    "select",
    "cases",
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
            faults.extend(self.arguments(block).map(|arguments| definition.arguments = arguments).err());
        } else {
            let all = entries(block, name).map_err(|fault| match block.as_str() {
                Some(text) => {
                    fault.help(format!("for a service, write `{{ class: {text} }}`; for an alias, `'@{text}'`"))
                }
                None => fault,
            });
            for entry in all.map_err(|fault| faults.push(fault)).unwrap_or_default() {
                faults.extend(match entry.key() {
                    key if keys.contains(&key) => self.read_key(&mut definition, entry, block).err(),
                    key @ ("file" | "from_callable") => {
                        let form = if key == "file" { forms::file } else { forms::closure };
                        definition.generation_faults.push(form(entry.origin()));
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
            "parent" => definition.parent = optional_text(node, name)?,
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
            "deprecated" => definition.deprecation = deprecation(node)?,
            "arguments" => definition.arguments = self.arguments(node)?,
            "constructor" if block.get("factory").is_some() => {
                return Err(forms::constructor_and_factory(entry.origin()));
            }
            "constructor" => {
                definition.factory = optional_text(node, name)?.map(|name| Callable::Associated(None, name))
            }
            "factory" => definition.factory = self.callable(node, name)?,
            "configurator" => definition.configurator = self.callable(node, name)?,
            "properties" => definition.properties = self.named_values(node, name)?,
            "bind" => definition.bindings = self.named_values(node, name)?,
            "calls" => definition.calls = items(node, name)?.iter().map(|call| self.call(call)).collect::<Read<_>>()?,
            "tags" if node.get("name").is_some() => definition.tags.push(tag(node)?),
            "tags" => definition.tags.extend(items(node, name)?.iter().map(tag).collect::<Read<Vec<_>>>()?),
            "start" => definition.start = hook(node, name)?,
            "shutdown" => definition.shutdown = hook(node, name)?,
            "decorates" => {
                definition.decoration =
                    optional_text(node, name)?.map(|target| decoration(target, block)).transpose()?
            }
            "select" => {
                goes_with("cases")?;
                let cases = self.named_values(block.get("cases").unwrap_or(node), "`cases`")?;
                definition.select = Some(Select { selector: self.value(node), cases });
            }
            "cases" => goes_with("select")?,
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
        Ok(entries.map(|entry| (Written::new(entry.key(), entry.origin()), self.value(entry.value()))).collect())
    }

    fn callable(&mut self, node: &Node, name: &str) -> Read<Option<Callable>> {
        Ok(Some(match node.kind() {
            Plain::Null => return Ok(None),
            Plain::String(path) if path.starts_with('@') => {
                Callable::Method(self.value(node), Written::new("__invoke", node.origin()))
            }
            Plain::String(_) => Callable::Path(text(node, name)?),
            Plain::List(parts) if parts.len() == 2 => {
                let (owner, method) = (self.value(&parts[0]), text(&parts[1], "a method's name")?);
                match owner.kind {
                    Kind::Null | Kind::Text(_) => Callable::Associated(optional_text(&parts[0], name)?, method),
                    _ => Callable::Method(owner, method),
                }
            }
            Plain::List(parts) if parts.iter().filter_map(Node::as_str).any(|part| part.contains('<')) => {
                return Err(wrong_shape(node, name, "a type and a function")
                    .help("inside `[ ]`, a comma ends the value; put the type in quotes: `['Foo<A, B>', new]`"));
            }
            _ => return Err(wrong_shape(node, name, "a function's path, or `['@service', method]`")),
        }))
    }

    fn call(&mut self, node: &Node) -> Read<Call> {
        let forms = "`method: [arguments]`, `[method, [arguments]]` or `{ method: …, arguments: … }`";
        let (method, arguments, returns_clone) =
            match (node.kind(), node.get("method").filter(|method| method.as_str().is_some())) {
                (_, Some(method)) => {
                    self.warn_of_other_keys(node, &["method", "arguments", "returns_clone", "signature"])?;
                    (text(method, "`method`")?, node.get("arguments"), node.get("returns_clone"))
                }
                (Plain::List(parts), _) if (1..=3).contains(&parts.len()) => {
                    (text(&parts[0], "a method's name")?, parts.get(1), parts.get(2))
                }
                (Plain::Map(map), _)
                    if map.len() == 1 + usize::from(node.get("signature").is_some_and(|it| it.as_str().is_some())) =>
                {
                    let entry = map
                        .iter()
                        .find(|entry| map.len() == 1 || entry.key() != "signature")
                        .ok_or_else(|| wrong_shape(node, "a call", forms))?;
                    (Written::new(entry.key(), entry.origin()), Some(entry.value()), None)
                }
                _ => return Err(wrong_shape(node, "a call", forms)),
            };
        let mut call = Call::new(method);
        call.signature =
            node.get("signature").filter(|it| it.as_str().is_some()).map(|it| text(it, "`signature`")).transpose()?;
        call.returns_clone = returns_clone.map(|it| flag(it, "`returns_clone`")).transpose()?.flatten() == Some(true);
        match arguments.map(|arguments| (arguments, arguments.kind())) {
            Some((_, Plain::Tagged(tag, arguments))) if tag == "returns_clone" => {
                (call.arguments, call.returns_clone) = (self.arguments(arguments)?, true);
            }
            Some((arguments, _)) => call.arguments = self.arguments(arguments)?,
            None => {}
        }
        Ok(call)
    }

    fn warn_of_other_keys(&mut self, call: &Node, known: &[&str]) -> Read<()> {
        for entry in entries(call, "a call")?.into_iter().filter(|entry| !known.contains(&entry.key())) {
            let advice = format!("the keys of a call are `{}`", known.join("`, `"));
            self.builder.report(forms::no_effect(&format!("`{}`", entry.key()), entry.origin(), &advice));
        }
        Ok(())
    }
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

fn hook(node: &Node, name: &str) -> Read<Option<Call>> {
    let Some(method) = node.get("method") else { return Ok(optional_text(node, name)?.map(Call::new)) };
    only_keys(node, name, &["method", "signature"])?;
    let signature = node.get("signature").map(|signature| text(signature, "`signature`")).transpose()?;
    Ok(Some(Call { signature, ..Call::new(text(method, "`method`")?) }))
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
    let inner_name = inner_name.transpose()?.flatten().map(|name| name.text);
    Ok(Decoration { target, inner_name, priority: priority.transpose()?.unwrap_or(0), if_absent })
}

fn tag(node: &Node) -> Read<Tag> {
    let Plain::Map(map) = node.kind() else {
        return Ok(Tag { name: text(node, "a tag's name")?, attributes: Vec::new() });
    };
    let nested = map.iter().next().filter(|entry| map.len() == 1 && entry.value().as_str().is_none());
    let (name, attributes) =
        match (nested.and_then(|entry| Some((entry, entries(entry.value(), "").ok()?))), node.get("name")) {
            (Some((entry, attributes)), _) => (Written::new(entry.key(), entry.origin()), attributes),
            (None, Some(name)) => (
                Written::new(text(name, "a tag's name")?.text, node.origin()),
                map.iter().filter(|entry| entry.key() != "name").collect(),
            ),
            (None, None) => {
                let fault = Diagnostic::error(codes::WRONG_SHAPE, "a tag has no name").at(node.origin(), "");
                return Err(fault.help("add it: `{ name: my.tag, … }`"));
            }
        };
    Ok(Tag {
        name,
        attributes: attributes.into_iter().map(|entry| (entry.key().to_owned(), plain(entry.value()))).collect(),
    })
}
