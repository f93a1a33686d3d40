//! Each tag: the services that have it, and who consumes it.

use std::collections::{BTreeMap, BTreeSet};

use di_description::{TagUsage, Tagged};

use super::secrets::Secrets;
use super::{Subject, history, place, text};
use crate::model::definition::Tag;
use crate::model::lookups::Asker;

/// By tag, the services that collect it and the code that looks for it. A tag that nothing consumes has none.
pub type Consumers = BTreeMap<String, BTreeSet<String>>;

pub fn one(tag: &Tag, secrets: &Secrets) -> di_description::Tag {
    let mut attributes = BTreeMap::new();
    for (key, value) in tag.attributes() {
        attributes.insert(key.to_owned(), text::value(value, secrets));
    }
    di_description::Tag { name: tag.name().to_owned(), attributes, origin: place(tag.origin()) }
}

pub fn consumers(subject: &Subject<'_>) -> Consumers {
    let mut consumers = Consumers::new();
    for snapshot in [subject.history.fullest(), subject.history.last()] {
        for (id, definition) in snapshot.definitions.iter().filter(|(_, definition)| !definition.is_abstract) {
            definition.tags.iter().for_each(|tag| _ = consumers.entry(tag.name().to_owned()).or_default());
            definition.walk(|value| {
                if let Some(tag) = subject.history.tag_of(value) {
                    consumers.entry(tag.to_owned()).or_default().insert(id.to_string());
                }
            });
        }
    }
    for (tag, asker) in &subject.lookups.tags {
        consumers.entry(tag.clone()).or_default().insert(match asker {
            Asker::Script => "the build script".to_owned(),
            Asker::Pass(name) => format!("the pass {}", history::pass_name(name)),
        });
    }
    consumers.entry(Tag::LOCATOR.to_owned()).and_modify(|it| _ = it.insert("the pass resolve_locators".to_owned()));
    consumers
}

pub fn all(subject: &Subject<'_>) -> Vec<TagUsage> {
    let mut usages = Vec::new();
    for (name, consumers) in &consumers(subject) {
        let services = members(subject, name);
        usages.push(TagUsage { name: name.clone(), consumers: consumers.iter().cloned().collect(), services });
    }
    usages
}

/// The services that have a tag, removed ones too.
fn members(subject: &Subject<'_>, tag: &str) -> Vec<Tagged> {
    // A late pass may have changed the tags of the services that are left.
    let mut members = subject.history.last().tagged(tag);
    for member in subject.history.fullest().tagged(tag) {
        if subject.history.removal(member.id()).is_some() {
            members.push(member);
        }
    }
    members.sort_by_key(|member| std::cmp::Reverse(member.priority()));

    let mut described = Vec::new();
    for member in &members {
        let di_description::Tag { name, attributes, origin } = one(member.tag(), &subject.secrets);
        described.push(Tagged { id: member.id().to_owned(), name, priority: member.priority(), attributes, origin });
    }
    described
}
