//! Holds all that was declared. Loaders fill it, passes rewrite it, and the plan reads it.

mod aliases;
mod copies;
mod decorators;
mod environment;
mod found;
mod ids;
mod parents;
mod references;
mod service_graph;
mod state;
mod tags;
mod undo;

use std::borrow::Cow;
use std::rc::Rc;

use aliases::Aliases;
use copies::CopyBudget;
use di_source::{KeyMap, Origin};
use environment::Environment;
pub use found::{Generic, Placing};
pub use parents::inherit;
pub use service_graph::ServiceGraph;
use undo::Journal;

use super::definition::{Alias, Definition, Rule, Value};
use super::limits::Limits;
use super::lookups::Lookups;
use super::parameters::Resolver;
use super::resource::Resource;
use super::rust_source::{RustSource, TypeKey};
use super::suggestions::Suggestions;
use super::text::{Id, Written};

#[derive(Clone, Default)]
pub struct Registry {
    pub definitions: KeyMap<Id, Definition>,
    pub aliases: Aliases,
    pub parameters: KeyMap<String, Value>,
    /// Like `_instanceof`, for every file.
    pub rules: Vec<Rule>,
    /// The `_instanceof` of each of the application's files.
    pub rules_of_files: Vec<Rc<[Rule]>>,
    pub generics: Vec<Generic>,
    /// How many services have been made from those.
    pub instances: usize,
    /// The id of each `#[factory]` that has been found, and its path.
    pub factories: Vec<(Id, Written)>,
    pub sections: Vec<Section>,
    pub limits: Vec<Limits>,
    pub resources: Vec<Rc<Resource>>,
    pub environment: Environment,
    /// Ids that were dropped as unused or abstract, for messages.
    pub removed: KeyMap<Id, Origin>,
    /// Ids whose types only another variant has, each with the `cfg` that says so.
    pub of_other_variant: KeyMap<Id, Origin>,
    pub copies: CopyBudget,
    pub lookups: Lookups,
    /// `None` where there is no crate, so that every id is only a name.
    pub rust_source: Option<Rc<dyn RustSource>>,

    /// From each other way in which an id has been written to the id that it is stored under.
    spellings: KeyMap<Id, Id>,
    /// The stored id of each type that is one.
    by_type: KeyMap<TypeKey, Id>,
    inline_count: usize,
    suggestions: Suggestions,
    journal: Journal,
}

/// A top-level key of a service file that isn't the format's own, and so belongs to a bundle.
#[derive(Clone)]
pub struct Section {
    pub key: String,
    pub origin: Origin,
    pub value: di_source::Value,
}

/// The services of the application or of one bundle, set aside while others are loaded.
pub struct Services {
    definitions: KeyMap<Id, Definition>,
    aliases: KeyMap<Id, Alias>,
    spellings: KeyMap<Id, Id>,
}

impl Registry {
    pub fn resolver(&self) -> Resolver<'_> {
        Resolver::new(Cow::Borrowed(&self.parameters), &self.lookups)
    }

    pub fn take_services(&mut self) -> Services {
        use std::mem::take;
        self.by_type.clear();
        Services {
            definitions: take(&mut self.definitions),
            aliases: take(&mut *self.aliases),
            spellings: take(&mut self.spellings),
        }
    }

    /// For another source, in which a path may mean another type. Some definitions are dropped.
    pub fn read_ids_again(&mut self, is_gone: &dyn Fn(&Definition) -> bool) {
        let mut services = self.take_services();
        services.definitions.retain(|_, definition| !is_gone(definition));
        services.spellings.retain(|_, id| services.definitions.contains_key(id) || services.aliases.contains_key(id));
        self.fill_from(services);
    }

    /// Drops these definitions, each because of a `cfg`, and the aliases that lead to them.
    pub fn leave_out(&mut self, definitions: Vec<(Id, Origin)>) {
        if definitions.is_empty() {
            return;
        }
        let mut gone: KeyMap<Id, Origin> = definitions.into_iter().collect();
        for id in self.aliases.keys() {
            if let Some(cfg) = self.follow(id).and_then(|(service, _)| gone.get(service)) {
                gone.insert(id.clone(), cfg.clone());
            }
        }
        self.definitions.retain(|id, _| !gone.contains_key(id));
        self.aliases.retain(|id, _| !gone.contains_key(id));
        self.of_other_variant = gone;
    }

    /// Adds the ids that are still free. Each is looked up anew, since a bundle's crate may have changed its meaning.
    pub fn fill_from(&mut self, services: Services) {
        for (id, definition) in services.definitions {
            if !self.has(&id) {
                self.insert_definition(&id, definition);
            }
        }
        for (id, alias) in services.aliases {
            if !self.has(&id) {
                self.insert_alias(&id, alias);
            }
        }
        for (spelling, id) in services.spellings {
            let stored = self.find_id(&id).unwrap_or(&id).clone();
            self.add_spelling(&spelling, &stored);
        }
    }
}
