//! The first passes run before parents are merged, so a lookup climbs them itself.

use std::borrow::Cow;

use di_source::CollectVec;

use super::Reflector;
use crate::model::definition::{Callable, Definition};
use crate::model::registry;
use crate::model::text::{Id, Written};

/// What decides a service's type, from its own definition or the nearest parent that has it.
#[derive(Clone, Default)]
pub(super) struct Heritage<'a> {
    pub class: Option<Written>,
    pub factory: Option<&'a Callable>,
    pub signature: Option<&'a Written>,
}

impl<'a> Heritage<'a> {
    /// Of a definition by itself.
    pub fn of(id: &Id, definition: &'a Definition) -> Self {
        Self {
            class: definition.class_or_id(id),
            factory: definition.factory.as_ref(),
            signature: definition.signature.as_ref(),
        }
    }
}

impl<'a> Reflector<'a> {
    /// A definition with the arguments and bindings that its parents will give it.
    pub(super) fn with_parents(&self, id: &Id, definition: &'a Definition) -> Cow<'a, Definition> {
        let parent_of = |it: &Definition| self.registry.follow(&it.parent.as_ref()?.text);
        let line = std::iter::successors(parent_of(definition), |(_, it)| parent_of(it));
        let parents = line.take(self.registry.definitions.len()).collect_vec();
        let mut merged: Option<Definition> = None;
        for (id, child) in parents.into_iter().rev().chain([(id, definition)]).filter(|_| definition.parent.is_some()) {
            let mut child = child.clone();
            merged.inspect(|parent| registry::inherit(id, &mut child, parent));
            merged = Some(child);
        }
        merged.map_or(Cow::Borrowed(definition), Cow::Owned)
    }

    /// Each definition is climbed once, so that a long line of parents takes linear time.
    pub(super) fn heritage(&self, id: &Id) -> Heritage<'a> {
        let (registry, mut known) = (self.registry, self.heritages.borrow_mut());
        let (mut line, mut heritage) = (Vec::new(), Heritage::default());
        let mut next = registry.definitions.get_key_value(id);
        while let Some((id, definition)) = next {
            if let Some(found) = known.get(id) {
                heritage = found.clone();
                break;
            }
            // A cycle of parents ends at this entry.
            known.insert(id, Heritage::default());
            line.push((id, definition));
            next = definition.parent.as_ref().and_then(|parent| registry.follow(&parent.text));
        }
        for (id, definition) in line.into_iter().rev() {
            heritage = Heritage {
                class: definition.class_or_id(id).or(heritage.class),
                factory: definition.factory.as_ref().or(heritage.factory),
                signature: definition.signature.as_ref().or(heritage.signature),
            };
            known.insert(id, heritage.clone());
        }
        heritage
    }
}
