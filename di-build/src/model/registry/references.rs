//! Puts values in the place of references.

use di_source::{KeyMap, PushAll};

use super::Registry;
use crate::model::definition::Value;
use crate::model::fault::{Diagnostics, Reported};
use crate::model::text::Id;

impl Registry {
    /// `values` goes by the stored ids of definitions. A reference may lead to one through aliases.
    pub fn replace_references(
        &mut self,
        values: &KeyMap<Id, Value>,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Reported> {
        let named: KeyMap<Id, &Value> =
            self.ids().filter_map(|id| Some((id.clone(), values.get(self.follow(id)?.0)?))).collect();
        let mut copies: Vec<&Value> = Vec::new();
        for definition in self.definitions.values() {
            definition.walk_values(|value| copies.push_all(value.target().and_then(|id| named.get(id)).copied()));
        }
        for copy in copies {
            self.copies.spend(copy.bytes(), &copy.origin, diagnostics)?;
        }
        for definition in self.definitions.values_mut() {
            for value in definition.values_mut() {
                replace(value, &named);
            }
        }
        Ok(())
    }
}

/// It doesn't look inside what it puts in, since a locator may list itself.
fn replace(value: &mut Value, named: &KeyMap<Id, &Value>) {
    match value.target().and_then(|id| named.get(id)) {
        Some(replacement) => value.kind = replacement.kind.clone(),
        None => value.each_part_mut(&mut |part| replace(part, named)),
    }
}
