//! Each tag: the services that have it, and who consumes it.

use std::collections::BTreeMap;

use di_description::{TagUsage, Tagged};
use di_source::OrderBy;

use super::{Subject, history, place, text};
use crate::model::definition::Tag;
use crate::model::lookups::Asker;
use crate::model::reserved;
use crate::model::secrets::Secrets;

/// By tag, the services that collect it and the code that looks for it.
pub type Consumers = BTreeMap<String, Vec<String>>;

pub fn one(tag: &Tag, secrets: &Secrets) -> di_description::Tag {
    let mut attributes = BTreeMap::new();
    for (key, value) in tag.attributes() {
        attributes.insert(key.to_owned(), text::value(value, secrets));
    }
    di_description::Tag { name: tag.name().to_owned(), attributes, origin: place(tag.origin()) }
}

/// Every tag, also one that nothing consumes. The consumers are sorted.
pub fn consumers(subject: &Subject<'_>) -> Consumers {
    let mut consumers = Consumers::new();
    for snapshot in [subject.history.fullest(), subject.history.last()] {
        for (id, definition) in snapshot.definitions.iter().filter(|(_, definition)| !definition.is_abstract) {
            for tag in &definition.tags {
                consumers.entry(tag.name().to_owned()).or_default();
            }
            definition.walk_values(|value| {
                if let Some(query) = value.query() {
                    consumers.entry(query.tag.clone()).or_default().push(id.to_string());
                }
            });
        }
    }
    for (tag, asker) in &subject.lookups.tags {
        consumers.entry(tag.clone()).or_default().push(match asker {
            Asker::Script | Asker::BuiltIn => "the build script".to_owned(),
            Asker::Pass(name) => format!("the pass {}", history::pass_name(name)),
        });
    }
    if let Some(of_locators) = consumers.get_mut(reserved::LOCATOR) {
        of_locators.push("the pass resolve_locators".to_owned());
    }
    if let Some(of_slices) = consumers.get_mut(reserved::SLICE) {
        of_slices.push("the container".to_owned());
    }
    for of_tag in consumers.values_mut() {
        of_tag.order_by(String::clone);
        of_tag.dedup();
    }
    consumers
}

pub fn all(subject: &Subject<'_>, consumers: Consumers) -> Vec<TagUsage> {
    let mut usages = Vec::new();
    for (tag, consumers) in consumers {
        usages.push(TagUsage { services: members(subject, &tag), name: tag, consumers });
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
    members.order_by(|member| std::cmp::Reverse(member.priority()));

    let mut described = Vec::new();
    for member in &members {
        let di_description::Tag { name, attributes, origin } = one(member.tag(), &subject.secrets);
        described.push(Tagged { id: member.id().to_owned(), name, priority: member.priority(), attributes, origin });
    }
    described
}
