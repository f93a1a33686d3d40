//! Defines the container's `Stop`, once something may take it.

use di_index::Ty;
use di_source::Origin;

use super::ContainerBuilder;
use crate::compiler::reflect::Reflector;
use crate::model::definition::{Definition, Flags, Provenance};
use crate::model::text::{Id, Written};

impl ContainerBuilder {
    /// Returns its id, if it is new.
    pub(super) fn define_stop(&mut self) -> Vec<Id> {
        let Some(reflector) = self.reflector() else { return Vec::new() };
        let id = reflector.stop_id();
        // It is eager, so that it is there when the stop is requested.
        if self.registry.has_or_had(&id) {
            if let Some((stored, _)) = self.registry.follow(&id) {
                let stored = stored.clone();
                self.registry.definitions[&stored].flags.eager = Some(true);
            }
            return Vec::new();
        }
        let Some(origin) = first_use(&reflector) else { return Vec::new() };
        let stop = Definition {
            class: Some(Written::new(id.as_str(), &origin)),
            flags: Flags { public: Some(false), eager: Some(true), autoconfigure: Some(false), ..Flags::default() },
            provenance: Provenance::Instance,
            ..Definition::at(&origin)
        };
        self.registry.insert_definition(&id, stop);
        vec![id]
    }
}

/// Where a worker is, or a reference to the `Stop`.
fn first_use(reflector: &Reflector<'_>) -> Option<Origin> {
    let is_stop = |id: &Id| id.ends_with("Stop") && reflector.program.type_of(id).is_some_and(|ty| ty.is(Ty::STOP));
    for definition in reflector.registry.definitions.values().filter(|it| !it.is_abstract) {
        let mut found = definition.run.as_ref().map(|call| call.origin().clone());
        definition.walk_values(|value| {
            if found.is_none() && value.target().is_some_and(is_stop) {
                found = Some(value.origin.clone());
            }
        });
        if found.is_some() {
            return found;
        }
    }
    let mut targets = reflector.registry.aliases.values().map(|alias| &alias.target);
    targets.find(|target| is_stop(&target.text)).map(|target| target.origin.clone())
}
