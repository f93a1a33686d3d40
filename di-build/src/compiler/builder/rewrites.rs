//! The changes that reach beyond one definition.

use di_source::{CollectVec, Diagnostic, Error, KeyMap, OrderBy, Origin};

use super::services::required;
use super::{Author, ContainerBuilder};
use crate::model::definition::Value;
use crate::model::text::Id;

impl ContainerBuilder {
    /// Reports an error in a service, and spares the user those that would follow from it.
    pub fn reject(&mut self, id: &str, error: Diagnostic) -> &mut Self {
        let reported = self.diagnostics.error(error);
        if let Some((stored, _)) = self.registry.follow(&self.inward(id)) {
            let stored = stored.clone();
            self.registry.definitions[&stored].mark_broken(reported);
        }
        self
    }

    /// Removes, as unused, each definition and alias for whose id the answer is `false`.
    pub fn retain(&mut self, mut is_kept: impl FnMut(&str) -> bool) -> &mut Self {
        self.registry.retain(&mut |id| is_kept(Author::outward(self.author.as_ref(), id)));
        self
    }

    /// Orders the definitions by a number for each id. Collections follow that order among equal priorities.
    pub fn sort_definitions(&mut self, mut position: impl FnMut(&str) -> usize) -> &mut Self {
        let mut definitions = std::mem::take(&mut self.registry.definitions).into_iter().collect_vec();
        definitions.order_by(|(id, _)| position(Author::outward(self.author.as_ref(), id)));
        self.registry.definitions.extend(definitions);
        self
    }

    /// Counts memory that a pass is about to fill with copies, so that a small file can't use up all there is.
    ///
    /// # Errors
    ///
    /// All copies together pass 64 MiB. The error points at `origin`.
    pub fn reserve(&mut self, bytes: usize, origin: &Origin) -> Result<(), Error> {
        self.registry.copies.spend(bytes, origin, &mut self.diagnostics).map_err(|_| self.diagnostics.sorted())
    }

    /// Merges a definition's parent into it, as that parent stands now. A missing parent is reported.
    ///
    /// # Errors
    ///
    /// There is no such definition.
    #[track_caller]
    pub fn merge_parent(&mut self, id: &str) -> Result<(), Error> {
        let id = self.definition_id(id)?;
        if let Err(reported) = self.registry.merge_parent(&id, &mut self.diagnostics) {
            self.registry.definitions[&id].mark_broken(reported);
        }
        Ok(())
    }

    /// Gives a decorator the id of what it decorates, or reports why it can't have that. If a definition had the id,
    /// this returns its new one. The order of the definitions may change.
    ///
    /// # Errors
    ///
    /// There is no such definition.
    #[track_caller]
    pub fn place_decorator(&mut self, id: &str) -> Result<Option<String>, Error> {
        let id = self.definition_id(id)?;
        Ok(self.registry.place_decorator(&id, &mut self.diagnostics).map(|inner| self.outward_text(inner.to_string())))
    }

    /// Moves all tags of a service to its decorator. A tag that the decorator has already keeps its attributes.
    ///
    /// # Errors
    ///
    /// One of the definitions is missing.
    #[track_caller]
    pub fn move_tags(&mut self, from: &str, decorator: &str) -> Result<(), Error> {
        let (from, decorator) = (self.definition_id(from)?, self.definition_id(decorator)?);
        self.registry.move_tags(&from, &decorator);
        Ok(())
    }

    /// Puts a value in the place of each reference to one of these services.
    ///
    /// # Errors
    ///
    /// One of them is missing, or the copies pass the limit of [`reserve`](Self::reserve).
    #[track_caller]
    pub fn replace_references(&mut self, values: Vec<(String, Value)>) -> Result<(), Error> {
        let mut by_id = KeyMap::new();
        for (id, value) in values {
            by_id.insert(self.definition_id(&id)?, value.placed(&Origin::caller()));
        }
        self.registry.replace_references(&by_id, &mut self.diagnostics).map_err(|_| self.diagnostics.sorted())
    }

    #[track_caller]
    fn definition_id(&self, id: &str) -> Result<Id, Error> {
        Ok(required(&self.registry, &self.inward(id))?.clone())
    }
}
