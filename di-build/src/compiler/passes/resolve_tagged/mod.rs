//! Replaces each tagged collection with the services that have the tag.

mod misspellings;

use std::collections::{HashMap, HashSet};

use di_source::{Diagnostic, Origin};
use indexmap::IndexMap;

use crate::model::definition::{Collection, Kind, Tag, TagQuery, Value, Written};
use crate::{ContainerBuilder, codes};

/// Roughly the memory that one service adds to a collection.
const ENTRY_BYTES: usize = 512;

/// A service with its uses of one tag.
struct Member {
    id: String,
    /// The definition that the id leads to.
    service: String,
    /// Its key if no attribute gives one: the id that it stands for.
    name: String,
    tags: Vec<Tag>,
}

type ByTag = HashMap<String, Vec<Member>>;

/// The members of iterators and of locators. As in Symfony, a locator has the services that were tagged before any
/// decoration, so that it loses no key to a decorator that has the same tag.
fn members(container: &ContainerBuilder) -> (ByTag, ByTag) {
    let add = |by_tag: &mut ByTag, tag: &Tag, id: &str, name: &str| {
        let members = by_tag.entry(tag.name().to_owned()).or_default();
        if members.last().is_none_or(|last| last.id != id) {
            let service = container.follow(id).map_or(id, |(service, _)| service).to_owned();
            members.push(Member { id: id.to_owned(), service, name: name.to_owned(), tags: Vec::new() });
        }
        members.last_mut().into_iter().for_each(|member| member.tags.push(tag.clone()));
    };
    let replaced: HashSet<&str> = container.definitions.values().filter_map(|it| it.former_id.as_deref()).collect();
    let (mut of_iterators, mut of_locators) = (ByTag::new(), ByTag::new());
    let concrete = container.definitions.iter().filter(|(_, definition)| !definition.is_abstract);
    let mut concrete: Vec<_> = concrete.map(|(id, it)| (id, it.former_id.as_ref().unwrap_or(id), it)).collect();
    for &(id, written_id, definition) in &concrete {
        let stands_for = definition.decorates.as_deref().filter(|id| replaced.contains(id)).unwrap_or(written_id);
        for tag in &definition.tags {
            add(&mut of_iterators, tag, id, definition.taken_from(tag).unwrap_or(stands_for));
        }
    }
    concrete.sort_by_key(|(.., definition)| definition.written_position.unwrap_or(usize::MAX));
    for (_, written_id, definition) in concrete {
        definition.written_tags().for_each(|tag| add(&mut of_locators, tag, written_id, written_id));
    }
    (of_iterators, of_locators)
}

pub fn run(container: &mut ContainerBuilder) {
    let (of_iterators, of_locators) = members(container);
    let by_tag = |query: &TagQuery| if query.is_locator { &of_locators } else { &of_iterators };
    for position in 0..container.definitions.len() {
        let mut count = 0;
        container.definitions[position].walk(|value| {
            if let Kind::Tagged(query) = &value.kind {
                count += by_tag(query).get(&query.tag).map_or(0, Vec::len);
            }
        });
        if !container.may_copy(count * ENTRY_BYTES, &container.definitions[position].origin.clone()) {
            return;
        }
    }

    let mut warnings = Vec::new();
    for position in 0..container.definitions.len() {
        let (mut collections, mut faults, mut generation_faults) = (Vec::new(), Vec::new(), Vec::new());
        let (id, definition) = (&container.definitions.keys()[position], &container.definitions[position]);
        definition.walk(|value| {
            let Kind::Tagged(query) = &value.kind else { return };
            let own = query.exclude_self.then(|| definition.former_id.as_ref().unwrap_or(id));
            let ids = query.exclude.iter().chain(own.filter(|_| !query.is_locator));
            let excluded: Vec<&str> = ids.filter_map(|id| Some(container.follow(id)?.0)).collect();
            let is_wanted = |member: &&Member| own != Some(&member.id) && !excluded.contains(&member.service.as_str());
            let members = by_tag(query).get(&query.tag).into_iter().flatten().filter(is_wanted);
            warnings.extend(misspellings::of(container, query, by_tag(query), &value.origin));
            collections.push(collect(query, members.clone(), &value.origin, &mut warnings));
            let tags = members.flat_map(|member| &member.tags);
            faults.extend(tags.filter_map(|tag| tag.priority().err().or_else(|| faulty_key(query, tag))));
            generation_faults.extend(query.php_form.clone());
        });
        let mut collections = collections.into_iter();
        let definition = &mut container.definitions[position];
        definition.faults.extend(faults);
        definition.generation_faults.extend(generation_faults);
        definition.walk_mut(|value| {
            if matches!(value.kind, Kind::Tagged(_)) {
                value.kind = collections.next().map_or(Kind::Invalid, Kind::Collection);
            }
        });
    }
    container.report_all(warnings);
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
    let mut uses: Vec<_> =
        members.flat_map(|member| member.tags.iter().take(most).map(move |tag| (member, tag))).collect();
    uses.sort_by_key(|(_, tag)| std::cmp::Reverse(tag.priority().unwrap_or(0)));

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
    Collection { entries: entries.collect(), is_keyed: query.index_by.is_some(), is_locator: query.is_locator }
}
