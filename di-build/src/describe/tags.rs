//! Each tag: the services that have it, and who consumes it.

use std::collections::BTreeMap;

use di_description::{TagUsage, Tagged};
use di_source::OrderBy;
use indexmap::IndexMap;

use super::secrets::Secrets;
use super::{Subject, history, place, text};
use crate::model::definition::Tag;
use crate::model::lookups::Asker;

/// A tag, with the services that collect it and the code that looks for it.
pub struct Demand {
    pub tag: String,
    pub consumers: Vec<String>,
}

pub fn one(tag: &Tag, secrets: &Secrets) -> di_description::Tag {
    let mut attributes = BTreeMap::new();
    for (key, value) in tag.attributes() {
        attributes.insert(key.to_owned(), text::value(value, secrets));
    }
    di_description::Tag { name: tag.name().to_owned(), attributes, origin: place(tag.origin()) }
}

/// Every tag, also one that nothing consumes. Tags and consumers are sorted.
pub fn demands(subject: &Subject<'_>) -> Vec<Demand> {
    let mut demands = Vec::new();
    for (tag, mut consumers) in consumers_by_tag(subject) {
        if tag == Tag::LOCATOR {
            consumers.push("the pass resolve_locators".to_owned());
        }
        consumers.order_by(String::clone);
        consumers.dedup();
        demands.push(Demand { tag, consumers });
    }
    demands.order_by(|demand| demand.tag.clone());
    demands
}

fn consumers_by_tag(subject: &Subject<'_>) -> IndexMap<String, Vec<String>> {
    let mut consumers: IndexMap<String, Vec<String>> = IndexMap::new();
    for snapshot in [subject.history.fullest(), subject.history.last()] {
        for (id, definition) in snapshot.definitions.iter().filter(|(_, definition)| !definition.is_abstract) {
            for tag in &definition.tags {
                consumers.entry(tag.name().to_owned()).or_default();
            }
            definition.walk(|value| {
                if let Some(tag) = subject.history.tag_of(value) {
                    consumers.entry(tag.to_owned()).or_default().push(id.to_string());
                }
            });
        }
    }
    for (tag, asker) in &subject.lookups.tags {
        consumers.entry(tag.clone()).or_default().push(match asker {
            Asker::Script => "the build script".to_owned(),
            Asker::Pass(name) => format!("the pass {}", history::pass_name(name)),
        });
    }
    consumers
}

pub fn all(subject: &Subject<'_>) -> Vec<TagUsage> {
    let mut usages = Vec::new();
    for Demand { tag, consumers } in demands(subject) {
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
