//! The definitions before each pass and after the last: what changed, and what was removed.

use di_description::Change;
use di_source::KeyMap;

use super::text;
use crate::compiler::builder::{PassKind, Scheduled};
use crate::model::registry::Registry;
use crate::model::secrets::Secrets;
use crate::model::text::Id;

/// A pass, and the registry that it was given.
pub struct Turn {
    pass: &'static str,
    kind: PassKind,
    before: Registry,
}

impl Turn {
    pub fn of(pass: &Scheduled, registry: &Registry) -> Self {
        Self { pass: pass.name, kind: pass.kind, before: registry.clone() }
    }
}

pub struct History {
    turns: Vec<Turn>,
    last: Registry,
    /// Each id there has been, and the number of the last snapshot that has it.
    pub ids: KeyMap<Id, usize>,
}

impl History {
    pub fn new(turns: Vec<Turn>, last: Registry) -> Self {
        let mut ids = KeyMap::new();
        for (number, snapshot) in turns.iter().map(|turn| &turn.before).chain([&last]).enumerate() {
            ids.extend(snapshot.ids().map(|id| (id.clone(), number)));
        }
        Self { turns, last, ids }
    }

    /// The registry after this many passes.
    pub fn snapshot(&self, number: usize) -> &Registry {
        self.turns.get(number).map_or(&self.last, |turn| &turn.before)
    }

    pub fn last(&self) -> &Registry {
        &self.last
    }

    /// With everything resolved, and the unused services still there.
    pub fn fullest(&self) -> &Registry {
        self.turns.iter().find(|turn| turn.kind == PassKind::Removal).map_or(&self.last, |turn| &turn.before)
    }

    pub fn is_unused(&self, id: &str) -> bool {
        self.turns.get(self.ids[id]).is_some_and(|turn| turn.kind == PassKind::Removal)
    }

    /// Why the container doesn't have an id.
    pub fn removal(&self, id: &str) -> Option<String> {
        let turn = self.turns.get(*self.ids.get(id)?)?;
        Some(match turn.before.definitions.get(id) {
            _ if turn.kind != PassKind::Removal => format!("the pass {} removed it", pass_name(turn.pass)),
            Some(definition) if definition.is_abstract => "it is abstract".to_owned(),
            Some(it) if !it.entries.is_empty() && it.is_root() => {
                "it belongs to another entry, and nothing in this one leads to it".to_owned()
            }
            _ => "it is private, and no public or eager service leads to it".to_owned(),
        })
    }

    /// Whether autowiring bound this trait, because only one service implements it.
    pub fn is_implied(&self, id: &Id) -> bool {
        let alias = self.ids.get(id).and_then(|&number| self.snapshot(number).aliases.get(id));
        alias.is_some_and(|alias| alias.is_implied)
    }

    /// What each pass added to and took from the service or the alias that ended up with this id.
    pub fn changes(&self, id: &Id, secrets: &Secrets) -> Vec<Change> {
        let Some(&end) = self.ids.get(id) else { return Vec::new() };
        let definition = self.snapshot(end).definitions.get(id);
        let former_id = definition.and_then(|it| it.placement.former_id.as_ref());
        let facts = |number: usize| {
            let snapshot = self.snapshot(number);
            let Some(known) =
                [Some(id), former_id].into_iter().flatten().find(|id| snapshot.definitions.contains_key(*id))
            else {
                let alias = snapshot.aliases.get(id).map(|alias| text::alias_facts(id, alias));
                return alias.unwrap_or_default();
            };
            // What it was before a decorator took its id is told under the id that it has now.
            let own = definition.map(|_| text::facts(known, &snapshot.definitions[known], secrets));
            own.unwrap_or_default()
        };
        let mut changes = Vec::new();
        let mut before = facts(0);
        for (number, turn) in self.turns[..end].iter().enumerate() {
            let after = facts(number + 1);
            let (added, removed) = (missing_from(&before, &after), missing_from(&after, &before));
            if !added.is_empty() || !removed.is_empty() {
                changes.push(Change {
                    pass: pass_name(turn.pass),
                    built_in: turn.kind != PassKind::User,
                    added,
                    removed,
                });
            }
            before = after;
        }
        changes
    }
}

/// A pass's name, without what rustc adds to it.
pub fn pass_name(type_name: &str) -> String {
    type_name.trim_start_matches("build_script_").replace("::{{closure}}", " (a closure)")
}

/// The facts of `wanted` that `present` lacks. A fact may be there twice, as a call that is repeated.
fn missing_from(present: &[String], wanted: &[String]) -> Vec<String> {
    let mut unmatched: KeyMap<&str, usize> = KeyMap::new();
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
