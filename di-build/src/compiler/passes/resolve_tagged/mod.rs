//! Replaces each tagged collection with the services that have the tag.

mod misspellings;

use std::collections::{HashMap, HashSet, VecDeque};

use di_source::{CollectVec, Diagnostic, Error, OrderBy, Origin, PushAll};
use indexmap::IndexMap;

use crate::compiler::builder::ContainerBuilder;
use crate::model::codes;
use crate::model::definition::{Collection, Kind, Tag, TagQuery, Value};
use crate::model::registry::Registry;
use crate::model::text::{Id, Written};

/// Roughly the memory that one service adds to a collection.
const ENTRY_BYTES: usize = 512;

/// A service with its uses of one tag.
struct Member {
    id: Id,
    /// The definition that the id leads to.
    service: Id,
    /// Its key if no attribute gives one: the id that it stands for.
    name: Id,
    tags: Vec<Tag>,
}

type ByTag = HashMap<String, Vec<Member>>;

/// As in Symfony, a locator has the services that were tagged before any decoration, so that it loses no key to a
/// decorator that has the same tag.
#[derive(Default)]
struct Members {
    of_iterators: ByTag,
    of_locators: ByTag,
}

impl Members {
    fn of(registry: &Registry) -> Self {
        let add = |by_tag: &mut ByTag, tag: &Tag, id: &Id, name: &Id| {
            let members = by_tag.entry(tag.name().to_owned()).or_default();
            if let Some(last) = members.last_mut().filter(|last| last.id == *id) {
                return last.tags.push(tag.clone());
            }
            let service = registry.follow(id).map_or(id, |(service, _)| service).clone();
            members.push(Member { id: id.clone(), service, name: name.clone(), tags: vec![tag.clone()] });
        };
        let definitions = &registry.definitions;
        let replaced: HashSet<&Id> = definitions.values().filter_map(|it| it.placement.former_id.as_ref()).collect();
        let mut concrete = definitions.iter().filter(|(_, definition)| !definition.is_abstract).collect_vec();
        let mut members = Self::default();
        for &(id, definition) in &concrete {
            let decorated = definition.placement.decorates.as_ref().filter(|id| replaced.contains(id));
            let stands_for = decorated.unwrap_or(definition.written_id(id));
            for tag in &definition.tags {
                add(&mut members.of_iterators, tag, id, definition.taken_from(tag).unwrap_or(stands_for));
            }
        }
        concrete.order_by(|(_, definition)| definition.placement.written_position.unwrap_or(usize::MAX));
        for (id, definition) in concrete {
            let id = definition.written_id(id);
            definition.written_tags().for_each(|tag| add(&mut members.of_locators, tag, id, id));
        }
        members
    }

    fn by_tag(&self, query: &TagQuery) -> &ByTag {
        if query.is_locator { &self.of_locators } else { &self.of_iterators }
    }

    fn tagged(&self, query: &TagQuery) -> &[Member] {
        self.by_tag(query).get(&query.tag).map_or(&[], Vec::as_slice)
    }
}

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let ContainerBuilder { registry, diagnostics, .. } = container;
    let members = Members::of(registry);
    for definition in registry.definitions.values() {
        let mut count = 0;
        definition.walk(|value| {
            if let Kind::Tagged(query) = &value.kind {
                count += members.tagged(query).len();
            }
        });
        if registry.copies.spend(count * ENTRY_BYTES, &definition.origin, diagnostics).is_err() {
            return Ok(());
        }
    }
    let mut warnings = Vec::new();
    for position in 0..registry.definitions.len() {
        resolve(registry, position, &members, &mut warnings);
    }
    diagnostics.add_all(warnings);
    Ok(())
}

/// Resolves the collections of the definition at this position.
fn resolve(registry: &mut Registry, position: usize, members: &Members, warnings: &mut Vec<Diagnostic>) {
    let (mut collections, mut faults, mut generation_faults) = (VecDeque::new(), Vec::new(), Vec::new());
    let (id, definition) = (&registry.definitions.keys()[position], &registry.definitions[position]);
    definition.walk(|value| {
        let Kind::Tagged(query) = &value.kind else { return };
        let own = query.exclude_self.then(|| definition.written_id(id));
        let ids = query.exclude.iter().chain(own.filter(|_| !query.is_locator));
        let excluded: Vec<&Id> = ids.filter_map(|id| registry.follow(id)).map(|(service, _)| service).collect_vec();
        let is_wanted = |member: &&Member| own != Some(&member.id) && !excluded.contains(&&member.service);
        let wanted = members.tagged(query).iter().filter(is_wanted);
        warnings.push_all(misspellings::of(registry, query, members.by_tag(query), &value.origin));
        collections.push_back(collect(query, wanted.clone(), &value.origin, warnings));
        let tags = wanted.flat_map(|member| &member.tags);
        faults.push_all(tags.filter_map(|tag| tag.priority().err().or_else(|| faulty_key(query, tag))));
        generation_faults.push_all(query.php_form.clone());
    });
    let definition = &mut registry.definitions[position];
    definition.faults.if_used.push_all(faults);
    definition.faults.if_generated.push_all(generation_faults);
    definition.walk_mut(|value| {
        if matches!(value.kind, Kind::Tagged(_))
            && let Some(collection) = collections.pop_front()
        {
            value.kind = Kind::Collection(collection);
        }
    });
}

fn faulty_key(query: &TagQuery, tag: &Tag) -> Option<Diagnostic> {
    if let Kind::Deferred(fault) = &tag.get(query.index_by.as_ref()?)?.kind { Some(fault.clone()) } else { None }
}

fn collect<'a>(
    query: &TagQuery,
    members: impl Iterator<Item = &'a Member>,
    origin: &Origin,
    warnings: &mut Vec<Diagnostic>,
) -> Collection {
    // Without keys a service is there once, and its first tag gives the priority.
    let most = if query.index_by.is_some() { usize::MAX } else { 1 };
    let mut uses = members.flat_map(|member| member.tags.iter().take(most).map(move |tag| (member, tag))).collect_vec();
    uses.order_by(|(_, tag)| std::cmp::Reverse(tag.priority().unwrap_or(0)));

    let mut entries: IndexMap<String, (&Member, &Tag)> = IndexMap::new();
    for (member, tag) in uses {
        let given = query.index_by.as_ref().and_then(|key| tag.get(key));
        let key = given.and_then(|key| key.as_str().map(str::to_owned).or_else(|| key.scalar_text()));
        let key = key.unwrap_or_else(|| member.name.replace('%', "%%"));
        if let Some((hidden, first)) =
            entries.insert(key.clone(), (member, tag)).filter(|(hidden, _)| hidden.service != member.service)
        {
            warnings.push(
                Diagnostic::warning(
                    codes::DUPLICATE_TAG_KEY,
                    format!("two services with the tag `{}` have the key `{key}`", query.tag),
                )
                .at(tag.origin(), format!("`{}` gets the key", member.id))
                .also(first.origin(), format!("`{}` is left out", hidden.id))
                .help("give each its own key"),
            );
        }
    }
    let entries = entries.into_iter().map(|(key, (member, tag))| {
        (
            Written::new(key, tag.origin()),
            Value { used_at: Some(origin.clone()), ..Value::reference(&member.id, tag.origin()) },
        )
    });
    Collection { entries: entries.collect_vec(), is_keyed: query.index_by.is_some(), is_locator: query.is_locator }
}
