//! Reads a node that must have some shape, and words the error when it hasn't.

use di_source::{CollectVec, Diagnostic, Entry, Kind, Value as Node};

use crate::model::codes;
use crate::model::load::Read;
use crate::model::text::Written;

pub fn wrong_shape(node: &Node, name: &str, expected: &str) -> Diagnostic {
    Diagnostic::error(codes::WRONG_SHAPE, format!("{name} must be {expected}"))
        .at(node.origin(), format!("this is {}", node.kind().describe()))
        .help(format!("write {expected} here"))
}

pub fn unknown_key(entry: &Entry, name: &str, known: &[&str]) -> Diagnostic {
    let key = entry.key();
    let fault =
        Diagnostic::error(codes::UNKNOWN_KEY, format!("{name} has no key `{key}`")).at(entry.origin(), "unknown key");
    if key.contains('>') {
        return fault.help("inside `{ }`, a comma ends the value; put the type in quotes: `class: 'Foo<A, B>'`");
    }
    let advice = match key.starts_with('$') && known.contains(&"arguments") {
        true => "named arguments go under `arguments:`".to_owned(),
        false => format!("its keys are `{}`", known.join("`, `")),
    };
    fault.suggest(key, known, advice)
}

pub fn only_keys(node: &Node, name: &str, known: &[&str]) -> Read<()> {
    let unknown = entries(node, name)?.into_iter().find(|entry| !known.contains(&entry.key()));
    unknown.map_or(Ok(()), |entry| Err(unknown_key(entry, name, known)))
}

/// Null and `[]` count as an empty map.
pub fn entries<'a>(node: &'a Node, name: &str) -> Read<Vec<&'a Entry>> {
    match node.kind() {
        Kind::Map(map) => Ok(map.iter().collect_vec()),
        Kind::List(items) if items.is_empty() => Ok(Vec::new()),
        Kind::Null => Ok(Vec::new()),
        _ => Err(wrong_shape(node, name, "a map of `key: value`")),
    }
}

/// Null and `{}` count as an empty list.
pub fn items<'a>(node: &'a Node, name: &str) -> Read<&'a [Node]> {
    match node.kind() {
        Kind::List(items) => Ok(items),
        Kind::Map(map) if map.is_empty() => Ok(&[]),
        Kind::Null => Ok(&[]),
        _ => Err(wrong_shape(node, name, "a list")),
    }
}

/// A list, or a map whose keys are only labels, since each of its values has the key `naming`.
pub fn labelled_items<'a>(node: &'a Node, name: &str, naming: &str) -> Read<Vec<&'a Node>> {
    match node.kind() {
        Kind::Map(map) if map.iter().all(|entry| entry.value().get(naming).is_some()) => {
            Ok(map.iter().map(Entry::value).collect_vec())
        }
        _ => Ok(items(node, name)?.iter().collect_vec()),
    }
}

pub fn text(node: &Node, name: &str) -> Read<Written> {
    match node.kind() {
        Kind::String(text) if text.is_empty() => Err(wrong_shape(node, name, "text that isn't empty")),
        Kind::String(text) => Ok(Written::new(text, node.origin())),
        Kind::Int(number) => Ok(Written::new(number.to_string(), node.origin())),
        _ => Err(wrong_shape(node, name, "text")),
    }
}

/// Null and empty text count as absent.
pub fn optional_text(node: &Node, name: &str) -> Read<Option<Written>> {
    if *node.kind() == Kind::Null || node.as_str() == Some("") { Ok(None) } else { text(node, name).map(Some) }
}

/// One text or a list of them.
pub fn texts(node: &Node, name: &str) -> Read<Vec<Written>> {
    items(node, name).unwrap_or(std::slice::from_ref(node)).iter().map(|item| text(item, name)).try_collect_vec()
}

pub fn flag(node: &Node, name: &str) -> Read<Option<bool>> {
    match node.kind() {
        Kind::Bool(flag) => Ok(Some(*flag)),
        Kind::Int(number @ (0 | 1)) => Ok(Some(*number == 1)),
        Kind::Null => Ok(None),
        _ => Err(wrong_shape(node, name, "true or false")),
    }
}
