//! Puts a decorator in the place of what it decorates, and keeps the record of that in each one's placement.

use di_source::{CollectVec, Diagnostic, Origin, PushAll};

use super::Registry;
use crate::model::definition::{Alias, IfAbsent, Kind, Value};
use crate::model::fault::Diagnostics;
use crate::model::text::{Id, Written};
use crate::model::{codes, reserved};

impl Registry {
    /// `stored` is the id of a definition. Returns the id to which the decorated definition has moved, if one has.
    pub fn place_decorator(&mut self, stored: &Id, diagnostics: &mut Diagnostics) -> Option<Id> {
        let decoration = self.definitions[stored].decoration.take()?;
        if self.definitions[stored].placement.written_position.is_none() {
            self.note_positions();
        }
        let id = self.definitions[stored].written_id(stored).clone();
        let inner_id = decoration.inner_name.clone().unwrap_or_else(|| id.inner());
        let origin = &decoration.target.origin;
        let target = self.find_id(&decoration.target.text).unwrap_or(&decoration.target.text).clone();
        let mut outer = Alias::new(&self.origin_of(&target), Written::new(&id, origin));
        let mut inner = Value::reference(&inner_id, origin);
        let mut moved = None;

        if target == id || target == *stored {
            let fault = Diagnostic::error(codes::CYCLE, format!("`{id}` decorates itself")).at(origin, "");
            diagnostics.add(fault.help("give the decorator an id of its own"));
            return None;
        }
        if self.definitions.get(&target).is_some_and(|definition| definition.is_synthetic) {
            let fault = synthetic(&target, origin).also(&outer.origin, "the program passes this in");
            self.definitions[stored].mark_broken(diagnostics.error(fault));
            return None;
        }
        // Keeping the order at each removal would take quadratic time, so the caller restores it once.
        if let Some(alias) = self.aliases.get(&target).cloned() {
            outer.is_public = alias.is_public;
            self.aliases.insert(inner_id.clone(), Alias::new(&alias.origin, alias.target));
        } else if let Some(mut definition) = self.definitions.swap_remove(&target) {
            outer.is_public = definition.is_public();
            definition.set_public(false).placement.former_id.get_or_insert_with(|| target.clone());
            self.store(inner_id.clone(), definition);
            moved = Some(inner_id.clone());
        } else if decoration.if_absent == IfAbsent::Null {
            outer.is_public = self.definitions[stored].is_public();
            inner.kind = Kind::Null;
        } else if decoration.if_absent == IfAbsent::Skip {
            self.definitions.swap_remove(stored);
            return None;
        } else {
            let fault = self.unknown_service(&format!("`{id}` decorates"), &decoration.target);
            self.definitions[stored].mark_broken(diagnostics.error(fault));
            return None;
        }

        let decorator = &mut self.definitions[stored];
        decorator.walk_values_mut(|value| {
            if value.target().is_some_and(|id| id.is_own_inner() || *id == inner_id) {
                value.kind = inner.kind.clone();
            }
        });
        decorator.placement.inner = Some(inner);
        decorator.placement.decorates = Some(target.clone());
        decorator.placement.priority = decoration.priority;
        self.insert_alias(&target, outer);
        moved
    }

    fn behaviour_tags(&self) -> Vec<String> {
        let listed = self.resolver().parameter(reserved::BEHAVIOUR_TAGS);
        listed.and_then(|names| names.deserialize_into().ok()).unwrap_or_default()
    }

    fn note_positions(&mut self) {
        for (position, definition) in self.definitions.values_mut().enumerate() {
            definition.placement.written_position.get_or_insert(position);
        }
    }

    /// Both are ids of definitions. A tag that the decorator has itself keeps its own attributes.
    pub fn move_tags(&mut self, holder_id: &Id, decorator_id: &Id) {
        let target = self.definitions[decorator_id].placement.decorates.as_ref().unwrap_or(holder_id).clone();
        if self.definitions[holder_id].tags.is_empty() {
            return;
        }
        let staying = self.behaviour_tags();
        let holder = &mut self.definitions[holder_id];
        let kept = holder.tags.extract_if(.., |tag| staying.iter().any(|name| name == tag.name())).collect_vec();
        let first_holder = |tag| holder.taken_from(tag).unwrap_or(&target).clone();
        let mut tags = holder.tags.iter().map(|tag| (tag.clone(), first_holder(tag))).collect_vec();
        holder.placement.given_tags = holder.written_tags().cloned().collect_vec();
        holder.tags = kept;
        holder.placement.taken_tags.clear();

        let decorator = &mut self.definitions[decorator_id];
        tags.retain(|(tag, _)| !decorator.carries(tag.name()));
        decorator.placement.taken_tags.push_all(tags.iter().map(|(tag, from)| (tag.name().to_owned(), from.clone())));
        let mut own_tags = std::mem::replace(&mut decorator.tags, tags.into_iter().map(|(tag, _)| tag).collect_vec());
        decorator.tags.append(&mut own_tags);
    }
}

fn synthetic(id: &str, origin: &Origin) -> Diagnostic {
    Diagnostic::error(codes::WRONG_SHAPE, format!("`{id}` is synthetic, so it can't be decorated"))
        .at(origin, "")
        .help("give it an alias, and decorate and use that")
}
