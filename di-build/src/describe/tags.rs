//! Each tag: the services that have it, and who consumes it.

use std::collections::{BTreeMap, BTreeSet};

use di_config::__private::Object;
use di_config::Value as Json;

use super::secrets::Secrets;
use super::{Subject, list, place, text};
use crate::model::definition::Tag;

pub fn one(tag: &Tag, secrets: &Secrets) -> Object {
    Object::default()
        .with("name", tag.name())
        .with("attributes", Json::map(tag.attributes().map(|(key, value)| (key, text::value(value, secrets)))))
        .with_some("origin", place(tag.origin()))
}

/// By tag, the services that collect it and the code that looks for it. A tag that nothing consumes has none.
pub fn consumers(subject: &Subject<'_>) -> BTreeMap<String, BTreeSet<String>> {
    let mut consumers: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for stage in [subject.history.fullest(), subject.history.last()] {
        for (id, definition) in stage.definitions.iter().filter(|(_, definition)| !definition.is_abstract) {
            definition.tags.iter().for_each(|tag| _ = consumers.entry(tag.name().to_owned()).or_default());
            definition.walk(|value| {
                if let Some(tag) = subject.history.tag_of(value) {
                    consumers.entry(tag.to_owned()).or_default().insert(id.clone());
                }
            });
        }
    }
    for (tag, asker) in &subject.lookups.tags {
        consumers.entry(tag.clone()).or_default().insert(asker.clone());
    }
    consumers.entry(Tag::LOCATOR.to_owned()).and_modify(|it| _ = it.insert("the pass resolve_locators".to_owned()));
    consumers
}

pub fn all(subject: &Subject<'_>) -> Json {
    list(consumers(subject).into_iter().map(|(name, consumers)| {
        // A late pass may have changed the tags of the services that are left.
        let mut members = subject.history.last().find_tagged(&name);
        let is_removed = |id: &str| subject.history.removal(id).is_some();
        members.extend(subject.history.fullest().find_tagged(&name).into_iter().filter(|it| is_removed(it.id())));
        members.sort_by_key(|member| std::cmp::Reverse(member.priority()));
        let members = members.iter().map(|member| {
            one(member.tag(), &subject.secrets).with("id", member.id()).with("priority", member.priority())
        });
        Object::default().with("name", name.as_str()).with("consumers", list(consumers)).with("services", list(members))
    }))
}
