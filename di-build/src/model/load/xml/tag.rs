//! The service format in XML: tags.

use di_source::{CollectVec, Element, KeyMap};

use super::shape::{children, content, only_with_text, required};
use crate::model::definition::{Kind, Tag, Value};
use crate::model::load::{Read, plain};
use crate::model::text::Written;

pub fn read(element: &Element) -> Read<Tag> {
    let names: Vec<&str> = element.attributes().iter().map(|attribute| attribute.name()).collect_vec();
    // Any attribute is fine, so only the children need a check.
    if !element.children().is_empty() {
        only_with_text(element, &names, &["attribute"])?;
    }
    // With its name as text, a tag can have an attribute that is called `name`.
    let (name, skipped) = match content(element) {
        Some(name) => (name, None),
        None => (Written::new(required(element, "name")?.text, element.origin()), Some("name")),
    };
    let mut attributes = KeyMap::new();
    for attribute in element.attributes().iter().filter(|attribute| Some(attribute.name()) != skipped) {
        let (key, value) = (attribute.name(), plain(&attribute.value()));
        // `short-name` is also `short_name`, so that a pass finds it under the name that YAML would give it.
        if key.contains('-') && !key.contains('_') {
            attributes.entry(key.replace('-', "_")).or_insert_with(|| value.clone());
        }
        attributes.insert(key.to_owned(), value);
    }
    attributes.extend(nested(element)?.into_iter().map(|(key, value)| (key.text, value)));
    Ok(Tag { name, attributes: attributes.into_iter().collect_vec() })
}

/// The `<attribute>` children. One that has such children itself is a map, or a list if their names count from 0.
fn nested(element: &Element) -> Read<Vec<(Written, Value)>> {
    let read = |attribute: &Element| {
        only_with_text(attribute, &["name"], &["attribute"])?;
        let entries = nested(attribute)?;
        let value = if entries.is_empty() {
            plain(&attribute.value())
        } else if entries.iter().enumerate().all(|(position, (key, _))| key.text == position.to_string()) {
            Value::new(Kind::List(entries.into_iter().map(|(_, value)| value).collect_vec()), attribute.origin())
        } else {
            Value::new(Kind::map(entries), attribute.origin())
        };
        Ok((required(attribute, "name")?, value))
    };
    children(element, "attribute").map(read).try_collect_vec()
}
