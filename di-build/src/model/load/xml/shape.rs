//! Reads an element that must have some shape, and words the error when it hasn't.

use di_source::{Attribute, CollectVec, Diagnostic, Element, Origin};

use crate::model::codes;
use crate::model::load::Read;
use crate::model::text::Written;

const NAMESPACE: &str = "http://symfony.com/schema/dic/services";
/// Editors add `xsi:schemaLocation`.
const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";
/// More would not be shown.
const MAX_FAULTS: usize = 100;

/// Every attribute, child and text that the element may not have.
pub fn strays(element: &Element, attributes: &[&str], children: &[&str]) -> Vec<Diagnostic> {
    let names = stray_attributes(element, attributes).chain(stray_children(element, children));
    names.chain(stray_text(element)).collect_vec()
}

pub fn stray_attributes(element: &Element, known: &[&str]) -> impl Iterator<Item = Diagnostic> {
    let faults = element.attributes().iter().filter_map(move |attribute| match attribute.namespace() {
        Some(SCHEMA_INSTANCE) => None,
        None if known.contains(&attribute.name()) => None,
        _ => Some(unknown(element, "attribute", attribute.name(), attribute.origin(), known)),
    });
    faults.take(MAX_FAULTS)
}

fn stray_children(element: &Element, known: &[&str]) -> impl Iterator<Item = Diagnostic> {
    let faults = element.children().iter().filter_map(move |child| {
        let is_known = known.contains(&child.name());
        foreign(child).or_else(|| (!is_known).then(|| unknown(element, "element", child.name(), child.origin(), known)))
    });
    faults.take(MAX_FAULTS)
}

pub fn stray_text(element: &Element) -> Option<Diagnostic> {
    content(element).map(|text| {
        Diagnostic::error(codes::WRONG_SHAPE, format!("`<{}>` takes no text", element.name()))
            .at(&text.origin, "")
            .help("remove it, or make it a comment: `<!-- … -->`")
    })
}

fn unknown(owner: &Element, what: &str, wrong: &str, origin: &Origin, known: &[&str]) -> Diagnostic {
    let advice = match known {
        [] => format!("it has no {what}s"),
        _ => format!("its {what}s are `{}`", known.join("`, `")),
    };
    Diagnostic::error(codes::UNKNOWN_KEY, format!("`<{}>` has no {what} `{wrong}`", owner.name()))
        .at(origin, format!("unknown {what}"))
        .suggest(wrong, known, advice)
}

/// An element with no namespace is ours.
pub fn is_foreign(element: &Element) -> bool {
    element.namespace().is_some_and(|namespace| namespace != NAMESPACE)
}

/// The error for an element of another namespace.
pub fn foreign(element: &Element) -> Option<Diagnostic> {
    let namespace = element.namespace().filter(|_| is_foreign(element))?;
    let message = format!("nothing reads `<{}>` of the namespace `{namespace}`", element.name());
    let fault = Diagnostic::error(codes::UNKNOWN_KEY, message).at(element.origin(), "unknown namespace");
    Some(fault.help(format!("remove it; the elements of a service file are in `{NAMESPACE}`")))
}

pub fn only(element: &Element, attributes: &[&str], children: &[&str]) -> Read<()> {
    strays(element, attributes, children).into_iter().next().map_or(Ok(()), Err)
}

/// Like [`only`], for an element that may have text.
pub fn only_with_text(element: &Element, attributes: &[&str], children: &[&str]) -> Read<()> {
    stray_attributes(element, attributes).chain(stray_children(element, children)).next().map_or(Ok(()), Err)
}

pub fn children<'a>(element: &'a Element, name: &'a str) -> impl Iterator<Item = &'a Element> {
    element.children().iter().filter(move |child| child.name() == name && !is_foreign(child))
}

/// The child with this name, of which there may be one.
pub fn child<'a>(element: &'a Element, name: &'a str) -> Read<Option<&'a Element>> {
    let mut all = children(element, name);
    match (all.next(), all.next()) {
        (Some(first), Some(second)) => Err(Diagnostic::error(
            di_source::codes::DUPLICATE_KEY,
            format!("`<{}>` has `<{name}>` twice", element.name()),
        )
        .at(second.origin(), "given again here")
        .also(first.origin(), "first given here")
        .help("remove one of them")),
        (first, _) => Ok(first),
    }
}

/// An attribute's text. An empty attribute counts as absent.
pub fn optional(element: &Element, name: &str) -> Option<Written> {
    let attribute = element.attribute(name).filter(|attribute| !attribute.text().is_empty())?;
    Some(Written::new(attribute.text(), attribute.text_origin()))
}

pub fn required(element: &Element, name: &str) -> Read<Written> {
    optional(element, name).ok_or_else(|| {
        Diagnostic::error(codes::WRONG_SHAPE, format!("this `<{}>` has no `{name}`", element.name()))
            .at(element.origin(), "")
            .help(format!("add it: `{name}=\"…\"`"))
    })
}

/// The text of an element that holds a name or a path.
pub fn content(element: &Element) -> Option<Written> {
    Some(element.text().trim_ascii()).filter(|it| !it.is_empty()).map(|it| Written::new(it, element.text_origin()))
}

/// An attribute that is one of some words.
pub fn choice<T: Copy>(element: &Element, name: &str, choices: &[(&str, T)]) -> Read<Option<T>> {
    let Some(attribute) = element.attribute(name) else { return Ok(None) };
    let text = attribute.text();
    let chosen = choices.iter().find(|(word, _)| *word == text).map(|(_, meaning)| Some(*meaning));
    chosen.ok_or_else(|| no_choice(attribute, &choices.iter().map(|(word, _)| *word).collect_vec()))
}

fn no_choice(attribute: &Attribute, words: &[&str]) -> Diagnostic {
    let text = attribute.text();
    Diagnostic::error(codes::WRONG_SHAPE, format!("`{}` can't be `{text}`", attribute.name()))
        .at(attribute.text_origin(), "")
        .suggest(text, words, format!("write one of `{}`", words.join("`, `")))
}

pub fn flag(element: &Element, name: &str) -> Read<Option<bool>> {
    choice(element, name, &[("true", true), ("false", false)])
}

/// The `exclude` attribute and the `<exclude>` children.
pub fn exclusions(element: &Element) -> Vec<Written> {
    optional(element, "exclude").into_iter().chain(children(element, "exclude").filter_map(content)).collect_vec()
}
