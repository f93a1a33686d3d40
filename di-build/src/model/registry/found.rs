//! What a `resource:` has found besides its services: the generic ones, and the factory behind each id.

use di_source::CollectVec;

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

/// A stored definition that is yet to be moved, and the one that it follows.
pub struct Placing {
    id: Id,
    after: Option<Id>,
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

    /// Stores a definition that belongs after another. It is the last until [`place`](Self::place) moves it.
    #[must_use]
    pub fn insert_after(&mut self, id: &Id, mut definition: Definition, after: Option<&Id>) -> Placing {
        let earlier = after.and_then(|after| self.follow(after));
        definition.placement.written_position = earlier.and_then(|(_, it)| it.placement.written_position);
        let after = earlier.map(|(id, _)| id.clone());
        self.insert_definition(id, definition);
        Placing { id: self.find_id(id).unwrap_or(id).clone(), after }
    }

    /// Puts definitions where their source has them, which collections follow. Each goes behind the generics that are
    /// there already. They move together, since any move takes a step for each definition.
    pub fn place(&mut self, placings: &[Placing]) {
        if placings.is_empty() {
            return;
        }
        // A ring of positions, in which the length stands for both ends.
        let end = self.definitions.len();
        let position = |id: &Id| self.definitions.get_index_of(id);
        let mut is_waiting = vec![false; end];
        placings.iter().filter_map(|it| position(&it.id)).for_each(|at| is_waiting[at] = true);
        let (mut next, mut last) = (vec![end; end + 1], end);
        for at in (0..end).filter(|&at| !is_waiting[at]) {
            (next[last], last) = (at, at);
        }

        let is_generic =
            |at: usize| matches!(self.definitions[at].provenance, Provenance::Generic | Provenance::Instance);
        // For each position, how far the generics behind it are known to reach.
        let mut reach = (0..=end).collect_vec();
        for Placing { id, after } in placings {
            let Some(at) = position(id).filter(|&at| is_waiting[at]) else { continue };
            let anchor = after.as_ref().and_then(position).filter(|&it| !is_waiting[it]).unwrap_or(end);
            let mut before = reach[anchor];
            while next[before] != end && is_generic(next[before]) {
                before = next[before];
            }
            (next[at], next[before]) = (next[before], at);
            (reach[anchor], is_waiting[at]) = (before, false);
        }
        let order = std::iter::successors(Some(next[end]), |&at| Some(next[at])).take(end).collect_vec();
        self.definitions.reorder(&order);
    }
}
