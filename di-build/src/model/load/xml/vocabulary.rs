//! The service format in XML: the names that an editor may offer.

use di_source::CollectVec;

use super::service::{self, Allowed};
use super::value;

type Words = Vec<&'static str>;

/// The attributes of an element. The empty name stands for the document.
pub fn attributes(element: &str) -> Words {
    let own: &[&str] = match element {
        "service" => &["alias"],
        "when" => &["env"],
        "import" => &["resource", "ignore-errors"],
        "stack" => &["id", "public"],
        "call" => &["method", "returns-clone", "signature"],
        "factory" | "configurator" => &["function", "class", "service", "method"],
        "start" | "run" | "shutdown" => &["method", "signature"],
        "deprecated" => &["package", "version"],
        "settings" => &["env-prefix"],
        "tag" => &["name", "priority"],
        "attribute" => &["name"],
        _ if is_value(element) => value::ATTRIBUTES,
        _ => &[],
    };
    let of_definition = definition(element).map(|it| it.attributes.concat()).unwrap_or_default();
    without_php([&of_definition, own].concat())
}

/// The elements that may stand in an element.
pub fn children(element: &str) -> Words {
    if let Some(allowed) = definition(element) {
        return without_php(allowed.children.concat());
    }
    match element {
        "" => vec!["container"],
        "container" => vec!["imports", "parameters", "services", "when"],
        "when" => vec!["imports", "parameters", "services"],
        "imports" => vec!["import"],
        "parameters" | "parameter" => vec!["parameter"],
        "services" => vec!["service", "defaults", "instanceof", "prototype", "stack"],
        "stack" => vec!["service", "deprecated"],
        "call" => vec!["argument"],
        "factory" | "configurator" => vec!["service"],
        "settings" => vec!["file", "optional-file"],
        "tag" | "attribute" => vec!["attribute"],
        "argument" | "case" => vec!["argument", "service", "exclude"],
        "property" => vec!["property", "service", "exclude"],
        "bind" => vec!["bind", "service", "exclude"],
        _ => Vec::new(),
    }
}

/// The values of an attribute that has only a few.
pub fn values(attribute: &str) -> Words {
    match attribute {
        "type" => without_php(value::TYPES.iter().map(|(name, _)| *name).collect_vec()),
        "on-invalid" | "decoration-on-invalid" => value::IF_ABSENT[..3].iter().map(|(name, _)| *name).collect_vec(),
        "ignore-errors" => vec!["not_found", "true", "false"],
        "public" | "shared" | "lazy" | "eager" | "autowire" | "autoconfigure" | "abstract" | "synthetic" | "split"
        | "trim" | "returns-clone" | "exclude-self" => vec!["true", "false"],
        _ => Vec::new(),
    }
}

/// Whether an element is `<argument>`, or like it.
pub fn is_value(element: &str) -> bool {
    ["argument", "parameter", "property", "bind", "case", "otherwise"].contains(&element)
}

fn definition(element: &str) -> Option<&'static Allowed> {
    match element {
        "service" => Some(&service::SERVICE),
        "prototype" => Some(&service::PROTOTYPE),
        "instanceof" => Some(&service::INSTANCEOF),
        "defaults" => Some(&service::DEFAULTS),
        _ => None,
    }
}

/// The loader knows these only to say that they mean nothing in Rust.
fn without_php(mut words: Words) -> Words {
    words.retain(|word| {
        !["file", "from-callable", "closure", "default-index-method", "default-priority-method"].contains(word)
    });
    words
}
