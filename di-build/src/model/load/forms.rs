//! Forms that both syntaxes have, so that each has one meaning and one message.

use di_source::{CollectVec, Diagnostic, Kind as Plain, Origin, Value as Node};

use super::Read;
use crate::model::codes;
use crate::model::definition::{Definition, Kind, Tag, Value};
use crate::model::text::{Selector, Written};

/// Plain data, in which `@` has no meaning.
pub fn plain(node: &Node) -> Value {
    let kind = match node.kind() {
        Plain::List(items) => Kind::List(items.iter().map(plain).collect_vec()),
        Plain::Map(map) => Kind::Map(
            map.iter().map(|entry| (Written::new(entry.key(), entry.origin()), plain(entry.value()))).collect_vec(),
        ),
        Plain::Tagged(tag, path) if tag == "const" => Kind::Constant(path.as_str().unwrap_or_default().to_owned()),
        _ => return node.into(),
    };
    Value::new(kind, node.origin())
}

/// The text that some base64 stands for.
pub fn binary(base64: &str, origin: &Origin) -> Read<Kind> {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let invalid = || {
        Diagnostic::error(codes::WRONG_SHAPE, "this is not valid base64")
            .at(origin, "")
            .help("use only letters, digits, `+` and `/`, and `=` at the end")
    };
    let (mut bytes, mut pending, mut bits) = (Vec::new(), 0_usize, 0);
    for digit in base64.trim_ascii_end().trim_end_matches('=').bytes().filter(|byte| !byte.is_ascii_whitespace()) {
        pending = (pending << 6 | DIGITS.iter().position(|known| *known == digit).ok_or_else(invalid)?) & 0xffff;
        bits += 6;
        if bits >= 8 {
            bits -= 8;
            bytes.push((pending >> bits) as u8);
        }
    }
    if bits == 6 {
        return Err(invalid());
    }
    Ok(String::from_utf8(bytes).map(|text| Kind::Text(text.into())).unwrap_or_else(|_| {
        Kind::Deferred(php_form(origin, "text that isn't UTF-8", "for a `Vec<u8>`, write a list of numbers"))
    }))
}

pub fn bindings(entries: Vec<(Written, Value)>) -> Vec<(Written<Selector>, Value)> {
    entries.into_iter().map(|(key, value)| (key.parsed(), value)).collect_vec()
}

/// What a warning says at each use. It is empty if the file says nothing.
pub fn deprecation(package: Option<Written>, version: Option<Written>, message: Option<Written>) -> String {
    let release: Vec<String> = package.into_iter().chain(version).map(|part| part.text).collect_vec();
    match message {
        Some(message) if release.is_empty() => message.text,
        Some(message) => format!("since {}: {}", release.join(" "), message.text),
        None if release.is_empty() => String::new(),
        None => format!("since {}: stop using it before it is removed", release.join(" ")),
    }
}

/// `lazy` may name an interface, which is short for `lazy: true` and a `proxy` tag.
pub fn lazy_as(definition: &mut Definition, interface: Written) -> Read<()> {
    let text = &interface.text;
    let is_word = text.chars().all(char::is_lowercase) || ["true", "false"].contains(&text.to_lowercase().as_str());
    if is_word {
        return Err(Diagnostic::error(codes::WRONG_SHAPE, format!("`lazy` can't be the text `{text}`"))
            .at(&interface.origin, "")
            .help("write true or false; in YAML, without quotes"));
    }
    let name = Written::new("proxy", &interface.origin);
    let attributes = vec![("interface".to_owned(), Value::from(text).placed(&interface.origin))];
    definition.flags.lazy = Some(true);
    definition.tags.push(Tag { name, attributes });
    Ok(())
}

/// For what Symfony accepts and ignores. Such files load, but not in silence.
pub fn no_effect(what: &str, origin: &Origin, advice: &str) -> Diagnostic {
    Diagnostic::warning(codes::NO_EFFECT, format!("{what} has no effect here")).at(origin, "ignored").help(advice)
}

pub fn constructor_and_factory(origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::WRONG_SHAPE, "a service can't have both `constructor` and `factory`")
        .at(origin, "")
        .help("remove one of them")
}

pub fn php_form(origin: &Origin, form: &str, rust_way: &str) -> Diagnostic {
    Diagnostic::error(codes::PHP_FORM, format!("{form} has a meaning only in PHP")).at(origin, "").help(rust_way)
}

pub fn file(origin: &Origin) -> Diagnostic {
    php_form(origin, "`file`", "declare the module with `mod`; Rust needs nothing loaded")
}

pub fn closure(origin: &Origin) -> Diagnostic {
    php_form(origin, "a closure made from a callable", "pass the service itself, or write a Rust closure with `@=`")
}

pub fn default_method(key: &str, origin: &Origin) -> Diagnostic {
    php_form(
        origin,
        &format!("`{key}`"),
        "put the key and the priority on the type: `#[di(tag(\"name\", priority = 1))]`",
    )
}
