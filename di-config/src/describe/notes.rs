//! What the references say about a node, and whether they write it out or comment it out.

use di_source::{CollectVec, PushAll};

use super::yaml_text;
use crate::Value;
use crate::tree::spec::{Absent, Rewrite, Shape, Spec, Timing};
use crate::value::TreeValue;

/// The default, unless it would show a secret.
pub fn shown_default(spec: &Spec) -> Option<Value> {
    let is_harmless = |value: &Value| !spec.has_secrets() || value.leaves().iter().all(|leaf| leaf.is_null());
    spec.default_value().filter(|value| is_harmless(value) && !spec.is_needed())
}

/// Whether the node is there when nothing sets it, as its children's defaults.
pub fn is_made_of_defaults(spec: &Spec) -> bool {
    let is_only_a_switch =
        |value: &Value| value.is_collection() && value.leaves().len() == usize::from(value.get("enabled").is_some());
    match (&spec.shape, &spec.absent) {
        (Shape::Section(_), Absent::ChildDefaults) => true,
        (Shape::Section(_), Absent::Assumed(value)) => is_only_a_switch(value),
        _ => false,
    }
}

/// The default, if writing it in a file has the same effect as leaving it out.
pub fn writable_default(spec: &Spec) -> Option<Value> {
    let default = shown_default(spec).filter(|_| is_live(spec))?;
    let is_nothing = default.leaves().iter().all(|leaf| leaf.is_null());
    // Later layers would add to a list or a map, where they replace a default.
    let is_plain = spec.is_leaf() || is_bare_choice(spec);
    (is_plain && !is_nothing && passes(spec, &default)).then_some(default)
}

/// A choice of names alone, which reads like an enum.
pub fn is_bare_choice(spec: &Spec) -> bool {
    matches!(spec.shape, Shape::Choice(_)) && spec.below().is_empty()
}

/// Whether mentioning the node is harmless.
pub fn is_live(spec: &Spec) -> bool {
    // A section's required children are missed only once it is mentioned.
    let wakes_checks = matches!(spec.absent, Absent::ChildDefaults) && spec.below().into_iter().any(Spec::is_needed);
    !wakes_checks && spec.deprecation.is_none() && !spec.merging.no_overwrite && !spec.is_secret
}

/// A hand-built node's default is unchecked, so the node may refuse or change it.
fn passes(spec: &Spec, default: &Value) -> bool {
    let tree = crate::Tree { name: String::new(), root: spec.clone() };
    matches!(spec.absent, Absent::Assumed(_))
        || tree.process([default.clone()]).is_ok_and(|read| read.value() == default)
}

/// The lines of the comment above a node.
pub fn lines(spec: &Spec) -> Vec<String> {
    lines_with(spec, yaml_text::inline)
}

/// Like [`lines`], with values as `inline` spells them.
pub fn lines_with(spec: &Spec, inline: fn(&Value) -> String) -> Vec<String> {
    let mut lines: Vec<String> = spec.info.iter().flat_map(|info| info.lines()).map(str::to_owned).collect_vec();
    let mut facts = Vec::new();
    if spec.is_needed() && !is_made_of_defaults(spec) {
        facts.push("Required.".to_owned());
    }
    let described = match &spec.shape {
        Shape::Collection(collection) if collection.item.is_leaf() => {
            let kind = if collection.is_keyed { "a map of names to" } else { "a list; each item is" };
            Some(format!("{kind} {}", collection.item.expectation()))
        }
        Shape::Section(_) | Shape::Collection(_) => None,
        Shape::Recursive(..) => Some("the same settings as the block that holds it".to_owned()),
        _ => Some(spec.expectation()),
    };
    facts.push_all(described.map(|words| sentence(&words)));
    let flags = [
        (spec.is_not_empty, "Not empty."),
        (spec.is_secret, "Secret."),
        (spec.can_be_unset, "`false` removes it."),
        (spec.merging.no_overwrite, "May be set in only one place."),
        (spec.timing == Timing::RunTime, "May come from a variable at run time."),
    ];
    facts.push_all(flags.into_iter().filter(|(applies, _)| *applies).map(|(_, fact)| fact.to_owned()));
    facts.push_all(spec.variable.as_ref().map(|name| format!("Its variable is `{name}`.")));
    facts.push_all(spec.rewrites.iter().filter_map(|rewrite| match rewrite {
        Rewrite::Shorthand(key) => Some(format!("Text alone sets `{key}`.")),
        _ => None,
    }));
    let has_content = |value: &Value| value.leaves().iter().any(|leaf| !leaf.is_null());
    if !spec.is_leaf() && !is_bare_choice(spec) && !is_made_of_defaults(spec) {
        facts.push_all(shown_default(spec).filter(has_content).map(|value| format!("Default: {}", inline(&value))));
    }
    lines.push_all((!facts.is_empty()).then(|| facts.join(" ")));
    lines.push_all(variant_lines(spec).filter(|_| is_bare_choice(spec)));
    lines.push_all(
        spec.deprecation
            .iter()
            .flat_map(|advice| format!("Deprecated: {advice}").lines().map(str::to_owned).collect_vec()),
    );
    lines.push_all(spec.examples.iter().map(|example| format!("Example: {}", inline(example))));
    lines
}

/// What a schema's keywords can't say.
pub fn description(spec: &Spec) -> Option<String> {
    let parts = spec.info.clone().into_iter().chain(spec.expected.as_deref().map(sentence)).chain(variant_lines(spec));
    parts.reduce(|all, next| format!("{all}\n{next}"))
}

fn variant_lines(spec: &Spec) -> impl Iterator<Item = String> {
    let variants = if let Shape::Choice(variants) = &spec.shape { Some(variants) } else { None };
    let lines = variants.into_iter().flatten();
    lines.filter_map(|(name, variant)| Some(format!("- {name}: {}", variant.info.as_ref()?.replace('\n', " "))))
}

fn sentence(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

/// A copy in which all that is below a secret node is secret too.
pub fn with_inherited_secrets(spec: &Spec) -> Spec {
    fn spread(spec: &mut Spec, is_secret: bool) {
        spec.is_secret |= is_secret;
        let is_secret = spec.is_secret;
        match &mut spec.shape {
            Shape::Section(section) => section.children.values_mut().for_each(|child| spread(child, is_secret)),
            Shape::Collection(collection) => spread(&mut collection.item, is_secret),
            Shape::Choice(variants) => {
                variants.values_mut().flat_map(|variant| &mut variant.content).for_each(|each| spread(each, is_secret));
            }
            _ => {}
        }
    }
    let mut copy = spec.clone();
    spread(&mut copy, false);
    copy
}
