//! The definitions before each pass and after the last: what changed, and what was removed.

use std::collections::HashMap;

use di_description::Change;
use indexmap::IndexMap;

use super::notes::Step;
use super::secrets::Secrets;
use super::text;
use crate::ContainerBuilder;
use crate::model::definition::{Kind, Value};

pub struct History {
    steps: Vec<Step>,
    last: ContainerBuilder,
    /// Each id there has been, and the last stage that has it.
    pub ids: IndexMap<String, usize>,
    /// The tag that was asked for at a place. The collection that it becomes has only the place.
    queries: HashMap<String, String>,
}

impl History {
    pub fn new(steps: Vec<Step>, last: ContainerBuilder) -> Self {
        let (mut ids, mut queries) = (IndexMap::new(), HashMap::new());
        for (number, stage) in steps.iter().map(|step| &step.before).chain([&last]).enumerate() {
            ids.extend(stage.definitions.keys().chain(stage.aliases.keys()).map(|id| (id.clone(), number)));
            for definition in stage.definitions.values() {
                definition.walk(|value| {
                    if let Kind::Tagged(query) = &value.kind {
                        queries.insert(value.origin.to_string(), query.tag.clone());
                    }
                });
            }
        }
        Self { steps, last, ids, queries }
    }

    /// The definitions after this many passes.
    pub fn stage(&self, number: usize) -> &ContainerBuilder {
        self.steps.get(number).map_or(&self.last, |step| &step.before)
    }

    pub fn last(&self) -> &ContainerBuilder {
        &self.last
    }

    /// With everything resolved, and the unused services still there.
    pub fn fullest(&self) -> &ContainerBuilder {
        self.steps.iter().find(|step| is_removal(step)).map_or(&self.last, |step| &step.before)
    }

    /// The tag that a value collects.
    pub fn tag_of<'a>(&'a self, value: &'a Value) -> Option<&'a str> {
        match &value.kind {
            Kind::Tagged(query) => Some(&query.tag),
            Kind::Collection(_) => self.queries.get(&value.origin.to_string()).map(String::as_str),
            _ => None,
        }
    }

    pub fn is_unused(&self, id: &str) -> bool {
        self.steps.get(self.ids[id]).is_some_and(is_removal)
    }

    /// Why the container doesn't have an id.
    pub fn removal(&self, id: &str) -> Option<String> {
        let step = self.steps.get(self.ids[id])?;
        Some(match step.before.definitions.get(id) {
            _ if !is_removal(step) => format!("the pass {} removed it", step.pass),
            Some(definition) if definition.is_abstract => "it is abstract".to_owned(),
            _ => "it is private, and no public or eager service leads to it".to_owned(),
        })
    }

    /// Whether autowiring bound this trait, because only one service implements it.
    pub fn is_implied(&self, id: &str) -> bool {
        let maker = self.steps.iter().take_while(|step| !step.before.aliases.contains_key(id)).last();
        self.ids.contains_key(id)
            && id.starts_with("dyn ")
            && maker.is_some_and(|step| step.is_built_in && ["autowire", "rewire"].contains(&step.pass.as_str()))
    }

    /// What each pass added to and took from the service or the alias that ended up with this id.
    pub fn changes(&self, id: &str, secrets: &Secrets) -> Vec<Change> {
        let end = self.ids[id];
        let definition = self.stage(end).definitions.get(id);
        let former_id = definition.and_then(|it| it.former_id.as_deref());
        let facts = |number: usize| {
            let stage = self.stage(number);
            let Some(known) =
                [Some(id), former_id].into_iter().flatten().find(|id| stage.definitions.contains_key(*id))
            else {
                let alias = stage.aliases.get(id).map(|alias| text::alias_facts(id, alias));
                return alias.unwrap_or_default();
            };
            // What it was before a decorator took its id is told under the id that it has now.
            let own = definition.map(|_| text::facts(known, &stage.definitions[known], secrets));
            own.unwrap_or_default()
        };
        let mut changes = Vec::new();
        let mut before = facts(0);
        for (number, step) in self.steps[..end].iter().enumerate() {
            let after = facts(number + 1);
            let (added, removed) = (missing_from(&before, &after), missing_from(&after, &before));
            if !added.is_empty() || !removed.is_empty() {
                changes.push(Change { pass: step.pass.clone(), built_in: step.is_built_in, added, removed });
            }
            before = after;
        }
        changes
    }
}

fn is_removal(step: &Step) -> bool {
    step.is_built_in && step.pass == "remove_unused"
}

/// The facts of `wanted` that `present` lacks. A fact may be there twice, as a call that is repeated.
fn missing_from(present: &[String], wanted: &[String]) -> Vec<String> {
    let mut unmatched: HashMap<&str, usize> = HashMap::new();
    for fact in present {
        *unmatched.entry(fact).or_default() += 1;
    }
    let mut missing = Vec::new();
    for fact in wanted {
        match unmatched.get_mut(fact.as_str()) {
            Some(count) if *count > 0 => *count -= 1,
            _ => missing.push(fact.clone()),
        }
    }
    missing
}
