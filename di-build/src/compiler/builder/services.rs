//! What a build script or a pass can do with definitions, aliases and tags.

use di_source::{Diagnostic, Origin};

use super::ContainerBuilder;
use crate::bundle::Context;
use crate::compiler::graph::ServiceGraph;
use crate::compiler::passes;
use crate::model::definition::{Alias, Definition, Tagged, Written};
use crate::model::parameters::Resolver;
use crate::{Error, codes};

impl ContainerBuilder {
    /// Defines a service of this Rust type, in place of whatever had the id.
    #[track_caller]
    pub fn register(&mut self, id: impl AsRef<str>, class: impl Into<String>) -> &mut Definition {
        self.define(id).set_class(class)
    }

    /// Defines a service whose type comes from its id, its parent or its factory.
    #[track_caller]
    pub fn define(&mut self, id: impl AsRef<str>) -> &mut Definition {
        self.insert_definition(id.as_ref(), Definition::at(&Origin::caller()))
    }

    /// Whether there is a definition or an alias with this id.
    pub fn has(&self, id: &str) -> bool {
        self.find_id(&self.inward(id)).is_some()
    }

    /// The definitions and their ids, in order.
    pub fn definitions(&self) -> impl ExactSizeIterator<Item = (&str, &Definition)> {
        self.definitions.iter().map(|(id, definition)| (Context::outward(self.context.as_ref(), id), definition))
    }

    /// The definitions and their ids, to change them.
    pub fn definitions_mut(&mut self) -> impl ExactSizeIterator<Item = (&str, &mut Definition)> {
        self.definitions.iter_mut().map(|(id, definition)| (Context::outward(self.context.as_ref(), id), definition))
    }

    /// The definition that an id leads to, through any aliases.
    ///
    /// # Errors
    ///
    /// There is none. The error points at this call, and names the nearest id.
    #[track_caller]
    pub fn definition(&self, id: &str) -> Result<&Definition, Error> {
        Ok(&self.definitions[&self.required(id)?])
    }

    /// The definition that an id leads to, to change it.
    ///
    /// # Errors
    ///
    /// As for [`definition`](Self::definition).
    #[track_caller]
    pub fn definition_mut(&mut self, id: &str) -> Result<&mut Definition, Error> {
        let id = self.required(id)?;
        Ok(&mut self.definitions[&id])
    }

    #[track_caller]
    fn required(&self, id: &str) -> Result<String, Diagnostic> {
        let (id, origin) = (&self.inward(id), Origin::caller());
        self.follow(id).map(|(id, _)| id.to_owned()).ok_or_else(|| {
            let last_alias = self.alias_chain(id).last().and_then(|id| self.aliases.get_key_value(id));
            match last_alias {
                Some((id, alias)) => self.unknown_service(&format!("`{id}` is an alias of"), &alias.target),
                None => self.unknown_service("the build script asks for", &Written::new(id, &origin)),
            }
        })
    }

    /// Removes the definition with this id, and returns it.
    pub fn remove_definition(&mut self, id: &str) -> Option<Definition> {
        let id = self.find_id(&self.inward(id))?.to_owned();
        self.definitions.shift_remove(&id)
    }

    /// Makes `id` stand for `target`, in place of whatever had the id.
    #[track_caller]
    pub fn set_alias(&mut self, id: impl AsRef<str>, target: impl Into<String>) -> &mut Alias {
        self.insert_alias(id.as_ref(), Alias::new(&Origin::caller(), Written::by_caller(target)))
    }

    /// The aliases and their ids, in order.
    pub fn aliases(&self) -> impl ExactSizeIterator<Item = (&str, &Alias)> {
        self.aliases.iter().map(|(id, alias)| (Context::outward(self.context.as_ref(), id), alias))
    }

    /// The alias with this id, to change it.
    ///
    /// # Errors
    ///
    /// There is none. The error points at this call.
    #[track_caller]
    pub fn alias_mut(&mut self, id: &str) -> Result<&mut Alias, Error> {
        let Some(position) = self.find_id(&self.inward(id)).and_then(|id| self.aliases.get_index_of(id)) else {
            let fault = Diagnostic::error(codes::UNKNOWN_SERVICE, format!("there is no alias `{id}`"))
                .at(&Origin::caller(), "asked for here");
            return Err(fault.suggest(id, self.aliases.keys(), "add it with `set_alias`").into());
        };
        Ok(&mut self.aliases[position])
    }

    /// Removes the alias with this id, and returns it.
    pub fn remove_alias(&mut self, id: &str) -> Option<Alias> {
        let id = self.find_id(&self.inward(id))?.to_owned();
        self.aliases.shift_remove(&id)
    }

    /// Each use of a tag, highest priority first and otherwise in the order of definition. A service that has the
    /// tag twice is there twice. Abstract definitions are left out.
    pub fn find_tagged(&self, name: &str) -> Vec<Tagged> {
        crate::describe::notes::tag(name);
        let mut resolver = Resolver::new(&self.parameters);
        let mut found = Vec::new();
        for (id, definition) in self.definitions.iter().filter(|(_, definition)| !definition.is_abstract) {
            for mut tag in definition.tags.iter().filter(|tag| tag.name() == name).cloned() {
                tag.attributes.iter_mut().for_each(|(_, value)| resolver.resolve(value));
                found.push(Tagged {
                    id: Context::outward(self.context.as_ref(), id).to_owned(),
                    tag,
                    faults: resolver.faults.clone(),
                });
            }
        }
        found.sort_by_key(|tagged| std::cmp::Reverse(tagged.priority()));
        found
    }

    /// Who uses whom, with autowiring, decorators and tagged collections worked out even if their passes are yet to
    /// run. It is a snapshot, and takes about as long to make as those passes do.
    pub fn graph(&self) -> ServiceGraph {
        let mut wired = Self { context: None, ..self.clone() };
        passes::wire(&mut wired);
        ServiceGraph::of(&wired)
    }
}
