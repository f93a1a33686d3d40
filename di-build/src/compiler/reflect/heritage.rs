//! The first passes run before parents are merged, so a lookup climbs them itself.

use super::Reflector;
use crate::model::definition::Callable;
use crate::model::text::{Id, Written};

/// What decides a service's type, from its own definition or the nearest parent that has it.
#[derive(Clone, Default)]
pub(super) struct Heritage<'a> {
    pub class: Option<Written>,
    pub factory: Option<&'a Callable>,
    pub signature: Option<&'a Written>,
}

impl<'a> Reflector<'a> {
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
