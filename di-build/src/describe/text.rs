//! Values and definitions on one line each, much as a service file spells them.

use di_source::{CollectVec, MASK, PushAll};

use crate::model::definition::{Alias, Arguments, Callable, Definition, IfAbsent, Kind, Tag, Value};
use crate::model::secrets::Secrets;
use crate::model::text::{Id, Template, Written};

pub fn value(it: &Value, secrets: &Secrets) -> String {
    let items = |items: Vec<&Value>| items.into_iter().map(|it| value(it, secrets)).collect_vec().join(", ");
    let map = |entries: &[(Written<Template>, Value)]| {
        braced(entries.iter().map(|(key, it)| format!("{}: {}", secrets.hide(&key.text), value(it, secrets))))
    };
    match &it.kind {
        _ if secrets.covers(it) => MASK.to_owned(),
        Kind::Null => "~".to_owned(),
        Kind::Bool(flag) => flag.to_string(),
        Kind::Int(number) => number.to_string(),
        Kind::Float(number) => format!("{number:?}"),
        Kind::Text(text) => format!("'{}'", secrets.hide(text).replace('\'', "''")),
        Kind::Map(entries) => map(entries),
        Kind::Collection(collection) if collection.is_keyed || collection.is_locator => map(&collection.entries),
        Kind::List(_) | Kind::Collection(_) => format!("[{}]", items(it.parts())),
        Kind::Reference(id, IfAbsent::Fail) => format!("@{id}"),
        Kind::Reference(id, _) => format!("@?{id}"),
        Kind::Tagged(query) if query.is_locator => format!("!tagged_locator {}", query.tag),
        Kind::Tagged(query) => format!("!tagged_iterator {}", query.tag),
        Kind::Closure(inner) => format!("!service_closure {}", value(inner, secrets)),
        Kind::Abstract(reason) => format!("!abstract {reason}"),
        Kind::Assisted => "!assisted".to_owned(),
        Kind::Constant(path) => format!("!const {path}"),
        Kind::Expression { code, .. } => format!("@={}", secrets.hide(code)),
        Kind::Deferred(fault) => format!("<error {}>", fault.code()),
        Kind::Invalid(_) => "<error>".to_owned(),
    }
}

fn braced(entries: impl Iterator<Item = String>) -> String {
    let inside = entries.collect_vec().join(", ");
    if inside.is_empty() { "{}".to_owned() } else { format!("{{ {inside} }}") }
}

pub fn callable(callable: &Callable, secrets: &Secrets) -> String {
    match callable {
        Callable::Path(path) => path.text.clone(),
        Callable::Associated { owner, name } => {
            format!("{}::{}", owner.as_ref().map_or("Self", |owner| &owner.text), name.text)
        }
        Callable::Method { service, name } => format!("{}.{}", value(service, secrets), name.text),
    }
}

fn tag(tag: &Tag, secrets: &Secrets) -> String {
    let attributes = tag.attributes().map(|(key, it)| format!("{key}: {}", value(it, secrets)));
    if tag.attributes.is_empty() { tag.name().to_owned() } else { format!("{} {}", tag.name(), braced(attributes)) }
}

fn arguments(arguments: &Arguments, secrets: &Secrets) -> Vec<String> {
    let given = arguments.given.iter().map(|it| format!("{}: {}", it.key, value(&it.value, secrets)));
    given.chain(arguments.wired.iter().map(|(name, it)| format!("${name}: {}", value(it, secrets)))).collect_vec()
}

/// All that a pass can change in a definition.
pub fn facts(id: &Id, definition: &Definition, secrets: &Secrets) -> Vec<String> {
    let flags = definition.flags();
    let set = [
        ("public", definition.is_public()),
        ("not shared", !definition.is_shared()),
        ("eager", definition.is_eager()),
        ("lazy", flags.lazy == Some(true)),
        ("autowired", flags.autowire == Some(true)),
        ("abstract", definition.is_abstract),
        ("synthetic", definition.is_synthetic),
        ("settings", definition.settings.is_some()),
    ];
    let text = |written: &Written| written.text.clone();
    let decorated = definition.decorates().map(|(id, _)| id.to_owned());
    let named = [
        ("id", Some(id.to_string())),
        ("class", definition.class_or_id(id).as_ref().map(text)),
        ("parent", definition.parent().map(str::to_owned)),
        ("factory", definition.factory.as_ref().map(|it| callable(it, secrets))),
        ("configurator", definition.configurator.as_ref().map(|it| callable(it, secrets))),
        ("signature", definition.signature.as_ref().map(text)),
        ("decorates", decorated),
        ("scope", definition.scope.as_ref().map(text)),
        ("start", definition.start.as_ref().map(|call| text(&call.method))),
        ("run", definition.run.as_ref().map(|call| text(&call.method))),
        ("shutdown", definition.shutdown.as_ref().map(|call| text(&call.method))),
        ("select", definition.select.as_ref().map(|select| value(&select.selector, secrets))),
    ];
    let mut facts = named.into_iter().filter_map(|(key, text)| Some(format!("{key} {}", text?))).collect_vec();
    facts.push_all(set.into_iter().filter(|(_, is_set)| *is_set).map(|(flag, _)| flag.to_owned()));
    facts.push_all(definition.entries().map(|entry| format!("entry {entry}")));
    facts.push_all(arguments(&definition.arguments, secrets).into_iter().map(|it| format!("argument {it}")));
    let properties = definition.properties.iter();
    facts.push_all(properties.map(|(field, it)| format!("property {}: {}", field.text, value(it, secrets))));
    let calls = definition.calls.iter();
    facts.push_all(
        calls.map(|call| format!("call {}({})", call.method(), arguments(&call.arguments, secrets).join(", "))),
    );
    facts.push_all(definition.tags.iter().map(|it| format!("tag {}", tag(it, secrets))));
    facts
}

pub fn alias_facts(id: &str, alias: &Alias) -> Vec<String> {
    let public = alias.is_public.then(|| "public".to_owned());
    [format!("alias {id}: @{}", alias.target())].into_iter().chain(public).collect_vec()
}
