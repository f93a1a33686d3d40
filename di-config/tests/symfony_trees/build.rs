//! Makes a node from a case's description, with the builder call that each option stands for.

use di_config::{Entry, Kind, Node, Value};

pub fn entries(value: &Value) -> Vec<&Entry> {
    if let Kind::Map(map) = value.kind() { map.iter().collect() } else { Vec::new() }
}

pub fn items(value: &Value) -> &[Value] {
    if let Kind::List(items) = value.kind() { items } else { &[] }
}

fn text(value: &Value) -> &str {
    value.as_str().expect("the option takes text")
}

/// Applies the options in their order, which matters: first those of the node's kind, else those of any node.
macro_rules! apply {
    ($description:expr, $start:expr, |$node:ident, $value:ident| { $($option:pat $(if $guard:expr)? => $call:expr,)* }) => {
        entries($description).into_iter().fold($start, |$node, entry| {
            let $value = entry.value();
            match entry.key() {
                $($option $(if $guard)? => $call,)*
                option => common($node, option, $value),
            }
        }).into_any()
    };
}

/// Adds the options that maps, lists and keyed nodes share.
macro_rules! apply_to_branch {
    ($description:expr, $start:expr, |$node:ident, $value:ident| { $($own:tt)* }) => {
        apply!($description, $start, |$node, $value| {
            $($own)*
            "can_be_unset" => $node.can_be_unset(),
            "no_deep_merge" => $node.no_deep_merge(),
            "no_new_keys" => $node.no_new_keys(),
            "normalize_keys" => if *$value == false.into() { $node.keep_dashes() } else { $node },
            "singular" => {
                let singular = text(&items($value)[0]);
                let plural = items($value).get(1).and_then(Value::as_str);
                $node.singular(singular, plural.map_or(format!("{singular}s"), str::to_owned))
            },
        })
    };
}

pub fn node(description: &Value) -> Node {
    let leaf = |start: Node<di_config::shape::Leaf>| {
        apply!(description, start, |node, value| {
            "default" => node.default(value.clone()),
            "not_empty" => node.not_empty(),
            "values" => node,
        })
    };
    match description.get("type").map_or("array", text).to_lowercase().as_str() {
        "scalar" => leaf(Node::scalar()),
        "string" => leaf(Node::string()),
        "variable" => leaf(Node::variable()),
        "enum" => leaf(Node::enumeration(items(description.get("values").expect("an enum has values")).to_vec())),
        "boolean" => apply!(description, Node::boolean(), |node, value| { "default" => node.default(value.clone()), }),
        "integer" => apply!(description, Node::integer(), |node, value| {
            "default" => node.default(value.clone()),
            "min" => node.min(whole(value, f64::ceil)),
            "max" => node.max(whole(value, f64::floor)),
        }),
        "float" => apply!(description, Node::float(), |node, value| {
            "default" => node.default(value.clone()),
            "min" => node.min(value.deserialize_into::<f64>().unwrap()),
            "max" => node.max(value.deserialize_into::<f64>().unwrap()),
        }),
        "array" => description.get("prototype").map_or_else(|| map(description), |item| collection(description, item)),
        other => panic!("unknown type `{other}`"),
    }
}

fn map(description: &Value) -> Node {
    apply_to_branch!(description, Node::map(), |map, value| {
        "children" => entries(value).iter().fold(map, |map, child| map.child(child.key(), node(child.value()))),
        "add_defaults" => map.add_defaults(),
        "can_be_enabled" => map.can_be_enabled(),
        "can_be_disabled" => map.can_be_disabled(),
        "extra_keys" => if value.as_str() == Some("drop") { map.ignore_extra_keys() } else { map.keep_extra_keys() },
        "string_becomes_key" => map.shorthand(text(value)),
    })
}

fn collection(description: &Value, item: &Value) -> Node {
    macro_rules! apply_to_collection {
        ($start:expr) => {
            apply_to_branch!(description, $start, |node, value| {
                // Symfony takes `extra_keys` here, to no effect.
                "prototype" | "key_attribute" | "extra_keys" => node,
                "default" => node.default(value.clone()),
                "at_least_one" | "not_empty" => node.not_empty(),
                "cast_to_list" => node.cast_to_list(),
            })
        };
    }
    match description.get("key_attribute") {
        Some(name) => apply_to_collection!(Node::keyed(node(item)).key_attribute(text(name))),
        None => apply_to_collection!(Node::list(node(item))),
    }
}

fn common<S>(node: Node<S>, option: &str, value: &Value) -> Node<S> {
    match option {
        "type" => node,
        "required" => node.required(),
        "no_overwrite" => node.no_overwrite(),
        "null_like" => node.null_like(value.clone()),
        "true_like" => node.true_like(value.clone()),
        "false_like" => node.false_like(value.clone()),
        // The builder names these two only where they are useful. Elsewhere they are closures.
        "cast_to_list" => node.normalize(|value| match value.kind() {
            Kind::List(_) | Kind::Map(_) => value,
            _ => vec![value].into(),
        }),
        "string_becomes_key" => {
            let key = text(value).to_owned();
            node.normalize(move |value| if value.as_str().is_some() { Value::map([(&key, value)]) } else { value })
        }
        other => panic!("the option `{other}` does not apply to {node:?}"),
    }
}

fn whole(limit: &Value, round: fn(f64) -> f64) -> i128 {
    match *limit.kind() {
        Kind::Int(limit) => limit,
        _ => round(limit.deserialize_into().unwrap()) as i128,
    }
}
