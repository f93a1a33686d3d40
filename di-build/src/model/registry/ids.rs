//! Stores a service, and finds it by any spelling of its id.

use di_source::{CollectVec, Diagnostic, KeySet, Origin};

use super::Registry;
use super::undo::Change;
use crate::model::codes;
use crate::model::definition::{Alias, Definition};
use crate::model::rust_source::{Identity, TypeKey};
use crate::model::text::{Id, Written};

impl Registry {
    /// The stored ids: of the definitions, and then of the aliases.
    pub fn ids(&self) -> impl Iterator<Item = &Id> {
        self.definitions.keys().chain(self.aliases.keys())
    }

    /// Each way in which an id has been written, with the stored id.
    pub fn spellings(&self) -> impl Iterator<Item = (&Id, &Id)> {
        self.spellings.iter()
    }

    /// Another path to a library's type doesn't count here, so that each can have a service of its own.
    pub fn has(&self, id: &Id) -> bool {
        self.find_as_written(id).is_some()
    }

    /// Like [`has`](Self::has), also for an id that was removed as unused.
    pub fn has_or_had(&self, id: &Id) -> bool {
        self.has(id) || self.removed.contains_key(id)
    }

    /// The id under which a definition or an alias is stored.
    pub fn find_id(&self, id: &Id) -> Option<&Id> {
        self.find_as_written(id).or_else(|| self.find_library_type(&self.rust_source.as_ref()?.library_type(id)?))
    }

    /// The stored id that is this type of a library, by any path, unless several such lead to different services.
    pub fn find_library_type(&self, key: &TypeKey) -> Option<&Id> {
        let source = self.rust_source.as_ref()?;
        let found: Vec<&Id> = self.ids().filter(|id| source.library_type(id).as_ref() == Some(key)).collect_vec();
        let target = |id: &Id| self.aliases.get(id).and_then(|alias| self.find_as_written(&alias.target.text)).cloned();
        let service = |id: &Id| target(id).unwrap_or_else(|| id.clone());
        found.first().copied().filter(|first| found.iter().all(|other| service(other) == service(first)))
    }

    fn find_as_written(&self, id: &Id) -> Option<&Id> {
        if let Some(stored) = self.stored(id) {
            return Some(stored);
        }
        match self.spellings.get(id) {
            Some(other) => self.stored(other),
            None => self.find_type(&self.identity(id)?.key),
        }
    }

    /// The stored id that is this type.
    pub fn find_type(&self, key: &TypeKey) -> Option<&Id> {
        self.stored(self.by_type.get(key)?)
    }

    /// The stored id of a type that has been written exactly so.
    pub fn find_spelling(&self, spelling: &Id) -> Option<&Id> {
        self.stored(self.spellings.get(spelling)?)
    }

    fn stored(&self, id: &Id) -> Option<&Id> {
        match self.definitions.get_key_value(id) {
            Some((stored, _)) => Some(stored),
            None => self.aliases.get_key_value(id).map(|(stored, _)| stored),
        }
    }

    /// For an id that is a type, what all its spellings share.
    pub fn identity(&self, id: &Id) -> Option<Identity> {
        self.rust_source.as_ref()?.identity(id)
    }

    /// The id to store under: that of an earlier spelling of the same type, if there is one.
    fn claim(&mut self, id: &Id) -> Id {
        let stored = self.find_as_written(id).unwrap_or(id).clone();
        if let Some(Identity { key, spelling }) = self.identity(id) {
            self.set_spelling(id.clone(), &stored);
            self.set_spelling(spelling, &stored);
            self.set_type(key, &stored);
        }
        self.note_service(&stored);
        stored
    }

    /// Makes `spelling` lead to a stored id, unless it leads somewhere already.
    pub fn add_spelling(&mut self, spelling: &Id, stored: &Id) {
        if self.spellings.contains_key(spelling) {
            return;
        }
        self.set_spelling(spelling.clone(), stored);
        if let Some(identity) = self.identity(spelling).filter(|identity| identity.spelling == *spelling) {
            self.set_type(identity.key, stored);
        }
    }

    fn set_spelling(&mut self, spelling: Id, stored: &Id) {
        let old = self.spellings.insert(spelling.clone(), stored.clone());
        self.journal.note(Change::Spelling(spelling, old));
    }

    fn set_type(&mut self, key: TypeKey, stored: &Id) {
        let old = self.by_type.insert(key.clone(), stored.clone());
        self.journal.note(Change::Type(key, old));
    }

    /// Stores a definition in place of whatever had the id, however that was spelt.
    pub fn insert_definition(&mut self, id: &Id, mut definition: Definition) -> &mut Definition {
        let stored = self.claim(id);
        if stored != *id && definition.parent.is_none() {
            definition.class = definition.class_or_id(id);
        }
        self.aliases.shift_remove(&stored);
        self.store(stored, definition)
    }

    /// Stores a `!service` under an id of its own.
    pub fn insert_inline(&mut self, definition: Definition) -> Id {
        self.inline_count += 1;
        let id = Id::of_inline(self.inline_count, definition.class());
        self.note_service(&id);
        self.store(id.clone(), definition);
        id
    }

    /// Stores a definition under exactly this id.
    pub fn store(&mut self, id: Id, mut definition: Definition) -> &mut Definition {
        definition.lookups = self.lookups.clone();
        let (position, _) = self.definitions.insert_full(id, definition);
        &mut self.definitions[position]
    }

    pub fn insert_alias(&mut self, id: &Id, alias: Alias) -> &mut Alias {
        let stored = self.claim(id);
        self.definitions.shift_remove(&stored);
        let (position, _) = self.aliases.insert_full(stored, alias);
        &mut self.aliases[position]
    }

    /// The stored ids that matter on the way from this one to its service: the first, each that is a type, the last
    /// alias and the service. It stops early at a missing target or in a cycle.
    pub fn alias_chain(&self, id: &Id) -> impl Iterator<Item = &Id> + use<'_> {
        std::iter::successors(self.find_id(id), |id| self.next_that_matters(id)).take(self.aliases.len() + 1)
    }

    fn next_that_matters(&self, id: &Id) -> Option<&Id> {
        let (position, _, alias) = self.aliases.get_full(id)?;
        let next_plain_alias = |alias: &Alias| {
            let next = self.find_id(&alias.target.text)?;
            let is_type = next.as_object().is_some() || self.identity(next).is_some();
            if is_type { None } else { self.aliases.get_index_of(next) }
        };
        let last = self.aliases.last_of_run(position, next_plain_alias)?;
        if last == position { self.find_id(&alias.target.text) } else { self.aliases.get_index(last).map(|(id, _)| id) }
    }

    /// The definition that an id leads to, through any aliases.
    pub fn follow(&self, id: &Id) -> Option<(&Id, &Definition)> {
        self.definitions.get_key_value(self.alias_chain(id).last()?)
    }

    /// The last id on the way from this one: a definition's, a missing one, or one of a cycle. `None` if it is unknown.
    pub fn end_of_aliases(&self, id: &Id) -> Option<&Id> {
        let last = self.alias_chain(id).last()?;
        Some(self.aliases.get(last).map_or(last, |alias| &alias.target.text))
    }

    /// Removes the definitions and aliases that aren't kept, and remembers them for messages.
    pub fn retain(&mut self, is_kept: &mut dyn FnMut(&Id) -> bool) {
        let gone: KeySet<Id> = self.ids().filter(|id| !is_kept(id)).cloned().collect();
        for id in &gone {
            self.removed.insert(id.clone(), self.origin_of(id));
        }
        self.definitions.retain(|id, _| !gone.contains(id));
        self.aliases.retain(|id, _| !gone.contains(id));
    }

    pub fn origin_of(&self, id: &Id) -> Origin {
        let alias = || self.aliases.get(id).map(|alias| &alias.origin);
        self.definitions.get(id).map(|definition| &definition.origin).or_else(alias).cloned().unwrap_or_default()
    }

    /// `role` says who asks, as in "`newsletter` refers to".
    pub fn unknown_service(&self, role: &str, wanted: &Written<Id>) -> Diagnostic {
        let id = &wanted.text;
        let fault = Diagnostic::error(codes::UNKNOWN_SERVICE, format!("{role} `{id}`, but there is no such service"))
            .at(&wanted.origin, "unknown service");
        if let Some(cfg) = self.of_other_variant.get(id) {
            return fault
                .also(cfg, "this turns its type off")
                .help(format!("refer to it as '@?{id}', or through a trait that has a service in every build"));
        }
        if let Some(origin) = self.removed.get(id) {
            return fault
                .also(origin, "this was removed, since nothing used it then")
                .help("run the pass in an earlier phase, or make the service public");
        }
        if let Some(bare) = id.strip_prefix('@').filter(|&bare| self.has(&bare.into())) {
            return fault.help(format!("leave out the `@` here: `{bare}`"));
        }
        if id.is_inner() && !id.is_own_inner() {
            return fault.help("a decorator gets the service that it wraps as '@.inner'");
        }
        let advice = if id.is_container() {
            "the container can't be injected; take a `Locator` of the services that you need".to_owned()
        } else if id.is_own_inner() {
            "`.inner` exists only in a service that has `decorates`".to_owned()
        } else if id.as_object().is_some() || id.as_bound().is_some() {
            format!("bind the trait to a service: `{id}: '@some.service'`")
        } else {
            "define it under `services:`".to_owned()
        };
        let known = self.ids().chain(self.removed.keys());
        fault.suggest(id, self.suggestions.among(known).filter(|known| !known.is_hidden()), advice)
    }
}
