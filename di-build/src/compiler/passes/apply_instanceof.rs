//! Applies each `_instanceof` rule to the services of its file that have the type or implement the trait, and then
//! each rule of `autoconfigure` to those of all files.

use std::collections::HashMap;

use di_index::{Answer, Index, Ty};
use di_source::{CollectVec, Diagnostic, Error};

use crate::compiler::builder::ContainerBuilder;
use crate::compiler::reflect::Reflector;
use crate::model::codes;
use crate::model::definition::{Definition, Flags, Rule};
use crate::model::registry::Registry;
use crate::model::text::{Id, Written};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let Some(reflector) = container.reflector() else { return Ok(()) };
    let mut matcher = Matcher { reflector, subjects: HashMap::new(), faults: Vec::new() };
    let definitions = &container.registry.definitions;
    let matches: Vec<Vec<Definition>> = definitions.iter().map(|(id, it)| matcher.rules_for(id, it)).collect_vec();
    let faults = matcher.faults;
    container.diagnostics.add_all(faults);

    for (position, rules) in matches.iter().enumerate().filter(|(_, rules)| !rules.is_empty()) {
        let of_parent = typing_parent(&container.registry, position).map_or(&[][..], |parent| &matches[parent]);
        let definition = &mut container.registry.definitions[position];
        for rule in rules {
            if of_parent.iter().any(|other| other.origin == rule.origin) {
                // The child gets the rest through its parent, with what the parent has overridden.
                let flags = Flags { shared: rule.flags.shared, ..Flags::default() };
                apply(definition, &Definition { tags: rule.tags.clone(), flags, ..Definition::default() });
            } else {
                apply(definition, rule);
            }
        }
    }
    Ok(())
}

/// The position of a definition's parent, if the definition takes its type from that.
fn typing_parent(registry: &Registry, position: usize) -> Option<usize> {
    let (id, child) = registry.definitions.get_index(position)?;
    let parent = child.parent.as_ref().filter(|_| child.class_or_id(id).is_none())?;
    registry.position_of(&parent.text)
}

struct Matcher<'a> {
    reflector: Reflector<'a>,
    /// The type or the trait of each rule, by its text. `None` for one that is in `faults`.
    subjects: HashMap<&'a str, Option<Ty>>,
    faults: Vec<Diagnostic>,
}

impl<'a> Matcher<'a> {
    /// What the rules that fit a service say, the strongest first: later rules win.
    fn rules_for(&mut self, id: &Id, definition: &'a Definition) -> Vec<Definition> {
        let (registry, index) = (self.reflector.registry, self.reflector.index);
        if registry.rules.is_empty() && definition.rules.is_empty() {
            return Vec::new();
        }
        let class = self.reflector.class(id).ok();
        let is_injectable = class.as_ref().and_then(Ty::item).is_some_and(|item| index.injectable(item).is_some());
        let general = if definition.flags().autoconfigure.unwrap_or(is_injectable) { &registry.rules[..] } else { &[] };

        let mut fitting = Vec::new();
        for rule in general.iter().chain(definition.rules.iter()).rev() {
            let (Some(subject), Some(class)) = (self.subject_of(rule), &class) else { continue };
            let answer = is_instance(index, class, &subject);
            // Binding the trait to a service says that it implements it, also where the index can't see that.
            let may_be = answer == Answer::Unknown || class.item().is_none();
            if answer == Answer::Yes || (may_be && self.is_bound_to(&subject, id)) {
                fitting.push(rule.setup.clone());
                continue;
            }
            let would_change = rule.setup.tags.iter().any(|tag| !definition.carries(tag.name()));
            if answer == Answer::Unknown && would_change && definition.flags.autoconfigure != Some(false) {
                self.faults.push(undecided(id, definition, &rule.subject));
            }
        }
        fitting
    }

    fn subject_of(&mut self, rule: &'a Rule) -> Option<Ty> {
        let read = || self.reflector.written_type(&rule.subject).map_err(|fault| self.faults.push(fault)).ok();
        self.subjects.entry(&rule.subject.text).or_insert_with(read).clone()
    }

    fn is_bound_to(&self, subject: &Ty, id: &Id) -> bool {
        let object = subject.as_object().unwrap_or(subject).clone().object(false);
        let binding = self.reflector.id_of_type(&object, None);
        binding.and_then(|binding| self.reflector.registry.follow(binding)).is_some_and(|(bound, _)| bound == id)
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
