//! Finds services and generics by their types, without inferring any arguments, and without trying each.

use std::cell::OnceCell;

use di_index::{Answer, Instance, Roster, Ty};
use di_source::{CollectVec, KeyMap};

use super::Reflector;
use super::heritage::Heritage;
use crate::model::definition::{Definition, Provenance};
use crate::model::registry::Generic;
use crate::model::rust_source::TypeKey;
use crate::model::text::Id;

/// What a type should be.
#[derive(Clone, Copy)]
pub enum Sought<'t> {
    /// This one, with any arguments.
    Like(&'t Ty),
    /// One that has this trait, with some arguments.
    Implementing(&'t Ty),
}

/// Some things with the heads of their types.
pub struct Headed<T> {
    all: Vec<(T, Option<Ty>)>,
    roster: Roster,
}

#[derive(Default)]
pub struct Heads<'a> {
    services: OnceCell<Headed<(&'a Id, &'a Definition)>>,
    instances: OnceCell<Headed<(&'a Id, &'a Definition)>>,
    generics: OnceCell<Headed<&'a Generic>>,
    /// By the types that they make.
    pub(super) makers: OnceCell<Headed<&'a Generic>>,
    names: OnceCell<Names<'a>>,
}

/// The first generic with each id, and with each type that an id is.
type Names<'a> = (KeyMap<&'a Id, &'a Generic>, KeyMap<TypeKey, &'a Generic>);

impl<T: Copy> Headed<T> {
    pub fn new(all: Vec<(T, Option<Ty>)>, reflector: &Reflector<'_>) -> Self {
        Self { roster: reflector.index.roster(&mut all.iter().map(|(_, head)| head.clone())), all }
    }

    /// Those that may be what is sought, each with its head. One whose head isn't known always may.
    pub fn find(&self, sought: Sought<'_>, reflector: &Reflector<'_>) -> Vec<(T, Option<&Ty>)> {
        let index = reflector.index;
        let positions = match sought {
            Sought::Like(pattern) => self.roster.like(pattern),
            Sought::Implementing(of_trait) => index.shortlist(&self.roster, of_trait, Answer::Yes),
        };
        let mut found = Vec::new();
        for position in positions {
            let (item, head) = &self.all[position];
            let may_be = head.as_ref().is_none_or(|head| match sought {
                Sought::Like(pattern) => head.has_shape_of(pattern),
                Sought::Implementing(of_trait) => index.may_ever_implement(head, of_trait),
            });
            if may_be {
                found.push((*item, head.as_ref()));
            }
        }
        found
    }
}

impl<'a> Reflector<'a> {
    /// A service's type, without inferring its arguments. `None` if only its blueprint can tell.
    pub fn head(&self, id: &Id) -> Option<Ty> {
        self.head_of(&self.heritage(id))
    }

    pub fn head_of_generic(&self, generic: &Generic) -> Option<Ty> {
        self.head_of(&Heritage::of(&generic.id, &generic.definition))
    }

    fn head_of(&self, heritage: &Heritage<'_>) -> Option<Ty> {
        match &heritage.class {
            Some(class) => self.written_class(class),
            None => {
                let declaration = self.index.generic_factory(self.callee(heritage)?.marker(self.index)?)?;
                Some(product(self.index.instance(&declaration, &[])?)?).filter(|it| it.declaration().is_some())
            }
        }
    }

    /// Whether some service has this generic type, with any arguments.
    pub fn has_service_like(&self, head: &Ty, counts_instances: bool) -> bool {
        self.services_with_head(head).iter().any(|(_, definition)| !definition.is_abstract)
            || (counts_instances && self.has_instance_like(head))
    }

    /// The service that a generic has become with this type, or else the id under which it would be made.
    pub fn service_of_type(&self, class: Ty) -> (Id, Ty) {
        let is_it = |(id, definition): &(&Id, &Definition)| {
            definition.provenance == Provenance::Generic && self.class(id).is_ok_and(|own| own == class)
        };
        match self.services_with_head(&class).into_iter().find(is_it) {
            Some((id, definition)) => (definition.written_id(id).clone(), class),
            None => (self.program.id_of(&class), class),
        }
    }

    /// The generics that are no services yet.
    pub fn dormant_generics(&self, sought: Sought<'_>) -> Vec<&'a Generic> {
        let generics = self.heads.generics.get_or_init(|| {
            let with_head = |generic: &'a Generic| Some((generic, Some(self.head_of_generic(generic)?)));
            Headed::new(self.registry.generics.iter().filter_map(with_head).collect_vec(), self)
        });
        let is_dormant = |head: Option<&Ty>| head.is_some_and(|head| !self.has_service_like(head, false));
        generics.find(sought, self).into_iter().filter(|(_, head)| is_dormant(*head)).map(|(it, _)| it).collect_vec()
    }

    /// The generic with this id, however that is spelt.
    pub fn generic_named(&self, id: &Id) -> Option<&'a Generic> {
        let key = |id: &Id| self.registry.identity(id).map(|identity| identity.key);
        let (by_id, by_type) = self.heads.names.get_or_init(|| {
            let (mut by_id, mut by_type) = (KeyMap::new(), KeyMap::new());
            for generic in self.registry.generics.iter().rev() {
                by_id.insert(&generic.id, generic);
                if let Some(key) = key(&generic.id) {
                    by_type.insert(key, generic);
                }
            }
            (by_id, by_type)
        });
        if by_id.is_empty() {
            return None;
        }
        key(id).and_then(|key| by_type.get(&key)).or(by_id.get(id)).copied()
    }

    /// The services that were neither found as they are, nor made for one type.
    fn services_with_head(&self, head: &Ty) -> Vec<(&'a Id, &'a Definition)> {
        let is_listed = |it: &Definition| !matches!(it.provenance, Provenance::Discovered | Provenance::Instance);
        self.among_services(&self.heads.services, &is_listed, head)
    }

    fn has_instance_like(&self, head: &Ty) -> bool {
        let is_listed = |it: &Definition| it.provenance == Provenance::Instance && !it.is_abstract;
        !self.among_services(&self.heads.instances, &is_listed, head).is_empty()
    }

    fn among_services(
        &self,
        known: &OnceCell<Headed<(&'a Id, &'a Definition)>>,
        is_listed: &dyn Fn(&Definition) -> bool,
        head: &Ty,
    ) -> Vec<(&'a Id, &'a Definition)> {
        let services = known.get_or_init(|| {
            let listed = self.registry.definitions.iter().filter(|(_, definition)| is_listed(definition));
            Headed::new(listed.filter_map(|it| Some((it, Some(self.head(it.0)?)))).collect_vec(), self)
        });
        services.find(Sought::Like(head), self).into_iter().map(|(service, _)| service).collect_vec()
    }
}

/// The type that it makes.
pub fn product(instance: Instance) -> Option<Ty> {
    instance.function.map(|function| function.product().clone()).or(instance.owner)
}
