//! The definitions before each pass and after the last: what changed, and what was removed.

use std::collections::HashMap;

use di_config::__private::Object;
use di_config::Value as Json;
use indexmap::IndexMap;

use super::notes::Step;
use super::secrets::Secrets;
use super::{list, text};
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

    pub fn stage_count(&self) -> usize {
        self.steps.len() + 1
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
    pub fn changes(&self, id: &str, secrets: &Secrets) -> Json {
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
        let all: Vec<Vec<String>> = (0..=end).map(facts).collect();
        let changes = all.windows(2).zip(&self.steps).filter_map(|(pair, step)| {
            let (added, removed) = (missing_from(&pair[0], &pair[1]), missing_from(&pair[1], &pair[0]));
            let change = Object::default().with("pass", step.pass.as_str()).with("built_in", step.is_built_in);
            (!added.is_empty() || !removed.is_empty()).then(|| change.with("added", added).with("removed", removed))
        });
        list(changes)
    }
}

fn is_removal(step: &Step) -> bool {
    step.is_built_in && step.pass == "remove_unused"
}

/// A fact may be there twice, as a call that is repeated.
fn missing_from<'a>(these: &[String], wanted: &'a [String]) -> Vec<&'a str> {
    let mut counts: HashMap<&str, isize> = HashMap::new();
    these.iter().for_each(|fact| *counts.entry(fact).or_default() += 1);
    let is_missing = |fact: &&'a str| {
        counts.get_mut(fact).is_none_or(|count| {
            *count -= 1;
            *count < 0
        })
    };
    wanted.iter().map(String::as_str).filter(is_missing).collect()
}
