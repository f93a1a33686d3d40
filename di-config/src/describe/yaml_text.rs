//! Writes keys and values as YAML that reads back the same.

use di_source::CollectVec;

use crate::{Kind, Source, Value};

/// A value on one line.
pub fn inline(value: &Value) -> String {
    match value.kind() {
        Kind::Bool(flag) => flag.to_string(),
        Kind::Int(number) => number.to_string(),
        Kind::Float(number) if number.is_nan() => ".nan".to_owned(),
        Kind::Float(number) => format!("{number:?}").replace("inf", ".inf"),
        Kind::String(content) => text(content),
        Kind::List(items) => format!("[{}]", items.iter().map(inline).collect_vec().join(", ")),
        Kind::Map(map) if map.is_empty() => "{}".to_owned(),
        Kind::Map(map) => {
            let entries = map.iter().map(|entry| format!("{}: {}", text(entry.key()), inline(entry.value())));
            format!("{{ {} }}", entries.collect_vec().join(", "))
        }
        Kind::Tagged(tag, value) => format!("!{tag} {}", inline(value)),
        _ => "~".to_owned(),
    }
}

pub fn text(text: &str) -> String {
    let is_simple = text.chars().all(|c| c.is_alphanumeric() || "_-./ ".contains(c)) && !text.starts_with('-');
    // Other YAML readers take these for booleans.
    let is_old_boolean = ["yes", "no", "on", "off"].iter().any(|word| text.eq_ignore_ascii_case(word));
    let reads_back = || Value::from_yaml(&Source::new("", text)).is_ok_and(|read| read.as_str() == Some(text));
    if is_simple && !is_old_boolean && reads_back() {
        text.to_owned()
    } else if text.contains(|c: char| c.is_control() || c == '\'') {
        double_quoted(text)
    } else {
        format!("'{text}'")
    }
}

/// JSON's quoting is that of YAML and TOML too, but leaves the control characters from U+007F on, which they refuse.
pub fn double_quoted(text: &str) -> String {
    let mut quoted = String::new();
    for c in serde_json::Value::from(text).to_string().chars() {
        if c.is_control() {
            quoted += &format!("\\u{:04x}", u32::from(c));
        } else {
            quoted.push(c);
        }
    }
    quoted
}
