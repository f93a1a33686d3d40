//! What a `resource:` has found besides its services: the generic ones, and the factory behind each id.

use super::Registry;
use crate::model::definition::{Callable, Definition, Provenance};
use crate::model::text::{Id, Written};

/// A generic `Injectable` or factory. It is no service until something makes it one.
#[derive(Clone, Debug)]
pub struct Generic {
    pub id: Id,
    pub definition: Definition,
    /// The service that was defined before it.
    pub after: Option<Id>,
}

impl Definition {
    /// Whether it leaves open how it is built.
    pub(crate) fn has_no_maker(&self) -> bool {
        self.factory.is_none() && self.parent.is_none() && self.signature.is_none() && self.is_constructed()
    }

    /// Has this factory build it, and give it its type.
    pub(crate) fn adopt(&mut self, factory: Callable) {
        (self.class, self.factory, self.is_typed_by_factory) = (None, Some(factory), true);
    }
}

impl Registry {
    /// A definition with a factory's id only adds to what the factory's attributes say, unless it has its own maker.
    pub fn adopt_factories(&mut self) {
        for (id, factory) in self.factories.clone() {
            if let Some(stored) = self.adopter(&id) {
                self.definitions[&stored].adopt(Callable::Path(factory));
            }
        }
    }

    /// The stored id of the definition with this id, if that names no other class and no way to build it.
    pub fn adopter(&self, id: &Id) -> Option<Id> {
        let (stored, definition) = self.definitions.get_key_value(self.find_id(id)?)?;
        let is_own = |class: &Written| id.is_class() && self.find_id(&class.text.as_str().into()) == Some(stored);
        let is_free = definition.has_no_maker() && definition.class.as_ref().is_none_or(is_own);
        (is_free && !definition.provenance.is_found()).then(|| stored.clone())
    }

    /// The split tuple that a service is a part of.
    pub fn tuple_of(&self, id: &Id) -> Option<&Id> {
        let Some(Callable::Method { service, .. }) = &self.follow(id)?.1.factory else { return None };
        self.follow(service.target()?).filter(|(_, tuple)| tuple.is_split).map(|(id, _)| id)
    }

    /// Stores a definition where its source has it, which collections follow.
    pub fn insert_after(&mut self, id: &Id, mut definition: Definition, after: Option<&Id>) {
        let earlier = after.and_then(|after| self.follow(after));
        definition.placement.written_position = earlier.and_then(|(_, it)| it.placement.written_position);
        let mut position = earlier.and_then(|(id, _)| self.definitions.get_index_of(id)).map_or(0, |at| at + 1);
        let is_generic = |it: &Definition| matches!(it.provenance, Provenance::Generic | Provenance::Instance);
        while self.definitions.get_index(position).is_some_and(|(_, it)| is_generic(it)) {
            position += 1;
        }
        self.insert_definition(id, definition);
        let last = self.definitions.len() - 1;
        self.definitions.move_index(last, position.min(last));
    }
}
