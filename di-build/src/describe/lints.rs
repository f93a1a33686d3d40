//! What builds, but probably isn't meant.
//!
//! Another environment may use what this one doesn't. So each thing that was looked at is listed, with or without a
//! warning, and the tool warns only where all environments do.

use di_description::Lint;
use di_source::{CollectVec, Diagnostic, DiagnosticExt, KeySet, PushAll};

use super::{Subject, diagnostics, tags, variables};
use crate::model::definition::{Definition, Provenance, Tag};
use crate::model::registry::Registry;
use crate::model::text::{Id, Processor};
use crate::model::{codes, reserved};

/// `is_sound` says that the wiring has no errors.
pub fn all(subject: &Subject<'_>, consumers: &tags::Consumers, is_sound: bool) -> Vec<Lint> {
    let mut lints = unused_services(subject);
    lints.append(&mut unused_parameters(subject));
    lints.append(&mut empty_collections(subject));
    for lint in &subject.lookups.lints {
        let warning = lint.warning.as_ref().map(|warning| diagnostics::one(warning, &subject.secrets));
        lints.push(Lint { subject: format!("{} of {}", lint.topic, lint.service), warning });
    }
    // In faulty wiring, a mistake may be the only reason why something is unused.
    if !is_sound {
        for lint in &mut lints {
            lint.warning = None;
        }
    }
    lints.append(&mut misspelt_tags(subject, consumers));
    lints
}

fn unused_services(subject: &Subject<'_>) -> Vec<Lint> {
    let is_own = |it: &Definition| {
        it.bundle.is_none() && !it.is_abstract && !matches!(it.provenance, Provenance::Inline | Provenance::Instance)
    };
    // A locator's entries are copied to its users, which leaves its own definition behind.
    let is_locator = |it: &Definition| it.carries(reserved::LOCATOR);
    let of_entries = used_by_entries(subject.history.fullest());
    let mut lints = Vec::new();
    for (stored, definition) in &subject.history.fullest().definitions {
        if !is_own(definition) || is_locator(definition) {
            continue;
        }
        let id = definition.written_id(stored);
        let mut lint = Lint { subject: format!("service {id}"), warning: None };
        let is_explained = || subject.lookups.lints.iter().any(|it| it.service == *stored && it.warning.is_some());
        if subject.history.is_unused(stored) && !of_entries.contains(stored) && !is_explained() {
            let warning = Diagnostic::warning(codes::UNUSED_SERVICE, format!("the service `{id}` is never used"))
                .at(&definition.origin, "no public or eager service leads to this")
                .help("pass it to a service, make it `public` or `eager`, or remove it");
            lint.warning = Some(diagnostics::one(&warning, &subject.secrets));
        }
        lints.push(lint);
    }
    lints
}

/// What some entry has, though the container at hand may be another's.
fn used_by_entries(registry: &Registry) -> KeySet<&Id> {
    let is_root = |it: &Definition| !it.entries.is_empty() && it.is_root();
    let mut pending = registry.definitions.iter().filter(|(_, it)| is_root(it)).collect_vec();
    let of_aliases = registry.aliases.iter().filter(|(_, it)| it.is_public).filter_map(|(id, _)| registry.follow(id));
    pending.push_all(of_aliases);
    let mut used = KeySet::new();
    while let Some((id, definition)) = pending.pop() {
        if used.insert(id) {
            definition.walk_values(|value| pending.push_all(value.target().and_then(|it| registry.follow(it))));
        }
    }
    used
}

fn unused_parameters(subject: &Subject<'_>) -> Vec<Lint> {
    let mut used: KeySet<String> = subject.lookups.parameters.iter().cloned().collect();
    let snapshots = [subject.history.fullest(), subject.history.last()];
    let arguments = snapshots.iter().flat_map(|snapshot| snapshot.definitions.values()).flat_map(Definition::values);
    // With `resolve:`, a variable may name any parameter.
    let mut is_any_used = false;
    for variable in arguments.chain(subject.history.last().parameters.values()).flat_map(variables::all_in) {
        used.extend(variable.fallbacks());
        used.extend(variable.processors.iter().map(|processor| Processor::parameter_for(processor.name())));
        is_any_used |= variable.processors.contains(&Processor::Resolve);
    }
    let mut lints = Vec::new();
    for (name, value) in &subject.written.parameters {
        if name.starts_with("kernel.") {
            continue;
        }
        let mut lint = Lint { subject: format!("parameter {name}"), warning: None };
        if !is_any_used && !used.contains(name) {
            let warning = Diagnostic::warning(codes::UNUSED_PARAMETER, format!("the parameter `{name}` is never used"))
                .at(&value.origin, "")
                .help(format!("use it as '%{name}%', or remove it"));
            lint.warning = Some(diagnostics::one(&warning, &subject.secrets));
        }
        lints.push(lint);
    }
    lints
}

fn empty_collections(subject: &Subject<'_>) -> Vec<Lint> {
    let mut lints = Vec::new();
    // A bundle's collection is there for applications that want it.
    for definition in subject.history.last().definitions.values().filter(|it| it.bundle.is_none()) {
        definition.walk_values(|value| {
            let (problem, advice) = match (value.collected_trait(), value.query()) {
                (Some(name), _) => {
                    (format!("no service implements `{name}`"), "register one, with a `resource:` or by name")
                }
                (_, Some(query)) => {
                    (format!("no service has the tag `{}`", query.tag), "give one the tag, or check its spelling")
                }
                _ => return,
            };
            let warning =
                Diagnostic::warning(codes::EMPTY_COLLECTION, problem).at(&value.origin, "this is empty").help(advice);
            let warning = value.parts().is_empty().then(|| diagnostics::one(&warning, &subject.secrets));
            lints.push(Lint { subject: format!("collection at {}", value.origin), warning });
        });
    }
    lints
}

fn misspelt_tags(subject: &Subject<'_>, consumers: &tags::Consumers) -> Vec<Lint> {
    let mut lints = Vec::new();
    for definition in subject.history.fullest().definitions.values() {
        for tag in &definition.tags {
            let warning = misspelling(tag, consumers).map(|warning| diagnostics::one(&warning, &subject.secrets));
            lints.push(Lint { subject: format!("tag {} at {}", tag.name(), tag.origin()), warning });
        }
    }
    lints
}

/// The warning for a tag that nothing consumes, if a tag that is consumed is one edit away.
fn misspelling(tag: &Tag, consumers: &tags::Consumers) -> Option<Diagnostic> {
    let name = tag.name();
    if !consumers.get(name)?.is_empty() {
        return None;
    }
    let (near, by) = consumers.iter().find(|(other, by)| !by.is_empty() && strsim::osa_distance(name, other) == 1)?;
    let warning = Diagnostic::warning(codes::MISSPELT_TAG, format!("nothing consumes the tag `{name}`"))
        .at(&tag.origin().narrow(name), "this has no effect")
        .note(format!("`{near}` is consumed by {}", by.join(", ")))
        .help(format!("did you mean `{near}`?"))
        .replacing(name, near);
    Some(warning)
}
