//! Applies each `_instanceof` rule to the services of its file that have the type or implement the trait, and then
//! each rule of `autoconfigure` to those of all files.

use std::collections::HashMap;

use di_index::{Answer, Index, Ty};
use di_source::{Diagnostic, Origin};

use crate::compiler::reflect::Reflector;
use crate::model::definition::{Definition, Flags, Written};
use crate::{ContainerBuilder, codes};

pub fn run(container: &mut ContainerBuilder) {
    let Some(index) = container.index.clone() else { return };
    let reflector = Reflector::new(container, &index);
    let (mut matches, mut faults, mut types) = (Vec::new(), Vec::new(), HashMap::new());
    for (id, definition) in &container.definitions {
        // Later rules win, and the first to be applied is the strongest.
        let is_injectable = || reflector.class(id).ok().and_then(|it| index.injectable(it.item()?)).is_some();
        let is_autoconfigured =
            |_: &&(Written, Definition)| definition.flags().autoconfigure.unwrap_or_else(is_injectable);
        let general = container.autoconfiguration.iter().filter(is_autoconfigured);
        for (name, rule) in general.chain(definition.conditionals.iter()).rev() {
            let wanted = types
                .entry(&name.text)
                .or_insert_with(|| reflector.written_type(name).map_err(|fault| faults.push(fault)).ok());
            let Some((wanted, class)) = wanted.as_ref().zip(reflector.class(id).ok()) else { continue };
            // Binding the trait to a service says that it implements it, also where the index can't see that.
            let is_bound = || {
                let binding = index.show(&wanted.as_object().unwrap_or(wanted).clone().object(false));
                container.follow(&binding).is_some_and(|(bound, _)| bound == id)
            };
            let would_change = rule.tags.iter().any(|tag| !definition.has_tag(tag.name()));
            match is_instance(&index, &class, wanted) {
                Answer::Yes => matches.push((id.clone(), rule.clone())),
                answer if (answer == Answer::Unknown || class.item().is_none()) && is_bound() => {
                    matches.push((id.clone(), rule.clone()));
                }
                Answer::Unknown if would_change && definition.flags.autoconfigure != Some(false) => {
                    faults.push(undecided(id, definition, name));
                }
                _ => {}
            }
        }
    }
    container.report_all(faults);
    let mut rules_of: HashMap<&str, Vec<&Origin>> = HashMap::new();
    matches.iter().for_each(|(id, rule)| rules_of.entry(id).or_default().push(&rule.origin));
    for (id, rule) in &matches {
        // A child that takes its type from its parent gets the rule through it, with what the parent has overridden.
        let child = Some(&container.definitions[id]).filter(|it| it.class_or_id(id).is_none());
        let parent = child.and_then(|child| container.follow(&child.parent.as_ref()?.text));
        if parent.and_then(|(parent, _)| rules_of.get(parent)).is_some_and(|rules| rules.contains(&&rule.origin)) {
            let flags = Flags { shared: rule.flags.shared, ..Flags::default() };
            apply(
                &mut container.definitions[id],
                &Definition { tags: rule.tags.clone(), flags, ..Definition::default() },
            );
        } else {
            apply(&mut container.definitions[id], rule);
        }
    }
}

fn is_instance(index: &Index, class: &Ty, wanted: &Ty) -> Answer {
    let is_local_type = wanted.item().is_some() && wanted.as_object().is_none();
    if is_local_type || class == wanted {
        return (class.has_shape_of(wanted) && (wanted.arguments().is_empty() || class == wanted)).into();
    }
    let wanted = wanted.as_object().unwrap_or(wanted);
    match index.implements(class, wanted) {
        Answer::Unknown if !index.macro_may_implement(class, wanted) => Answer::No,
        answer => answer,
    }
}

fn undecided(id: &str, definition: &Definition, name: &Written) -> Diagnostic {
    Diagnostic::error(
        codes::UNSEEN,
        format!("the index can't see whether a macro implements `{}` for `{id}`", name.text),
    )
    .at(&definition.origin, "a macro call names both")
    .also(&name.origin, "this rule depends on it")
    .help("if it does, give the service the rule's tags itself; if not, give it `autoconfigure: false`")
}

fn apply(definition: &mut Definition, rule: &Definition) {
    definition.flags = definition.flags.or(rule.flags);
    // A decorator gets the tags of what it wraps.
    if definition.decoration.is_none() {
        definition.merge_tags(&rule.tags);
    }
    definition.inherit_setup(rule);
    definition.calls[..rule.calls.len()].iter_mut().for_each(|call| call.is_from_rule = true);
}
