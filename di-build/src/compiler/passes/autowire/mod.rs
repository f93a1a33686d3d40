//! Finds a value for each parameter that has no argument. A failure is kept in the value, and is an error only if
//! the service turns out to be used.

mod candidates;
mod failures;

use candidates::Candidates;
use di_attrs::FieldSource;
use di_index::{Answer, Function, Markers, Param, Ty};
use di_source::{CollectVec, Error, Origin, PushAll};

use crate::compiler::builder::ContainerBuilder;
use crate::compiler::reflect::{Reflector, Wanted};
use crate::model::definition::{Alias, Arguments, Definition, IfAbsent, Key, Kind, TagQuery, Value};
use crate::model::text::{Id, Written};

pub fn run(container: &mut ContainerBuilder) -> Result<(), Error> {
    let Some(reflector) = container.reflector() else { return Ok(()) };
    let mut wirer = Wirer::new(&reflector);
    let definitions = &container.registry.definitions;
    let wired: Vec<Wired> = definitions.iter().map(|(id, definition)| wirer.definition(id, definition)).collect_vec();
    let bindings = wirer.bindings;

    let registry = &mut container.registry;
    for (definition, wired) in registry.definitions.values_mut().zip(wired) {
        definition.arguments.given.retain(|argument| !wired.replaced.contains(&argument.key));
        definition.arguments.wired.push_all(wired.of_constructor);
        for (call, values) in definition.calls.iter_mut().zip(wired.of_calls) {
            call.arguments.wired.push_all(values);
        }
    }
    for (id, alias) in bindings {
        if !registry.has(&id) {
            registry.insert_alias(&id, alias);
        }
    }
    Ok(())
}

/// What an application's parameter of some type would get.
pub struct Resolution {
    pub chosen: Option<Id>,
    /// The services that fit.
    pub candidates: Vec<Id>,
}

pub fn resolutions(reflector: &Reflector<'_>, types: &[Ty]) -> Vec<Resolution> {
    let (mut wirer, id, definition) = (Wirer::new(reflector), Id::from(""), Definition::default());
    let mut resolutions = Vec::new();
    for ty in types {
        let param = Param::unnamed(ty.clone().borrowed(), Origin::default());
        let value = wirer.by_type(&Site { id: &id, definition: &definition, param: &param, origin: &param.origin });
        let chosen = match wirer.bindings.pop() {
            Some((_, binding)) => Some(binding.target.text),
            None => value.and_then(|value| value.target().cloned()),
        };
        resolutions
            .push(Resolution { chosen, candidates: wirer.candidates.fitting(ty).into_iter().cloned().collect_vec() });
    }
    resolutions
}

struct Wirer<'r, 'a> {
    reflector: &'r Reflector<'a>,
    candidates: Candidates<'r, 'a>,
    /// Traits that have one implementation. Binding them lets a program `replace` it.
    bindings: Vec<(Id, Alias)>,
}

/// The new values of one definition, each with its parameter's name.
#[derive(Default)]
struct Wired {
    of_constructor: Vec<(String, Value)>,
    of_calls: Vec<Vec<(String, Value)>>,
    /// Inherited arguments that no parameter gets, and that must not count as used.
    replaced: Vec<Key>,
}

/// The parameter being wired.
struct Site<'a> {
    id: &'a Id,
    definition: &'a Definition,
    param: &'a Param,
    /// Of the definition, or of the call.
    origin: &'a Origin,
}

impl Site<'_> {
    fn reference(&self, id: &Id) -> Value {
        Value { used_at: Some(self.origin.clone()), ..Value::reference(id, &self.param.origin) }
    }
}

impl<'r, 'a> Wirer<'r, 'a> {
    fn new(reflector: &'r Reflector<'a>) -> Self {
        Self { reflector, candidates: Candidates::new(reflector), bindings: Vec::new() }
    }

    fn definition(&mut self, id: &Id, definition: &Definition) -> Wired {
        if !definition.is_constructed() {
            return Wired::default();
        }
        let Ok(blueprint) = self.reflector.blueprint(id) else { return Wired::default() };
        let is_injectable = blueprint.class.item().is_some_and(|item| self.reflector.index.injectable(item).is_some());
        let autowire = definition.flags().autowire.unwrap_or(is_injectable);

        let reflector = self.reflector;
        let mut wire = |function: &Function, arguments: &Arguments, origin: &Origin| {
            let (assigned, _) = reflector.assign(function, arguments);
            let mut values = Vec::new();
            for (param, given) in function.params.iter().zip(assigned) {
                if given.is_none() && param.setter.is_none() {
                    let value = self.value_for(&Site { id, definition, param, origin }, autowire);
                    values.push_all(value.map(|value| (param.name.clone(), value)));
                }
            }
            values
        };
        let of_constructor = wire(&blueprint.constructor, &definition.arguments, &definition.origin);
        let mut of_calls = Vec::new();
        for (call, found) in definition.calls.iter().zip(&blueprint.calls) {
            of_calls.push(match found {
                Ok(found) => wire(&found.method, &call.arguments, call.origin()),
                Err(_) => Vec::new(),
            });
        }
        let replaced = reflector.replaced_arguments(&blueprint.constructor, &definition.arguments);
        Wired { of_constructor, of_calls, replaced }
    }

    /// The sources of a value, strongest first.
    fn value_for(&mut self, site: &Site<'_>, autowire: bool) -> Option<Value> {
        let said = self.attribute(site.param).or_else(|| self.bound(site)).or_else(|| self.inner(site));
        if said.is_none() && autowire { self.by_type(site) } else { said }
    }

    fn attribute(&self, param: &Param) -> Option<Value> {
        let (attribute, item) = param.attribute.as_ref()?;
        let (kind, text) = match attribute.source.as_ref()? {
            FieldSource::Value(text) => (Kind::Text(text.value().into()), text),
            FieldSource::Tagged(tag) => {
                let index_by = attribute.index_by.as_ref().map(syn::LitStr::value);
                (Kind::Tagged(Box::new(TagQuery::new(tag.value(), index_by))), tag)
            }
            FieldSource::Service(id) => {
                let if_absent =
                    if id.value().trim_start_matches('@').starts_with('?') { IfAbsent::Null } else { IfAbsent::Fail };
                (Kind::Reference(self.reflector.id_in_attribute(*item, id).text, if_absent), id)
            }
            FieldSource::Default(_) => return None,
        };
        Some(Value::new(kind, &self.reflector.index.origin_in(*item, text.span())))
    }

    fn bound(&self, site: &Site<'_>) -> Option<Value> {
        let bindings = site.definition.bindings.iter();
        let ranked =
            bindings.filter_map(|(key, value)| Some((self.reflector.key_match(&key.text, site.param)?, value)));
        ranked.min_by_key(|(rank, _)| *rank).map(|(_, value)| value.clone())
    }

    /// What a decorator wraps, if that suits the parameter.
    fn inner(&self, site: &Site<'_>) -> Option<Value> {
        let placement = &site.definition.placement;
        let (inner, decorated) = (placement.inner.as_ref()?, placement.decorates.as_ref()?);
        let wanted = Wanted::of(&site.param.ty)?.ty;
        let offered = self.reflector.exposed(inner.target().unwrap_or(decorated));
        // An inner service that is absent or faulty has no type, so the decorator's own stands in.
        let Ok(offered) = offered.or_else(|_| self.reflector.class(site.id)) else { return None };
        let suits = match self.reflector.index.fits(&offered, &wanted) {
            Answer::Yes => true,
            Answer::No => false,
            Answer::Unknown if offered.item().is_none() && wanted.as_object().is_some() => true,
            Answer::Unknown => self.reflector.id_of_type(&wanted, None) == Some(decorated),
        };
        suits.then(|| inner.clone())
    }

    fn by_type(&mut self, site: &Site<'_>) -> Option<Value> {
        let wanted = Wanted::of(&site.param.ty);
        let ty = wanted.as_ref().map_or(&site.param.ty, |wanted| &wanted.ty);
        let by_name = self.reflector.id_of_type(ty, Some(&site.param.name));
        if let Some(id) = by_name.or_else(|| self.reflector.id_of_type(ty, None)) {
            return Some(site.reference(id));
        }
        let wanted = wanted?;
        let all = self.candidates.fitting(&wanted.ty);
        let offered: Vec<&Id> =
            all.iter().copied().filter(|id| self.is_offered(id, site.definition.bundle)).collect_vec();
        let may_be_none = wanted.is_optional && wanted.ty.item().is_some();
        let kind = match offered.as_slice() {
            [only] => {
                // A binding holds for everybody, so it is made only if everybody has the same choice.
                let is_common = all.iter().all(|id| self.is_offered(id, None));
                let binding = if is_common { self.bind(&wanted, only, site) } else { None };
                return Some(site.reference(binding.as_ref().unwrap_or(only)));
            }
            [] if may_be_none && self.candidates.undecided(&wanted.ty).is_empty() => Kind::Null,
            [] if !all.is_empty() => Kind::Deferred(self.only_private(site, &wanted, &all)),
            [] => Kind::Deferred(self.no_candidate(site, &wanted)),
            several => Kind::Deferred(self.several_candidates(site, &wanted, several)),
        };
        Some(Value::new(kind, &site.param.origin))
    }

    /// A bundle's private services are offered only to that bundle. `user` is `None` for the application.
    fn is_offered(&self, id: &Id, user: Option<&str>) -> bool {
        let Some((_, service)) = self.reflector.registry.follow(id) else { return true };
        service.bundle.is_none() || service.bundle == user || service.is_public()
    }

    /// Binds a shared trait object to its only service, and returns the binding's id.
    fn bind(&mut self, wanted: &Wanted, service: &Id, site: &Site<'_>) -> Option<Id> {
        if wanted.ty.as_object().is_none() || wanted.is_owned {
            return None;
        }
        let registry = self.reflector.registry;
        let id = Id::of_type(self.reflector.index.show(&wanted.ty), None);
        // The application may have no way to name the trait.
        registry.identity(&id).filter(|identity| identity.spelling == id)?;
        let markers = if wanted.ty.markers() == Markers::THREAD_SAFE { " + Send + Sync" } else { "" };
        let alias = Alias::new(&registry.origin_of(service), Written::new(service, &site.param.origin));
        self.bindings.push((format!("{id}{markers}").into(), Alias { is_implied: true, ..alias }));
        Some(id)
    }
}
