//! Narrows a container to one `entry`: its own services, those of no entry, and what they need.

use di_index::{DEFAULT_CONTAINER, Index};
use di_source::{CollectVec, Diagnostic, KeySet, Origin, PushAll};

use crate::model::definition::{Call, Definition};
use crate::model::registry::Registry;
use crate::model::text::{Id, Written};
use crate::model::{codes, reserved};

/// A service of other entries, which stays only if this one needs it. It is then built and started as anywhere else.
pub struct Guest {
    id: Id,
    eager: Option<bool>,
    start: Option<Call>,
}

/// Each name that an `entry` gives, once.
pub fn names(registry: &Registry) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for entry in registry.definitions.values().filter(|it| !it.is_abstract).flat_map(|it| &it.entries) {
        if is_name(&entry.text) && !names.contains(&entry.text) {
            names.push(entry.text.clone());
        }
    }
    names
}

pub fn is_name(text: &str) -> bool {
    let is_allowed = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-');
    !text.is_empty() && text != DEFAULT_CONTAINER && text.chars().all(is_allowed)
}

/// The errors for what is no name, and the warnings for an `entry` that changes nothing.
pub fn faults(registry: &Registry) -> Vec<Diagnostic> {
    let with_entries = registry.definitions.values().filter(|it| !it.is_abstract && !it.entries.is_empty());
    let mut effective: Vec<&Written> = Vec::new();
    effective.push_all(with_entries.clone().filter(|it| it.is_root()).flat_map(|it| &it.entries));
    for (id, _) in registry.aliases.iter().filter(|(_, alias)| alias.is_public) {
        effective.push_all(entries_behind(registry, id));
    }
    let effective: KeySet<(&str, &Origin)> = effective.iter().map(|it| (it.text.as_str(), &it.origin)).collect();

    let (mut faults, mut seen) = (Vec::new(), KeySet::new());
    // A rule or a `resource:` gives one `entry` to many.
    for entry in with_entries.flat_map(|it| &it.entries).filter(|it| seen.insert((it.text.as_str(), &it.origin))) {
        let fault = if !is_name(&entry.text) {
            Diagnostic::error(codes::LIFECYCLE, format!("`{}` can't be the name of an entry", entry.text))
                .at(&entry.origin, "")
                .help(format!("use letters, digits, `_` and `-`, and not `{DEFAULT_CONTAINER}`; several are a list"))
        } else if !effective.contains(&(entry.text.as_str(), &entry.origin)) {
            Diagnostic::warning(codes::NO_EFFECT, "this `entry` has no effect")
                .at(&entry.origin, "a private service is in each container that needs it")
                .help("put it on a service that is `public` or `eager`, or has `start` or `run`")
        } else {
            continue;
        };
        faults.push(fault);
    }
    faults
}

/// For each entry that nothing includes, whose name is nearly that of a container that something does.
pub fn misspellings(registry: &Registry, index: &Index) -> Vec<Diagnostic> {
    let names = names(registry);
    let included = if names.is_empty() { Vec::new() } else { index.included_containers(true) };
    let mut warnings = Vec::new();
    for name in names.iter().filter(|name| !included.contains(name)) {
        let Some(near) = di_source::nearest(name, included.iter().map(String::as_str)) else { continue };
        for entry in registry.definitions.values().flat_map(|it| &it.entries).filter(|it| it.text == *name).take(1) {
            warnings.push(
                Diagnostic::warning(codes::NO_EFFECT, format!("nothing includes the entry `{name}`"))
                    .at(&entry.origin, format!("this is not in `include_container!(\"{near}\")`"))
                    .help("spell both alike"),
            );
        }
    }
    warnings
}

/// Takes from the services of other entries all that would keep them in the container.
pub fn narrow(registry: &mut Registry, entry: &str) -> Vec<Guest> {
    let is_foreign = |entries: &[Written]| !entries.is_empty() && entries.iter().all(|it| it.text != entry);
    let aliases = registry.aliases.iter().filter(|(id, it)| it.is_public && is_foreign(entries_behind(registry, id)));
    for id in aliases.map(|(id, _)| id.clone()).collect_vec() {
        registry.aliases[&id].is_public = false;
    }
    let mut guests = Vec::new();
    for (id, definition) in registry.definitions.iter_mut().filter(|(_, it)| is_foreign(&it.entries)) {
        guests.push(Guest { id: id.clone(), eager: definition.flags().eager, start: definition.start.take() });
        (definition.flags.public, definition.flags.eager, definition.run) = (Some(false), Some(false), None);
        definition.remove_tag(reserved::SLICE);
    }
    guests
}

/// After the removal of what is unused.
pub fn readmit(registry: &mut Registry, guests: Vec<Guest>) {
    for Guest { id, eager, start } in guests {
        if let Some(definition) = registry.definitions.get_mut(&id) {
            (definition.flags.eager, definition.start) = (eager, start);
        }
    }
}

/// An alias belongs where its service does, and a decorator without an `entry` where what it wraps does.
fn entries_behind<'a>(registry: &'a Registry, alias: &Id) -> &'a [Written] {
    let service = |id: &Id| registry.follow(id).map(|(_, definition)| definition);
    let inner = |outer: &&Definition| service(outer.placement.inner.as_ref()?.target()?);
    let layers = std::iter::successors(service(alias), inner).take(registry.definitions.len());
    layers.map(|it| it.entries.as_slice()).find(|entries| !entries.is_empty()).unwrap_or_default()
}
