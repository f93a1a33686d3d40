//! What the options on types and on fields have in common.

use syn::meta::ParseNestedMeta;
use syn::parse::Parse;
use syn::{Attribute, Error, Result};

/// The options of a type or a factory.
pub const ON_TYPE: &[&str] = &[
    "id",
    "public",
    "shared",
    "eager",
    "scope",
    "provides",
    "tag",
    "decorates",
    "decoration_priority",
    "when",
    "start",
    "run",
    "shutdown",
    "entry",
    "settings",
    "crate",
];

/// The options of a field or a parameter.
pub const ON_FIELD: &[&str] = &["service", "value", "tagged", "index_by", "default", "assisted"];

/// Calls `read` with each option of each `#[di(…)]`, and gathers one error per faulty attribute.
pub fn each(attributes: &[Attribute], mut read: impl FnMut(&str, &ParseNestedMeta<'_>) -> Result<()>) -> Result<()> {
    let ours = attributes.iter().filter(|attribute| attribute.path().is_ident("di"));
    let faults = ours.filter_map(|attribute| {
        attribute.parse_nested_meta(|option| read(&option.path.require_ident()?.to_string(), &option)).err()
    });
    combined(faults)
}

pub fn combined(faults: impl Iterator<Item = Error>) -> Result<()> {
    let all = faults.reduce(|mut all, fault| {
        all.combine(fault);
        all
    });
    all.map_or(Ok(()), Err)
}

pub fn set<T>(slot: &mut Option<T>, option: &ParseNestedMeta<'_>, value: T) -> Result<()> {
    match slot.replace(value) {
        Some(_) => Err(option.error("this option is given twice; remove one")),
        None => Ok(()),
    }
}

/// Reads `= value`.
pub fn set_value<T: Parse>(slot: &mut Option<T>, option: &ParseNestedMeta<'_>) -> Result<()> {
    if !option.input.peek(syn::Token![=]) {
        let name = option.path.require_ident()?;
        return Err(option.error(format!("`{name}` needs a value: `{name} = …`")));
    }
    set(slot, option, option.value()?.parse()?)
}

pub fn unknown(name: &str, option: &ParseNestedMeta<'_>, here: &[&str], elsewhere: (&[&str], &str)) -> Error {
    if elsewhere.0.contains(&name) {
        return option.error(format!("`{name}` is an option of a {0}; move it to the {0}", elsewhere.1));
    }
    option.error(unknown_option(name, here))
}

/// The message for an option that doesn't exist, with the nearest that does.
pub fn unknown_option(name: &str, here: &[&str]) -> String {
    match nearest_option(name, here) {
        Some(known) => format!("unknown option `{name}`; did you mean `{known}`?"),
        None => format!("unknown option `{name}`; the options here are `{}`", here.join("`, `")),
    }
}

/// The option that a misspelt one most likely stands for.
pub fn nearest_option<'a>(name: &str, here: &[&'a str]) -> Option<&'a str> {
    here.iter().copied().min_by_key(|known| strsim::osa_distance(name, known)).filter(|known| is_near(name, known))
}

pub fn is_near(name: &str, known: &str) -> bool {
    strsim::osa_distance(name, known) <= 2
}
