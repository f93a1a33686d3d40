//! What a build script or a pass can do with definitions, aliases and tags.

use di_source::{Diagnostic, Error, Origin};

use super::{Author, ContainerBuilder};
use crate::model::codes;
use crate::model::definition::{Alias, Definition, Tagged};
use crate::model::registry::Registry;
use crate::model::text::{Id, Written};

impl ContainerBuilder {
    /// Defines a service of this Rust type, in place of whatever had the id.
    #[track_caller]
    pub fn register(&mut self, id: impl AsRef<str>, class: impl Into<String>) -> &mut Definition {
        self.define(id).set_class(class)
    }

    /// Defines a service whose type comes from its id, its parent or its factory.
    #[track_caller]
    pub fn define(&mut self, id: impl AsRef<str>) -> &mut Definition {
        let (id, bundle) = (self.inward(id.as_ref()), self.author.as_ref().map(|author| author.bundle.key));
        self.registry.insert_definition(&id, Definition { bundle, ..Definition::at(&Origin::caller()) })
    }

    /// Whether there is a definition or an alias with this id.
    pub fn has(&self, id: &str) -> bool {
        self.registry.has(&self.inward(id))
    }

    /// The id as [`definitions`](Self::definitions) or [`aliases`](Self::aliases) has it. A type has many spellings.
    pub fn find_id(&self, id: &str) -> Option<&str> {
        Some(Author::outward(self.author.as_ref(), self.registry.find_id(&self.inward(id))?))
    }

    /// The id that this one leads to through any aliases. That is a definition's, unless it is missing or in a cycle.
    pub fn resolve_id<'a>(&'a self, id: &'a str) -> &'a str {
        let end = self.registry.end_of_aliases(&self.inward(id));
        end.map_or(id, |end| Author::outward(self.author.as_ref(), end))
    }

    /// The definitions and their ids, in order.
    pub fn definitions(&self) -> impl ExactSizeIterator<Item = (&str, &Definition)> {
        self.registry
            .definitions
            .iter()
            .map(|(id, definition)| (Author::outward(self.author.as_ref(), id).as_str(), definition))
    }

    /// The definitions and their ids, to change them.
    pub fn definitions_mut(&mut self) -> impl ExactSizeIterator<Item = (&str, &mut Definition)> {
        self.registry
            .definitions
            .iter_mut()
            .map(|(id, definition)| (Author::outward(self.author.as_ref(), id).as_str(), definition))
    }

    /// The definition that an id leads to, through any aliases.
    ///
    /// # Errors
    ///
    /// There is none. The error points at this call, and names the nearest id.
    #[track_caller]
    pub fn definition(&self, id: &str) -> Result<&Definition, Error> {
        Ok(&self.registry.definitions[required(&self.registry, &self.inward(id))?])
    }

    /// The definition that an id leads to, to change it.
    ///
    /// # Errors
    ///
    /// As for [`definition`](Self::definition).
    #[track_caller]
    pub fn definition_mut(&mut self, id: &str) -> Result<&mut Definition, Error> {
        let id = required(&self.registry, &self.inward(id))?.clone();
        Ok(&mut self.registry.definitions[&id])
    }

    /// Removes the definition with this id, and returns it.
    pub fn remove_definition(&mut self, id: &str) -> Option<Definition> {
        let id = self.registry.find_id(&self.inward(id))?.clone();
        self.registry.definitions.shift_remove(&id)
    }

    /// Makes `id` stand for `target`, in place of whatever had the id.
    #[track_caller]
    pub fn set_alias(&mut self, id: impl AsRef<str>, target: impl Into<String>) -> &mut Alias {
        let id = self.inward(id.as_ref());
        self.registry.insert_alias(&id, Alias::new(&Origin::caller(), Written::by_caller(target.into())))
    }

    /// The aliases and their ids, in order.
    pub fn aliases(&self) -> impl ExactSizeIterator<Item = (&str, &Alias)> {
        self.registry.aliases.iter().map(|(id, alias)| (Author::outward(self.author.as_ref(), id).as_str(), alias))
    }

    /// The alias with this id, to change it.
    ///
    /// # Errors
    ///
    /// There is none. The error points at this call.
    #[track_caller]
    pub fn alias_mut(&mut self, id: &str) -> Result<&mut Alias, Error> {
        let Some(position) =
            self.registry.find_id(&self.inward(id)).and_then(|id| self.registry.aliases.get_index_of(id))
        else {
            let fault = Diagnostic::error(codes::UNKNOWN_SERVICE, format!("there is no alias `{id}`"))
                .at(&Origin::caller(), "asked for here");
            return Err(fault.suggest(id, self.registry.aliases.keys(), "add it with `set_alias`").into());
        };
        Ok(&mut self.registry.aliases[position])
    }

    /// Removes the alias with this id, and returns it.
    pub fn remove_alias(&mut self, id: &str) -> Option<Alias> {
        let id = self.registry.find_id(&self.inward(id))?.clone();
        self.registry.aliases.shift_remove(&id)
    }

    /// Each use of a tag, highest priority first and otherwise in the order of definition. A service that has the
    /// tag twice is there twice. Abstract definitions are left out.
    pub fn find_tagged(&self, name: &str) -> Vec<Tagged> {
        self.registry.lookups.tag(name);
        self.outward_tags(self.registry.tagged(name))
    }

    /// Like [`find_tagged`](Self::find_tagged), for all tags, and only in the order of definition.
    pub fn all_tagged(&self) -> Vec<Tagged> {
        self.outward_tags(self.registry.tag_uses(&|_| true))
    }

    /// Like [`all_tagged`](Self::all_tagged), as it was before any decorator took over an id and its tags.
    pub fn all_tagged_as_written(&self) -> Vec<Tagged> {
        self.outward_tags(self.registry.written_tag_uses())
    }

    fn outward_tags(&self, mut found: Vec<Tagged>) -> Vec<Tagged> {
        for tagged in &mut found {
            tagged.id = Author::outward(self.author.as_ref(), &tagged.id).clone();
            tagged.stands_for = Author::outward(self.author.as_ref(), &tagged.stands_for).clone();
        }
        found
    }
}

/// The stored id of the definition that an id leads to.
#[track_caller]
pub(super) fn required<'a>(registry: &'a Registry, id: &Id) -> Result<&'a Id, Diagnostic> {
    if let Some((stored, _)) = registry.follow(id) {
        return Ok(stored);
    }
    Err(match registry.alias_chain(id).last().and_then(|id| registry.aliases.get_key_value(id)) {
        Some((id, alias)) => registry.unknown_service(&format!("`{id}` is an alias of"), &alias.target),
        None => registry.unknown_service("the build script asks for", &Written::by_caller(id)),
    })
}
