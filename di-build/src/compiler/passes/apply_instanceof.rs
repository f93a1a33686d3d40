//! Applies each `_instanceof` rule to the services of its file that have the type or implement the trait, and then
//! each rule of `autoconfigure` to those of all files.

use di_source::{CollectVec, KeyMap, KeySet, PushAll};

use crate::model::{codes, reserved};
use crate::{ContainerBuilder, Definition, Diagnostic, Error, Origin, Reflection};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    apply_to(container, &|_| true)
}

pub(super) fn apply_to(container: &mut ContainerBuilder, is_meant: &dyn Fn(&str) -> bool) -> Result<(), Error> {
    let Some(reflection) = container.reflection() else { return Ok(()) };
    let mut matcher = Matcher { reflection, general: container.rules(), checked: KeySet::new(), faults: Vec::new() };
    let mut matches = KeyMap::new();
    for (id, definition) in container.definitions().filter(|(id, _)| is_meant(id)) {
        matches.insert(id, (definition, matcher.rules_for(id, definition)));
    }

    let mut changes = Vec::new();
    for (id, (definition, rules)) in matches.iter().filter(|(_, (_, rules))| !rules.is_empty()) {
        let typing_parent = definition.parent().filter(|_| matcher.reflection.written_type(id).is_none());
        let parent = typing_parent.and_then(|parent| matches.get(container.resolve_id(parent)));
        let of_parent = parent.map_or(&[][..], |(_, rules)| rules);
        for &rule in rules {
            // The child gets the rest through its parent, with what the parent has overridden.
            let is_inherited = of_parent.iter().any(|other| other.origin() == rule.origin());
            changes.push((id.to_string(), if is_inherited { rule.uninherited() } else { rule.clone() }));
        }
    }
    for fault in matcher.faults {
        container.report(fault);
    }
    let mut behaviour: Vec<String> = Vec::new();
    if container.has_parameter(reserved::BEHAVIOUR_TAGS) {
        behaviour = container.parameter(reserved::BEHAVIOUR_TAGS)?.deserialize_into()?;
    }
    for (id, rule) in changes {
        apply(container.definition_mut(&id)?, rule, &behaviour);
    }
    Ok(())
}

struct Matcher<'a> {
    reflection: Reflection<'a>,
    general: Vec<(&'a str, &'a Origin, &'a Definition)>,
    /// The types and traits that have been checked.
    checked: KeySet<&'a str>,
    faults: Vec<Diagnostic>,
}

impl<'a> Matcher<'a> {
    /// What the rules that fit a service say, the strongest first: later rules win.
    fn rules_for(&mut self, id: &str, definition: &'a Definition) -> Vec<&'a Definition> {
        let mut rules = Vec::new();
        if !self.general.is_empty() && definition.autoconfigure().unwrap_or_else(|| self.reflection.is_injectable(id)) {
            rules.extend_from_slice(&self.general);
        }
        rules.append(&mut definition.rules());

        let mut fitting = Vec::new();
        for (subject, origin, rule) in rules.into_iter().rev() {
            if self.checked.insert(subject) {
                self.faults.push_all(self.reflection.check_type(subject, origin).err());
            }
            match self.reflection.is_instance(id, subject) {
                Some(true) => fitting.push(rule),
                None if rule.tags().iter().any(|tag| !definition.has_tag(tag.name())) => {
                    self.faults.push(undecided(id, definition, subject, origin));
                }
                _ => {}
            }
        }
        fitting
    }
}

fn undecided(id: &str, definition: &Definition, subject: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::UNSEEN, format!("the index can't see whether a macro implements `{subject}` for `{id}`"))
        .at(definition.origin(), "a macro call names both")
        .also(origin, "this rule depends on it")
        .help("if it does, give the service the rule's tags itself; if not, give it `autoconfigure: false`")
}

fn apply(definition: &mut Definition, mut rule: Definition, behaviour_tags: &[String]) {
    // A decorator gets the tags of what it wraps, but for those that say what it does itself.
    if definition.decorates().is_some() {
        for name in rule.tags().iter().map(|tag| tag.name().to_owned()).collect_vec() {
            if !behaviour_tags.contains(&name) {
                rule.remove_tag(&name);
            }
        }
    }
    definition.fill_from(rule.remove_decorates());
}
