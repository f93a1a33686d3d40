//! Replaces each tagged collection with the services that have the tag.

mod misspellings;

use di_source::{CollectVec, KeyMap, OrderBy, PushAll};

use crate::model::codes;
use crate::{ContainerBuilder, Diagnostic, Error, Origin, Tagged, Value, ValueKind};

/// Roughly the memory that one service adds to a collection.
const ENTRY_BYTES: usize = 512;

/// A service with its uses of one tag, of which there is at least one.
struct Member {
    /// The definition that its id leads to.
    service: String,
    uses: Vec<Tagged>,
}

impl Member {
    fn id(&self) -> &str {
        self.uses[0].id()
    }
}

type ByTag = KeyMap<String, Vec<Member>>;

/// What one collection asks for.
struct Query {
    tag: String,
    index_by: Option<String>,
    exclude: Vec<String>,
    /// The written id of the service that takes it, if that is left out.
    own: Option<String>,
    is_locator: bool,
    origin: Origin,
}

impl Query {
    fn of(value: &Value, user: &str) -> Option<Self> {
        let ValueKind::Tagged { tag, index_by, exclude, exclude_self, is_locator, .. } = value.kind() else {
            return None;
        };
        Some(Self {
            tag: tag.to_owned(),
            index_by: index_by.map(str::to_owned),
            exclude: exclude.into_iter().map(str::to_owned).collect_vec(),
            own: exclude_self.then(|| user.to_owned()),
            is_locator,
            origin: value.origin().clone(),
        })
    }
}

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let mut users = Vec::new();
    for (id, definition) in container.definitions() {
        let mut queries = Vec::new();
        definition.walk_values(|value| queries.push_all(Query::of(value, definition.former_id().unwrap_or(id))));
        if !queries.is_empty() {
            users.push((id.to_owned(), definition.origin().clone(), queries));
        }
    }
    if users.is_empty() {
        return Ok(());
    }
    // As in Symfony, a locator has the services that were tagged before any decoration, so that it loses no key to a
    // decorator that has the same tag.
    let of_iterators = by_tag(container, container.all_tagged());
    let of_locators = by_tag(container, container.all_tagged_as_written());
    let tags_for = |query: &Query| if query.is_locator { &of_locators } else { &of_iterators };

    for (_, origin, queries) in &users {
        let count: usize = queries.iter().filter_map(|query| tags_for(query).get(&query.tag)).map(Vec::len).sum();
        container.reserve(count * ENTRY_BYTES, origin)?;
    }
    for (id, _, queries) in &users {
        let mut collections = Vec::new();
        for query in queries {
            collections.push(resolve(container, id, query, tags_for(query))?);
        }
        let mut collections = collections.into_iter();
        container.definition_mut(id)?.walk_values_mut(|value| {
            if matches!(value.kind(), ValueKind::Tagged { .. }) {
                value.set_members(&collections.next().unwrap_or_default());
            }
        });
    }
    Ok(())
}

fn by_tag(container: &ContainerBuilder, uses: Vec<Tagged>) -> ByTag {
    let mut by_tag = ByTag::new();
    for tagged in uses {
        let members = by_tag.entry(tagged.tag().name().to_owned()).or_default();
        match members.last_mut().filter(|last| last.id() == tagged.id()) {
            Some(last) => last.uses.push(tagged),
            None => members.push(Member { service: container.resolve_id(tagged.id()).to_owned(), uses: vec![tagged] }),
        }
    }
    by_tag
}

/// The keys and services of one collection of the service `user`.
fn resolve<'a>(
    container: &mut ContainerBuilder,
    user: &str,
    query: &Query,
    by_tag: &'a ByTag,
) -> Result<Vec<(String, &'a Tagged)>, Error> {
    let ids = query.exclude.iter().chain(query.own.as_ref().filter(|_| !query.is_locator));
    let excluded: Vec<&str> = ids.map(|id| container.resolve_id(id)).collect_vec();
    let is_wanted = |it: &&Member| query.own.as_deref() != Some(it.id()) && !excluded.contains(&it.service.as_str());
    let wanted: Vec<&Member> = by_tag.get(&query.tag).into_iter().flatten().filter(is_wanted).collect_vec();

    let mut warnings = misspellings::of(container, query, by_tag);
    let entries = keyed(query, &wanted, &mut warnings);
    for warning in warnings {
        container.report(warning);
    }
    let user = container.definition_mut(user)?;
    for fault in wanted.iter().flat_map(|member| &member.uses).filter_map(|tagged| fault_in(tagged, query)) {
        user.add_fault(fault);
    }
    Ok(entries)
}

/// The fault in a tag's priority, or else in its key.
fn fault_in(tagged: &Tagged, query: &Query) -> Option<Diagnostic> {
    if let Err(fault) = tagged.tag().priority() {
        return Some(fault);
    }
    let key = tagged.tag().get(query.index_by.as_ref()?)?;
    if let ValueKind::Faulty(fault) = key.kind() { Some(fault.clone()) } else { None }
}

fn keyed<'a>(query: &Query, members: &[&'a Member], warnings: &mut Vec<Diagnostic>) -> Vec<(String, &'a Tagged)> {
    // Without keys a service is there once, and its first tag gives the priority.
    let most = if query.index_by.is_some() { usize::MAX } else { 1 };
    let mut uses = Vec::new();
    for &member in members {
        uses.push_all(member.uses.iter().take(most).map(|tagged| (member, tagged)));
    }
    uses.order_by(|(_, tagged)| std::cmp::Reverse(tagged.priority()));

    let mut entries: KeyMap<String, (&Member, &Tagged)> = KeyMap::new();
    for (member, tagged) in uses {
        let attribute = query.index_by.as_ref().filter(|key| tagged.tag().get(key).is_some());
        let given: Option<String> = attribute.and_then(|key| tagged.attribute(key).ok());
        let key = given.unwrap_or_else(|| member.uses[0].stands_for().replace('%', "%%"));
        if let Some((hidden, first)) = entries.insert(key.clone(), (member, tagged))
            && hidden.service != member.service
        {
            let message = format!("two services with the tag `{}` have the key `{key}`", query.tag);
            warnings.push(
                Diagnostic::warning(codes::DUPLICATE_TAG_KEY, message)
                    .at(tagged.origin(), format!("`{}` gets the key", member.id()))
                    .also(first.origin(), format!("`{}` is left out", hidden.id()))
                    .help("give each its own key"),
            );
        }
    }
    entries.into_iter().map(|(key, (_, tagged))| (key, tagged)).collect_vec()
}
