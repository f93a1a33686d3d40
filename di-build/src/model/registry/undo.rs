//! Takes back what a file has added, for `ignore_errors`. It costs only as much as that file changed.

use std::hash::Hash;

use di_source::KeyMap;

use super::{CopyBudget, Registry};
use crate::model::definition::{Alias, Definition, Value};
use crate::model::rust_source::TypeKey;
use crate::model::text::Id;

#[derive(Clone, Default)]
pub struct Journal {
    changes: Vec<Change>,
    open_checkpoints: usize,
}

/// A key that is about to be set or removed, with what it holds, and at which position.
#[derive(Clone)]
pub enum Change {
    Definition(Id, Option<(usize, Box<Definition>)>),
    Alias(Id, Option<(usize, Alias)>),
    Parameter(String, Option<(usize, Value)>),
    Spelling(Id, Option<Id>),
    Type(TypeKey, Option<Id>),
}

#[must_use]
pub struct Checkpoint {
    changes: usize,
    sections: usize,
    resources: usize,
    rules_of_files: usize,
    generics: usize,
    factories: usize,
    inline_count: usize,
    copies: CopyBudget,
}

impl Journal {
    pub fn is_open(&self) -> bool {
        self.open_checkpoints > 0
    }

    pub fn note(&mut self, change: Change) {
        if self.is_open() {
            self.changes.push(change);
        }
    }
}

impl Registry {
    /// Starts to note changes, until the checkpoint is given to `keep` or `roll_back`.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.journal.open_checkpoints += 1;
        let Self { inline_count, copies, .. } = *self;
        Checkpoint {
            changes: self.journal.changes.len(),
            sections: self.sections.len(),
            resources: self.resources.len(),
            rules_of_files: self.rules_of_files.len(),
            generics: self.generics.len(),
            factories: self.factories.len(),
            inline_count,
            copies,
        }
    }

    pub fn keep(&mut self, _: Checkpoint) {
        self.journal.open_checkpoints -= 1;
        if !self.journal.is_open() {
            self.journal.changes.clear();
        }
    }

    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        for change in self.journal.changes.split_off(checkpoint.changes).into_iter().rev() {
            match change {
                Change::Definition(id, old) => restore(&mut self.definitions, id, old.map(|(at, it)| (at, *it))),
                Change::Alias(id, old) => restore(&mut self.aliases, id, old),
                Change::Parameter(name, old) => restore(&mut self.parameters, name, old),
                Change::Spelling(spelling, old) => restore_id(&mut self.spellings, spelling, old),
                Change::Type(key, old) => restore_id(&mut self.by_type, key, old),
            }
        }
        self.sections.truncate(checkpoint.sections);
        self.resources.truncate(checkpoint.resources);
        self.rules_of_files.truncate(checkpoint.rules_of_files);
        self.generics.truncate(checkpoint.generics);
        self.factories.truncate(checkpoint.factories);
        self.inline_count = checkpoint.inline_count;
        self.copies = checkpoint.copies;
        self.keep(checkpoint);
    }

    pub fn set_parameter(&mut self, name: String, value: Value) {
        let (position, old) = self.parameters.insert_full(name.clone(), value);
        self.journal.note(Change::Parameter(name, old.map(|old| (position, old))));
    }

    /// Notes what has this id, before a definition or an alias replaces it.
    pub(super) fn note_service(&mut self, id: &Id) {
        if self.journal.is_open() {
            let definition = self.definitions.get_full(id).map(|(at, _, it)| (at, Box::new(it.clone())));
            let alias = self.aliases.get_full(id).map(|(at, _, it)| (at, it.clone()));
            self.journal.note(Change::Definition(id.clone(), definition));
            self.journal.note(Change::Alias(id.clone(), alias));
        }
    }
}

fn restore<K: Hash + Eq, V>(map: &mut KeyMap<K, V>, key: K, old: Option<(usize, V)>) {
    match old {
        Some((position, value)) => {
            let (now, _) = map.insert_full(key, value);
            map.move_index(now, position);
        }
        None => _ = map.shift_remove(&key),
    }
}

fn restore_id<K: Hash + Eq>(map: &mut KeyMap<K, Id>, key: K, old: Option<Id>) {
    match old {
        Some(id) => map.insert(key, id),
        None => map.shift_remove(&key),
    };
}
