//! The service format in YAML: tags.

use di_source::{CollectVec, Diagnostic, Kind as Plain, Value as Node};

use super::shape::{entries, text};
use crate::model::codes;
use crate::model::definition::Tag;
use crate::model::load::{Read, plain};
use crate::model::text::Written;

pub fn read(node: &Node) -> Read<Tag> {
    let Plain::Map(map) = node.kind() else {
        return Ok(Tag { name: text(node, "a tag's name")?, attributes: Vec::new() });
    };
    let nested = map.iter().next().filter(|entry| map.len() == 1 && entry.value().as_str().is_none());
    let (name, attributes) =
        match (nested.and_then(|entry| Some((entry, entries(entry.value(), "").ok()?))), node.get("name")) {
            (Some((entry, attributes)), _) => (Written::new(entry.key(), entry.origin()), attributes),
            (None, Some(name)) => (
                Written::new(text(name, "a tag's name")?.text, node.origin()),
                map.iter().filter(|entry| entry.key() != "name").collect_vec(),
            ),
            (None, None) => {
                let fault = Diagnostic::error(codes::WRONG_SHAPE, "a tag has no name").at(node.origin(), "");
                return Err(fault.help("add it: `{ name: my.tag, … }`"));
            }
        };
    Ok(Tag {
        name,
        attributes: attributes.into_iter().map(|entry| (entry.key().to_owned(), plain(entry.value()))).collect_vec(),
    })
}
