//! Makes services of the generics that `resource:` has found, and settles type arguments.

use std::cell::OnceCell;

use di_attrs::ServiceAttribute;
use di_index::Ty;
use di_source::{CollectVec, Diagnostic, KeyMap, KeySet, Origin, PushAll};

use super::ContainerBuilder;
use crate::compiler::names::accessor_name;
use crate::compiler::reflect::{Reflector, Site};
use crate::model::codes;
use crate::model::definition::{Alias, Definition, IfAbsent, Kind, Provenance, Value};
use crate::model::registry::{Generic, Placing, Registry};
use crate::model::text::{Id, Written};

/// A type that a generic makes nests no deeper than this.
const MAX_NESTING: usize = 16;
const MAX_INSTANCES: usize = 2000;

/// What an id that no definition has is to become.
enum Made {
    Alias(Id),
    /// With the id of its type, and the position of its generic.
    Instance(Id, Ty, usize),
    /// A generic's own id whose arguments can't be inferred. As a service, it says why.
    Faulty(usize),
}

impl ContainerBuilder {
    /// Defines what follows from the definitions so far: a service for each element of a split tuple and for each
    /// section of the settings, the container's `Stop`, and an instance of a generic `Injectable` or factory for each type that something refers
    /// to. Returns the new ids.
    pub fn define_implied(&mut self) -> Vec<String> {
        self.drop_uninferable();
        let mut new = self.split_tuples();
        new.append(&mut self.define_sections());
        new.append(&mut self.define_stop());
        // One may be an alias of the next.
        while let made @ [_, ..] = self.make_requested().as_slice() {
            new.extend_from_slice(made);
            new.append(&mut self.split_tuples());
        }
        new.retain(|id| self.registry.definitions.contains_key(id));
        new.into_iter().map(|id| self.outward_text(id.to_string())).collect_vec()
    }

    /// Fixes the type arguments that definitions leave out, as they are inferred now.
    pub fn settle_type_arguments(&mut self) -> &mut Self {
        for (id, number) in self.reflector().map(|it| it.settle_inferences()).unwrap_or_default() {
            self.registry.definitions[&id].inference = Some(number);
        }
        self
    }

    /// Before the passes: a generic that says where it belongs is a service, unless a definition gives its arguments.
    pub(crate) fn define_generics(&mut self) {
        let Some(reflector) = self.reflector().filter(|it| !it.registry.generics.is_empty()) else { return };
        let (mut awake, mut adopted) = (Vec::new(), Vec::new());
        for generic in &self.registry.generics {
            let has_a_say = reflector.attribute_of_generic(generic).is_some_and(has_a_say);
            let is_defined =
                reflector.head_of_generic(generic).is_some_and(|it| reflector.has_service_like(&it, false));
            if (has_a_say || generic.definition.is_public()) && !is_defined && !self.registry.has(&generic.id) {
                awake.push(generic.clone());
            }
        }
        for id in self.registry.definitions.keys().filter_map(|id| self.registry.adopter(id)) {
            let class = reflector.program.type_of(&id).filter(|it| !it.arguments().is_empty());
            if let Some([(generic, made)]) = class.as_ref().map(|class| reflector.generics_for(class)).as_deref() {
                adopted.push_all(
                    generic.definition.factory.clone().filter(|_| class.as_ref() == Some(made)).map(|it| (id, it)),
                );
            }
        }
        for (id, factory) in adopted {
            self.registry.definitions[&id].adopt(factory);
        }
        let mut placings = Vec::new();
        for Generic { id, definition, after } in awake {
            placings.push(self.registry.insert_after(&id, definition, after.as_ref()));
        }
        self.registry.place(&placings);
    }

    /// One that is only ever asked for with arguments, or that only its `resource:` made public, is no service by itself.
    fn drop_uninferable(&mut self) {
        let Some(reflector) = self.reflector().filter(|it| !it.registry.generics.is_empty()) else { return };
        let registry = &self.registry;
        let (mut gone, accessors) = (KeySet::new(), OnceCell::new());
        for (id, definition) in registry.definitions.iter().filter(|(_, it)| it.provenance == Provenance::Generic) {
            if definition.inference.is_some() || definition.placement.inner.is_some() {
                continue;
            }
            let has_a_say = reflector.injectable(id).is_some_and(|it| has_a_say(it.attribute));
            let clashes = || {
                let takers = accessors.get_or_init(|| accessor_counts(registry)).get(&accessor_name(id));
                takers.is_some_and(|&count| count > usize::from(definition.is_public()))
            };
            let is_kept = match has_a_say {
                true => {
                    reflector.takes_generic_service(id, definition)
                        || definition.decoration.is_some()
                        || reflector.class(id).is_ok()
                }
                false => reflector.class(id).is_ok() && !clashes(),
            };
            if !is_kept {
                gone.insert(id.clone());
            }
        }
        if !gone.is_empty() {
            self.registry.definitions.retain(|id, _| !gone.contains(id));
            // These are from its own `provides`.
            self.registry
                .aliases
                .retain(|_, alias| !gone.contains(&alias.target.text) || alias.origin != alias.target.origin);
        }
    }

    fn make_requested(&mut self) -> Vec<Id> {
        let Some(reflector) = self.reflector() else { return Vec::new() };
        let plan = |wanted: Written<Id>| plan_for(&wanted.text, &reflector).map(|made| (wanted, made));
        // The types of the others may depend on the decorators.
        let decorated =
            self.registry.definitions.values().filter_map(|it| Some(it.decoration.as_ref()?.target.clone()));
        let mut plans = decorated.filter(|it| !self.registry.has_or_had(&it.text)).filter_map(plan).collect_vec();
        if plans.is_empty() {
            plans = requests(&reflector).into_iter().filter_map(plan).collect_vec();
        }
        let (mut new, mut placings) = (Vec::new(), Vec::new());
        for (Written { text: id, origin }, made) in plans {
            match made {
                _ if self.registry.has(&id) => {}
                Made::Alias(target) => {
                    let alias = Alias::new(&origin, Written::new(target, &origin));
                    self.registry.insert_alias(&id, Alias { is_implied: true, ..alias });
                    new.push(id);
                }
                Made::Instance(id, class, position) if !self.registry.has(&id) => {
                    placings.push_all(self.add_instance(&id, &class, position, &origin));
                    new.push(id);
                }
                Made::Instance(..) => {}
                Made::Faulty(position) => {
                    let Generic { definition, .. } = self.registry.generics[position].clone();
                    self.registry
                        .insert_definition(&id, Definition { provenance: Provenance::Discovered, ..definition });
                    new.push(id);
                }
            }
        }
        self.registry.place(&placings);
        new
    }

    fn add_instance(&mut self, id: &Id, class: &Ty, position: usize, asked_at: &Origin) -> Option<Placing> {
        let Generic { mut definition, after, id: generic } = self.registry.generics[position].clone();
        self.registry.instances += 1;
        if nesting(class) > MAX_NESTING || self.registry.instances > MAX_INSTANCES {
            let limit = format!("{MAX_NESTING} levels of type arguments, or {MAX_INSTANCES} instances");
            let fault = Diagnostic::error(codes::TYPE_ARGUMENT, format!("the instances of `{generic}` have no end"))
                .at(asked_at, "each asks for a larger type")
                .note(format!("they pass the limit of {limit}"))
                .help("end the chain with a trait object, or define the service for one of the types yourself");
            self.registry.insert_definition(
                id,
                Definition { provenance: Provenance::Instance, ..Definition::broken(asked_at, fault) },
            );
            return None;
        }
        definition.provenance = Provenance::Instance;
        // All instances would have one accessor.
        definition.flags.public = Some(false);
        if let Some(written) = &mut definition.class {
            written.text = id.to_string();
        }
        Some(self.registry.insert_after(id, definition, after.as_ref()))
    }
}

/// How many public services would have each accessor.
fn accessor_counts(registry: &Registry) -> KeyMap<String, usize> {
    let mut counts = KeyMap::new();
    for (id, _) in registry.definitions.iter().filter(|(_, it)| it.is_public()) {
        *counts.entry(accessor_name(id)).or_default() += 1;
    }
    counts
}

/// Whether attributes give a generic a place of its own in the container.
fn has_a_say(it: &ServiceAttribute) -> bool {
    let is_root = it.public == Some(true) || it.is_eager();
    is_root || it.id.is_some() || !it.provides.is_empty() || it.decorates.is_some() || !it.tags.is_empty()
}

/// The ids that must be there, and aren't.
fn requests(reflector: &Reflector<'_>) -> Vec<Written<Id>> {
    let registry = reflector.registry;
    let mut all = registry.aliases.values().map(|alias| alias.target.clone()).collect_vec();
    let mut add = |value: &Value| {
        if let Kind::Reference(id, IfAbsent::Fail) = &value.kind
            && (!registry.generics.is_empty() || id.as_bound().is_some())
        {
            all.push(Written::new(id, &value.origin));
        }
    };
    let is_early = has_tagged_generics(reflector);
    for (id, definition) in registry.definitions.iter().filter(|(_, it)| !it.is_abstract) {
        definition.walk_values(&mut add);
        if is_early {
            autowired_values(reflector, id, definition).iter().for_each(|value| value.walk(&mut add));
        }
    }
    let mut seen = KeySet::new();
    all.retain(|it| seen.insert(it.text.clone()) && !registry.has_or_had(&it.text));
    all
}

/// The passes that look for tags run before autowiring, and must find the instances that it will ask for.
fn has_tagged_generics(reflector: &Reflector<'_>) -> bool {
    reflector.registry.generics.iter().any(|it| !it.definition.tags.is_empty() || reflector.may_be_tagged(it))
}

/// What autowiring would give a service's constructor now.
fn autowired_values(reflector: &Reflector<'_>, id: &Id, definition: &Definition) -> Vec<Value> {
    let is_autowired = definition.autowire().unwrap_or_else(|| reflector.injectable(id).is_some());
    let Some(blueprint) = is_autowired.then(|| reflector.blueprint(id).ok()).flatten() else { return Vec::new() };
    let (given, _) = reflector.assign(&blueprint.constructor, &definition.arguments);
    let mut values = Vec::new();
    for (param, _) in
        blueprint.constructor.params.iter().zip(given).filter(|(it, given)| given.is_none() && it.setter.is_none())
    {
        let site = Site { id, definition, param, origin: &definition.origin };
        let by_type = || {
            let is_free = reflector.matching_bindings(&site).is_empty() && definition.decoration.is_none();
            let choice = is_free.then(|| reflector.by_type(&site))??;
            Some(choice.alias.map_or(choice.value, |(_, alias)| Value::reference(alias.target.text, &param.origin)))
        };
        values.push_all(reflector.attribute_value(param).or_else(by_type));
    }
    values
}

fn plan_for(id: &Id, reflector: &Reflector<'_>) -> Option<Made> {
    let generics = &reflector.registry.generics;
    let position = |generic: &Generic| generics.iter().position(|it| std::ptr::eq(it, generic));
    let Some((service, class)) = reflector.on_demand(id) else {
        return reflector.generic_named(id).and_then(position).map(Made::Faulty);
    };
    if reflector.registry.has(&service) || reflector.program.type_of(id).as_ref() != Some(&class) {
        return Some(Made::Alias(service));
    }
    let [(generic, made)] = &reflector.generics_for(&class)[..] else { return None };
    Some(Made::Instance(reflector.program.id_of(made), made.clone(), position(generic)?))
}

fn nesting(ty: &Ty) -> usize {
    1 + ty.parts().into_iter().map(nesting).max().unwrap_or(0)
}
