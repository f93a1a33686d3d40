//! What builds, but probably isn't meant.
//!
//! Another environment may use what this one doesn't. So each thing that was looked at is listed, with or without a
//! warning, and the tool warns only where all environments do.

use std::collections::HashSet;

use di_config::__private::Object;
use di_config::{Diagnostic, Value as Json};

use super::variables::Expression;
use super::{Subject, diagnostics, list, tags};
use crate::codes;
use crate::model::definition::{Definition, Source};
use crate::model::parameters::PROCESSOR;

type Finding = (String, Option<Diagnostic>);

/// In faulty wiring, a mistake may be the only reason why something is unused.
pub fn all(subject: &Subject<'_>, is_sound: bool) -> Json {
    let unused = services(subject).into_iter().chain(parameters(subject));
    let findings = unused.map(|(name, warning)| (name, warning.filter(|_| is_sound))).chain(misspelt_tags(subject));
    list(findings.map(|(name, warning)| {
        let warning = warning.map(|warning| diagnostics::describe(&warning, &subject.secrets));
        Object::default().with("subject", name).with_some("warning", warning)
    }))
}

fn services(subject: &Subject<'_>) -> Vec<Finding> {
    let is_own = |it: &Definition| it.bundle.is_none() && !it.is_abstract && it.source != Source::Inline;
    // A locator's entries are copied to its users, which leaves its own definition behind.
    let is_locator = |it: &Definition| it.tags.iter().any(|tag| tag.name() == crate::Tag::LOCATOR);
    let own = subject.history.fullest().definitions.iter().filter(|(_, it)| is_own(it) && !is_locator(it));
    let findings = own.map(|(stored, definition)| {
        let id = definition.former_id.as_ref().unwrap_or(stored);
        let warning = subject.history.is_unused(stored).then(|| {
            Diagnostic::warning(codes::UNUSED_SERVICE, format!("the service `{id}` is never used"))
                .at(&definition.origin, "no public or eager service leads to this")
                .help("pass it to a service, make it `public` or `eager`, or remove it")
        });
        (format!("service {id}"), warning)
    });
    findings.collect()
}

fn parameters(subject: &Subject<'_>) -> Vec<Finding> {
    let mut used: HashSet<String> = subject.lookups.parameters.iter().cloned().collect();
    let stages = [subject.history.fullest(), subject.history.last()];
    let arguments = stages.iter().flat_map(|stage| stage.definitions.values()).flat_map(Definition::values);
    for expression in arguments.chain(subject.history.last().parameters.values()).flat_map(Expression::all_in) {
        used.extend(expression.defaults());
        used.extend(expression.processors.iter().map(|(name, _)| format!("{PROCESSOR}{name})")));
    }
    // With `resolve:`, a variable may name any parameter.
    let is_any_used = used.contains(&format!("{PROCESSOR}resolve)"));
    let own = subject.written.parameters.iter().filter(|(name, _)| !name.starts_with("kernel."));
    let findings = own.map(|(name, value)| {
        let warning = (!is_any_used && !used.contains(name)).then(|| {
            Diagnostic::warning(codes::UNUSED_PARAMETER, format!("the parameter `{name}` is never used"))
                .at(&value.origin, "")
                .help(format!("use it as '%{name}%', or remove it"))
        });
        (format!("parameter {name}"), warning)
    });
    findings.collect()
}

fn misspelt_tags(subject: &Subject<'_>) -> Vec<Finding> {
    let consumers = tags::consumers(subject);
    let consumed = || consumers.iter().filter(|(_, by)| !by.is_empty());
    let definitions = subject.history.fullest().definitions.values();
    let findings = definitions.flat_map(|definition| &definition.tags).map(|tag| {
        let name = tag.name();
        let is_ignored = consumers.get(name).is_some_and(|by| by.is_empty());
        let warning = consumed().find(|(other, _)| is_ignored && is_one_edit(name, other)).map(|(other, by)| {
            let by: Vec<&str> = by.iter().map(String::as_str).collect();
            Diagnostic::warning(codes::MISSPELT_TAG, format!("nothing consumes the tag `{name}`"))
                .at(&tag.origin().narrow(name), "this has no effect")
                .note(format!("`{other}` is consumed by {}", by.join(", ")))
                .help(format!("did you mean `{other}`?"))
        });
        (format!("tag {name} at {}", tag.origin()), warning)
    });
    findings.collect()
}

/// Whether one letter is added, missing or changed, or two neighbours are swapped.
fn is_one_edit(one: &str, other: &str) -> bool {
    let (one, other): (Vec<char>, Vec<char>) = (one.chars().collect(), other.chars().collect());
    let start = one.iter().zip(&other).take_while(|(a, b)| a == b).count();
    let (one, other) = (&one[start..], &other[start..]);
    let end = one.iter().rev().zip(other.iter().rev()).take_while(|(a, b)| a == b).count();
    match (&one[..one.len() - end], &other[..other.len() - end]) {
        ([_], [] | [_]) | ([], [_]) => true,
        ([a, b], [c, d]) => a == d && b == c,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::is_one_edit;

    #[test]
    fn one_edit_is_a_letter_or_a_swap() {
        for near in ["filte", "filters", "fylter", "fitler", "ilter", "fillter"] {
            assert!(is_one_edit(near, "filter") && is_one_edit("filter", near), "{near}");
        }
        for far in ["filter", "filt", "faltar", "retlif"] {
            assert!(!is_one_edit(far, "filter"), "{far}");
        }
    }
}
