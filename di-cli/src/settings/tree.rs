//! Builds the tree that the derive would, without the application's code. So it lacks the validation functions, takes
//! anything for a type that serde reads, and knows of a default that is an expression only that there is one.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::path::PathBuf;
use std::time::Duration;

use di_config::__private::{record, switch, variants, with_option};
use di_config::{Config, Node, Tree, Value};
use di_description::{SettingsNode, SettingsService, SettingsShape};
use serde::Deserialize;

pub fn tree(service: &SettingsService) -> Tree {
    Tree::new("", node(&service.root))
}

fn node(described: &SettingsNode) -> Node {
    let item = || described.children.first().map_or_else(Value::node, node);
    let mut node = match described.shape {
        SettingsShape::Section => section(described),
        SettingsShape::List => with_option(Node::list(item()).strict().into_any(), "default", Some([(); 0].into())),
        SettingsShape::Map => {
            let empty = Value::map([("", ()); 0]);
            with_option(Node::keyed(item()).strict().keep_dashes().into_any(), "default", Some(empty))
        }
        SettingsShape::Choice => {
            let content = |it: &SettingsNode| (it.shape != SettingsShape::Name).then(|| node(it));
            variants(described.children.iter().map(|it| (it.key.as_str(), it.doc.as_deref(), content(it))).collect())
        }
        SettingsShape::Name | SettingsShape::Value => standard(described.standard.as_deref().unwrap_or_default()),
    };
    if described.optional {
        node = with_option(node.nullable(), "default", None);
    }
    for option in &described.options {
        let literal = Value::deserialize(&option.value).ok().filter(|_| !option.value.is_null());
        node = with_option(node, &option.name, literal);
    }
    described.doc.iter().fold(node, Node::info)
}

fn section(described: &SettingsNode) -> Node {
    let has = |name| described.option(name).is_some();
    let is_on = (has("can_be_enabled") || has("can_be_disabled")).then(|| has("can_be_disabled"));
    let mut section = is_on.map_or_else(record, switch);
    if let Some(key) = described.option("shorthand").and_then(|it| it.value.as_str()) {
        section = section.shorthand(key);
        if is_on == Some(false) {
            section = section.can_be_enabled();
        }
    }
    if has("ignore_extra_keys") {
        section = section.ignore_extra_keys();
    }
    for child in &described.children {
        let enabled = is_on.filter(|_| child.key == "enabled").map(Value::from);
        section = section
            .child(&child.key, enabled.into_iter().fold(node(child), |it, on| with_option(it, "default", Some(on))));
        if let Some(singular) = child.option("singular").and_then(|it| it.value.as_str()) {
            section = section.singular(singular, &child.key);
        }
    }
    section.into_any()
}

fn standard(name: &str) -> Node {
    macro_rules! by_name {
        ($($known:ident)*) => {
            match name {
                $(stringify!($known) => $known::node(),)*
                _ if name.starts_with("NonZero") => Node::integer().min(1).required().into_any(),
                _ => Node::variable().required().into_any(),
            }
        };
    }
    by_name!(
        u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char String PathBuf Duration IpAddr Ipv4Addr
        Ipv6Addr SocketAddr Value
    )
}
