//! Reads definitions against the source index: which type a service has, and which functions build it.
//!
//! Every pass and the plan ask here, so they can't disagree.

mod arguments;
mod attributes;
mod autowiring;
mod blueprint;
mod callable;
mod constructor;
mod doubts;
mod futures;
mod generics;
mod heads;
mod heritage;
mod inference;
mod instances;
mod makers;
mod program;
mod settings;
mod signature;
mod snippet;
mod types;
mod wanted;

use std::cell::RefCell;
use std::rc::Rc;

pub use arguments::at_parameter;
use autowiring::Candidates;
pub use autowiring::{Choice, Site};
pub use blueprint::{Blueprint, FoundCall, Interim, Wrapper};
use di_index::{Index, Ty};
use di_source::{CollectVec, KeyMap, Origin};
pub use doubts::{Asker, Doubt, Verdict};
use heads::{Headed, Heads, Sought};
use heritage::Heritage;
use inference::Inferences;
pub use program::Program;
pub use settings::{Setting, SettingStep};
pub use snippet::{Snippet, Snippets};
pub use types::{invalid_rust, no_class, type_of_id, unknown_import};
pub use wanted::{Handle, Wanted, is_plain_value};

use crate::model::definition::{Definition, Value};
use crate::model::fault::Fault;
use crate::model::graph;
use crate::model::registry::Registry;
use crate::model::rust_source::TypeKey;
use crate::model::text::{Id, Written};

/// The first way out of whatever a definition says badly.
pub const BY_FACTORY: &str = "build the service in Rust, in a function with `#[di_core::factory]`";

/// Factories of factories don't nest deeper than this.
const MAX_FACTORY_DEPTH: usize = 200;

/// A view of the registry as it is now. What stays true when that changes is kept in the [`Program`].
pub struct Reflector<'a> {
    pub registry: &'a Registry,
    pub index: &'a Index,
    pub program: &'a Program,
    blueprints: RefCell<KeyMap<Id, Result<Rc<Blueprint>, Fault>>>,
    heritages: RefCell<KeyMap<&'a Id, Heritage<'a>>>,
    candidates: Candidates<'a>,
    heads: Heads<'a>,
    inferences: Inferences<'a>,
    library_ids: RefCell<KeyMap<TypeKey, Option<&'a Id>>>,
    settings: settings::Known<'a>,
    /// The services whose factories are being looked up.
    open: RefCell<Vec<Id>>,
}

impl<'a> Reflector<'a> {
    pub fn new(registry: &'a Registry, program: &'a Program) -> Self {
        Self {
            registry,
            index: &program.index,
            program,
            blueprints: RefCell::default(),
            heritages: RefCell::default(),
            candidates: Candidates::default(),
            heads: Heads::default(),
            library_ids: RefCell::default(),
            inferences: Inferences::default(),
            settings: settings::Known::default(),
            open: RefCell::default(),
        }
    }

    /// The type of the definition with this stored id. It is known even if the constructor is faulty.
    pub fn class(&self, id: &Id) -> Result<Ty, Fault> {
        let (definition, declared) = (self.definition(id)?, self.declared_class(id)?);
        if let Some(select) = &definition.select {
            let first_case = select.outcomes().find_map(Value::target);
            return match (declared, first_case) {
                (Some(class), _) => Ok(class),
                (None, Some(case)) => self.guarded(id, || self.exposed(case)),
                (None, None) => Err(no_class(id, &definition.origin).into()),
            };
        }
        let has_factory = self.heritage(id).factory.is_some() && !definition.is_synthetic;
        match declared {
            Some(class) if class.as_object().is_none() || !has_factory => Ok(class),
            _ if has_factory => Ok(self.blueprint(id)?.class.clone()),
            _ if definition.is_synthetic => Err(no_class(id, &definition.origin).into()),
            _ => Err(self.unbuildable(id)),
        }
    }

    /// The type that a reference to this id has: that of the first trait on the way, or else the service's own.
    pub fn exposed(&self, id: &Id) -> Result<Ty, Fault> {
        let mut last = None;
        for step in self.registry.alias_chain(id) {
            if let Some(object) = self.bound_trait(step)? {
                return Ok(object);
            }
            last = Some(step);
        }
        let service = last.ok_or_else(|| self.unbuildable(id))?;
        match self.declared_class(service)? {
            Some(class) if class.as_object().is_some() => Ok(class),
            _ => self.class(service),
        }
    }

    /// The trait object that an id such as `dyn Trait` or `dyn Trait $name` names.
    pub fn bound_trait(&self, id: &Id) -> Result<Option<Ty>, Fault> {
        let is_moved = || self.registry.definitions.get(id).is_some_and(|it| it.placement.former_id.is_some());
        match id.as_object() {
            Some(object) if !id.is_inner() && !is_moved() => {
                Ok(Some(self.written_type(&Written::new(object, &self.registry.origin_of(id)))?))
            }
            _ => Ok(type_of_id(self.index, id).filter(|ty| ty.as_object().is_some())),
        }
    }

    /// The stored id that is this type, for all parameters or for those with one name.
    pub fn id_of_type(&self, ty: &Ty, argument: Option<&str>) -> Option<&'a Id> {
        if !ty.has_foreign_part() {
            return self.id_as_written(ty, argument);
        }
        let by_any_path = || {
            let (mut known, key) = (self.library_ids.borrow_mut(), self.program.key_of(ty, argument));
            *known.entry(key.clone()).or_insert_with(|| self.registry.find_library_type(&key))
        };
        self.id_as_written(&ty.as_written(), argument).or_else(by_any_path)
    }

    /// Like [`id_of_type`](Self::id_of_type), for a type that isn't followed into a library.
    fn id_as_written(&self, ty: &Ty, argument: Option<&str>) -> Option<&'a Id> {
        let found = self.registry.find_type(&self.program.key_of(ty, argument));
        if found.is_some() || ty.find(&Ty::is_unseen).is_none() {
            return found;
        }
        // A type of a crate that isn't indexed is known by its path alone, which may lead to an indexed one.
        self.registry.find_spelling(&Id::of_type(self.index.show(ty), argument))
    }

    /// If the service's class exists only in tests, or only outside them, and this is the other variant: its `cfg`.
    pub fn cfg_of_other_variant(&self, id: &Id) -> Option<Origin> {
        self.index.is_of_other_variant(&self.index.local_type(&self.heritage(id).class?.text).ok()?)
    }

    fn guarded<T>(&self, id: &Id, work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
        self.enter(id)?;
        let result = work();
        self.open.borrow_mut().pop();
        result
    }

    fn enter(&self, id: &Id) -> Result<(), Fault> {
        let mut open = self.open.borrow_mut();
        let start = match open.iter().position(|known| known == id) {
            Some(start) => start,
            None if open.len() > MAX_FACTORY_DEPTH => 0,
            None => {
                open.push(id.clone());
                return Ok(());
            }
        };
        let steps = open[start..].iter().map(|id| (id.as_str(), &self.registry.definitions[id].origin)).collect_vec();
        Err(graph::cycle_error("services", &steps).help("give one of them a `class`, or another factory").into())
    }

    pub fn unbuildable(&self, id: &Id) -> Fault {
        Fault::Unbuildable(Written::new(id, &self.registry.origin_of(id)))
    }

    fn definition(&self, id: &Id) -> Result<&'a Definition, Fault> {
        let definition = self.registry.definitions.get(id).ok_or_else(|| self.unbuildable(id))?;
        definition.faults.fatal.clone().map_or(Ok(definition), Err)
    }

    fn declared_class(&self, id: &Id) -> Result<Option<Ty>, Fault> {
        let definition = self.definition(id)?;
        if let Some(inference) = self.inference(id)? {
            return Ok(inference.class.clone());
        }
        let Some(mut class) = self.heritage(id).class else { return Ok(None) };
        if class.text.contains('%') {
            class.text = self.registry.resolver().text(&class)?;
        }
        let is_described = definition.signature.is_some() || definition.factory.is_some() || definition.is_synthetic;
        Ok(Some(self.service_type(&class, is_described)?))
    }
}
