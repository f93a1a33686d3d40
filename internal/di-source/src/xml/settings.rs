//! Reads an XML element as settings.

use crate::{Attribute, Element, KeyMap, Kind, Map, Origin, REPLACE, Value, ValueExt};

/// On an element, what `!replace` is in YAML.
const REPLACE_ATTRIBUTE: &str = "_replace";

impl Value {
    /// The content of an XML element, as settings.
    ///
    /// Attributes and child elements become keys, and a repeated name becomes a list. An element with only text is
    /// that text, text beside keys is the key `value`, and an empty element is null. Attributes of another namespace,
    /// such as `xsi:schemaLocation`, are left out. `_replace="true"` gives the key of its element the tag `!replace`.
    ///
    /// ```
    /// use di_config::{Element, Source, Value};
    ///
    /// let root = Element::from_xml(&Source::new("app.xml", "<app port='80'><host>a</host><host>b</host></app>"))?;
    /// let expected = Value::map([("port", Value::from(80)), ("host", Value::from(["a", "b"]))]);
    /// assert_eq!(Value::from_element(&root), expected);
    /// # Ok::<(), di_config::Error>(())
    /// ```
    pub fn from_element(element: &Element) -> Self {
        content(element).relocated(&Origin::in_xml_setting)
    }
}

fn content(element: &Element) -> Value {
    let mut groups: KeyMap<&str, (&Origin, Vec<Value>)> = KeyMap::new();
    let mut add = |name, origin, value| groups.entry(name).or_insert_with(|| (origin, Vec::new())).1.push(value);
    for attribute in element.attributes() {
        let is_own = attribute.namespace().is_none() || attribute.namespace() == element.namespace();
        if is_own && !(attribute.name() == REPLACE_ATTRIBUTE && matches!(attribute.value().kind(), Kind::Bool(_))) {
            add(attribute.name(), attribute.origin(), value_of(attribute));
        }
    }
    let mut replacing = Vec::new();
    for child in element.children() {
        add(child.name(), child.origin(), content(child));
        if child.attribute(REPLACE_ATTRIBUTE).is_some_and(|it| *it.value().kind() == Kind::Bool(true)) {
            replacing.push(child.name());
        }
    }
    match (text(element), groups.is_empty()) {
        (Some(text), true) => return text,
        (None, true) => return Value::new(Kind::Null, element.origin().clone()),
        (Some(text), false) => groups.entry("value").or_insert((element.text_origin(), Vec::new())).1.push(text),
        (None, false) => {}
    }
    let mut map = Map::default();
    for (name, (origin, values)) in groups {
        let mut value = match <[Value; 1]>::try_from(values) {
            Ok([only]) => only,
            Err(several) => Value::new(Kind::List(several), origin.clone()),
        };
        if replacing.contains(&name) {
            value = Value::new(Kind::Tagged(REPLACE.to_owned(), Box::new(value)), origin.clone());
        }
        map.insert(name, origin.clone(), value);
    }
    Value::new(Kind::Map(map), element.origin().clone())
}

/// A blank that is written as `&#9;` is meant, so a number beside it is text.
fn value_of(attribute: &Attribute) -> Value {
    let (value, text) = (attribute.value(), attribute.text());
    let is_escaped = text != text.trim_ascii() && value.origin().text().is_some_and(|written| written.contains('&'));
    if is_escaped { value.with_kind(Kind::String(text.to_owned())) } else { value }
}

/// Indentation around the text is not part of it.
fn text(element: &Element) -> Option<Value> {
    let (value, trimmed) = (element.value(), element.text().trim_ascii());
    let is = |word: &str| trimmed.eq_ignore_ascii_case(word);
    Some(value.with_kind(match value.kind() {
        _ if trimmed.is_empty() => return None,
        _ if is("null") => Kind::Null,
        _ if is("true") || is("false") => Kind::Bool(is("true")),
        Kind::String(_) => Kind::String(trimmed.to_owned()),
        number => number.clone(),
    }))
}
