//! Finds a value for each parameter that has no argument. A failure is kept in the value, and is an error only if
//! the service turns out to be used.

use std::collections::HashMap;

use di_attrs::FieldSource;
use di_index::{Answer, Function, Index, Markers, Name, Param, Ty};
use di_source::{Diagnostic, Origin};

use crate::compiler::reflect::{self, Reflector, Wanted};
use crate::model::definition::{Alias, Arguments, Definition, IfAbsent, Key, Kind, TagQuery, Value, Written};
use crate::{ContainerBuilder, codes};

pub fn run(container: &mut ContainerBuilder) {
    let Some(index) = container.index.clone() else { return };
    let mut wirer = Wirer::new(container, &index);
    let wired: Vec<_> = container.definitions.iter().map(|(id, definition)| wirer.definition(id, definition)).collect();
    let bindings = wirer.bindings;

    for (definition, Wired { lists, replaced }) in container.definitions.values_mut().zip(wired) {
        definition.arguments.given.retain(|argument| !replaced.contains(&argument.key));
        let arguments = std::iter::once(&mut definition.arguments)
            .chain(definition.calls.iter_mut().map(|call| &mut call.arguments));
        arguments.zip(lists).for_each(|(arguments, values)| arguments.wired.extend(values));
    }
    for (id, alias) in bindings {
        if !container.has(&id) {
            container.insert_alias(&id, alias);
        }
    }
}

/// For each type, the id that an application's parameter of it would get, and the services that fit.
pub fn resolutions(container: &ContainerBuilder, index: &Index, types: &[Ty]) -> Vec<(Option<String>, Vec<String>)> {
    let (mut wirer, definition) = (Wirer::new(container, index), Definition::default());
    let resolve = |ty: &Ty| {
        let param = Param::unnamed(ty.clone().borrowed(), Origin::default());
        let value = wirer.by_type(&Site { id: "", definition: &definition, param: &param, origin: &param.origin });
        let bound = wirer.bindings.pop().map(|(_, alias)| alias.target.text);
        let chosen = bound.or_else(|| Some(value?.as_reference()?.to_owned()));
        (chosen, wirer.candidates(ty).into_iter().map(str::to_owned).collect())
    };
    types.iter().map(resolve).collect()
}

struct Wirer<'a> {
    container: &'a ContainerBuilder,
    index: &'a Index,
    reflector: Reflector<'a>,
    /// The services that can be candidates, by their type.
    services: Option<indexmap::IndexMap<Ty, Vec<&'a str>>>,
    /// The services that `services` lacks because their class names no type.
    untyped: Vec<&'a str>,
    found: HashMap<Ty, Vec<&'a str>>,
    /// Traits that have one implementation. Binding them lets a program `replace` it.
    bindings: Vec<(String, Alias)>,
}

#[derive(Default)]
struct Wired {
    /// The new values for the constructor, and then for each call.
    lists: Vec<Vec<(String, Value)>>,
    /// Inherited arguments that no parameter gets, and that must not count as used.
    replaced: Vec<Key>,
}

/// The parameter being wired.
struct Site<'a> {
    id: &'a str,
    definition: &'a Definition,
    param: &'a Param,
    origin: &'a Origin,
}

impl<'a> Wirer<'a> {
    fn new(container: &'a ContainerBuilder, index: &'a Index) -> Self {
        let reflector = Reflector::new(container, index);
        Self {
            container,
            index,
            reflector,
            services: None,
            untyped: Vec::new(),
            found: HashMap::new(),
            bindings: Vec::new(),
        }
    }

    fn definition(&mut self, id: &str, definition: &Definition) -> Wired {
        let is_built = !definition.is_abstract && !definition.is_synthetic && definition.select.is_none();
        let Some(blueprint) = is_built.then(|| self.reflector.blueprint(id).ok()).flatten() else {
            return Wired::default();
        };
        let is_injectable = blueprint.class.item().is_some_and(|item| self.index.injectable(item).is_some());
        let autowire = definition.flags().autowire.unwrap_or(is_injectable);

        let mut lists = vec![self.function(
            id,
            definition,
            autowire,
            (&blueprint.constructor, &definition.arguments, &definition.origin),
        )];
        for (call, method) in definition.calls.iter().zip(&blueprint.calls) {
            lists.push(
                method
                    .as_ref()
                    .map(|(method, _)| {
                        self.function(id, definition, autowire, (method, &call.arguments, call.origin()))
                    })
                    .unwrap_or_default(),
            );
        }
        Wired { lists, replaced: self.reflector.replaced_arguments(&blueprint.constructor, &definition.arguments) }
    }

    fn function(
        &mut self,
        id: &str,
        definition: &Definition,
        autowire: bool,
        (function, arguments, origin): (&Function, &Arguments, &Origin),
    ) -> Vec<(String, Value)> {
        let (assigned, _) = self.reflector.assign(function, arguments);
        let open =
            function.params.iter().zip(assigned).filter(|(param, value)| value.is_none() && param.setter.is_none());
        let wired = open.filter_map(|(param, _)| {
            let site = Site { id, definition, param, origin };
            let value = self.attribute(param).or_else(|| self.bound(&site)).or_else(|| self.inner(&site));
            Some((param.name.clone(), value.or_else(|| autowire.then(|| self.by_type(&site))?)?))
        });
        wired.collect()
    }

    fn attribute(&self, param: &Param) -> Option<Value> {
        let (attribute, item) = param.attribute.as_ref()?;
        let (kind, text) = match attribute.source.as_ref()? {
            FieldSource::Value(text) => (Kind::Text(text.value()), text),
            FieldSource::Tagged(tag) => (
                Kind::Tagged(Box::new(TagQuery::new(tag.value(), attribute.index_by.as_ref().map(syn::LitStr::value)))),
                tag,
            ),
            FieldSource::Service(id) => {
                let if_absent =
                    if id.value().trim_start_matches('@').starts_with('?') { IfAbsent::Null } else { IfAbsent::Fail };
                (Kind::Reference(reflect::id_in_attribute(self.container, self.index, *item, id).text, if_absent), id)
            }
            FieldSource::Default(_) => return None,
        };
        let origin = self.index.origin_in(*item, text.span());
        Some(Value::new(kind, &origin))
    }

    fn bound(&self, site: &Site<'_>) -> Option<Value> {
        let matching = site
            .definition
            .bindings
            .iter()
            .filter_map(|(key, value)| Some((self.reflector.key_match(&key.text, site.param)?, value)));
        matching.min_by_key(|(rank, _)| *rank).map(|(_, value)| value.clone())
    }

    fn inner(&self, site: &Site<'_>) -> Option<Value> {
        let (inner, wanted) = (site.definition.inner.as_ref()?, Wanted::of(&site.param.ty)?);
        let offered = self.reflector.exposed(inner.as_reference().or(site.definition.decorates.as_deref())?);
        // An inner service that is absent or faulty has no type, so the decorator's own stands in.
        let offered = offered.or_else(|_| self.reflector.class(site.id)).ok()?;
        let needed =
            if offered.item().is_none() && wanted.ty.as_object().is_some() { Answer::Unknown } else { Answer::Yes };
        let fits = self.index.fits(&offered, &wanted.ty);
        (fits >= needed || (fits == Answer::Unknown && self.is_decorated_type(site, &wanted.ty))).then(|| inner.clone())
    }

    fn is_decorated_type(&self, site: &Site<'_>, ty: &Ty) -> bool {
        self.container.find_id(&self.index.show(ty)) == site.definition.decorates.as_deref()
    }

    fn by_type(&mut self, site: &Site<'_>) -> Option<Value> {
        let wanted = Wanted::of(&site.param.ty);
        let key = self.index.show(wanted.as_ref().map_or(&site.param.ty, |wanted| &wanted.ty));
        let reference =
            |id: &str| Value { used_at: Some(site.origin.clone()), ..Value::reference(id, &site.param.origin) };
        let by_id = [format!("{key} ${}", site.param.name), key.clone()].map(|key| self.container.spellings.get(&key));
        if let Some(id) = by_id.into_iter().flatten().find(|id| self.container.has(id)) {
            return Some(reference(id));
        }
        let wanted = wanted?;
        let all = self.candidates(&wanted.ty);
        let is_offered_to = |id: &str, user: Option<&str>| {
            let service = self.container.follow(id).map(|(_, service)| service);
            service.is_none_or(|service| service.bundle.is_none() || service.bundle == user || service.is_public())
        };
        let candidates: Vec<&str> =
            all.iter().copied().filter(|id| is_offered_to(id, site.definition.bundle)).collect();
        // A binding holds for everybody, so it is made only if everybody has the same choice.
        let is_common = all.iter().all(|id| is_offered_to(id, None));
        let kind = match candidates.as_slice() {
            [only]
                if wanted.ty.as_object().is_some()
                    && is_common
                    && !wanted.is_owned
                    && self.container.type_key(&key).as_ref() == Some(&key) =>
            {
                let target = Written::new(*only, &site.param.origin);
                let markers = if wanted.ty.markers() == Markers::THREAD_SAFE { " + Send + Sync" } else { "" };
                self.bindings.push((format!("{key}{markers}"), Alias::new(&self.container.origin_of(only), target)));
                return Some(reference(&key));
            }
            [only] => return Some(reference(only)),
            [] if wanted.is_optional && wanted.ty.item().is_some() && self.possible(&wanted.ty).is_empty() => {
                Kind::Null
            }
            [] if !all.is_empty() => Kind::Deferred(
                failure(site, codes::NO_CANDIDATE, &format!("only a bundle's private services fit `{key}`"))
                    .note(format!("those are {}", list(&all)))
                    .help(format!("choose one with an alias: `{key}: '@{}'`", all[0])),
            ),
            [] => Kind::Deferred(self.no_candidate(site, &wanted, &key)),
            several => Kind::Deferred(self.several_candidates(site, &key, several)),
        };
        Some(Value::new(kind, &site.param.origin))
    }

    fn services(&mut self) -> &indexmap::IndexMap<Ty, Vec<&'a str>> {
        self.services.get_or_insert_with(|| {
            let mut services: indexmap::IndexMap<Ty, Vec<&str>> = indexmap::IndexMap::new();
            for (id, definition) in &self.container.definitions {
                let counts = !definition.is_abstract
                    && definition.inner.is_none()
                    && definition.source != crate::model::definition::Source::Inline;
                match counts.then(|| self.reflector.exposed(id)) {
                    Some(Ok(ty)) => services.entry(ty).or_default().push(id),
                    Some(Err(Some(fault))) if fault.code() == codes::UNKNOWN_TYPE => self.untyped.push(id),
                    _ => {}
                }
            }
            services
        })
    }

    fn candidates(&mut self, wanted: &Ty) -> Vec<&'a str> {
        if !self.found.contains_key(wanted) {
            let ids = match wanted {
                Ty::Dyn { .. } | Ty::Impl(_) => self.answering(wanted, Answer::Yes),
                _ => self.services().get(wanted).cloned().unwrap_or_default(),
            };
            // A decorated service is handed out with its decorators, unless they change its type.
            let fits =
                |id: &&str| self.reflector.exposed(id).is_ok_and(|ty| self.index.fits(&ty, wanted) == Answer::Yes);
            let outermost =
                |id: &'a str| self.container.definitions[id].former_id.as_deref().filter(fits).unwrap_or(id);
            self.found.insert(wanted.clone(), ids.into_iter().map(outermost).collect());
        }
        self.found[wanted].clone()
    }

    /// The services that may fit, for all that the index can see.
    fn possible(&mut self, wanted: &Ty) -> Vec<&'a str> {
        let index = self.index;
        let is_plausible =
            |ty: &Ty| wanted.item().is_none() || wanted.as_object().is_some_and(|it| index.macro_may_implement(ty, it));
        let services =
            self.services().iter().filter(|(ty, _)| is_plausible(ty) && index.fits(ty, wanted) == Answer::Unknown);
        services.flat_map(|(_, ids)| ids.iter().copied()).collect()
    }

    fn answering(&mut self, wanted: &Ty, answer: Answer) -> Vec<&'a str> {
        let index = self.index;
        self.services()
            .iter()
            .filter(|(ty, _)| index.fits(ty, wanted) == answer)
            .flat_map(|(_, ids)| ids.iter().copied())
            .collect()
    }

    fn no_candidate(&mut self, site: &Site<'_>, wanted: &Wanted, key: &str) -> Diagnostic {
        let name = &site.param.name;
        let is_unimported = |part: &Ty| matches!(part, Ty::Named { name: Name::Unseen(module, _), .. } if !self.index.may_hide_items(*module));
        if let Some(unimported) = wanted.ty.find(&is_unimported).map(|ty| self.index.short_name(ty)) {
            let fault = match unimported.as_str() {
                "Container" => failure(site, codes::PHP_FORM, "the container can't be injected")
                    .help("take the services themselves, or a `Lazy` or a `Locator` of them"),
                _ => reflect::at_parameter(
                    reflect::unknown_import(&unimported),
                    site.definition,
                    site.origin,
                    site.param,
                ),
            };
            return fault;
        }
        let mut fault = failure(site, codes::NO_CANDIDATE, &format!("no service fits `{key}`"));
        let possible = self.possible(&wanted.ty);
        if !possible.is_empty() {
            fault = fault.note(format!("the index can't see whether one of these does: {}", list(&possible)));
        }
        if !self.untyped.is_empty() {
            fault = fault.note(format!("this may follow from the unknown type of {}", list(&self.untyped)));
        }
        let implementors = self.index.implementors(&wanted.ty);
        let when = std::iter::once(&wanted.ty).chain(&implementors).find_map(|ty| {
            let found = self.index.injectable(ty.item()?)?;
            Some(self.index.origin_in(found.item, found.attribute.when.first()?.span()))
        });
        let implementors: Vec<String> = implementors.iter().map(|ty| self.index.show(ty)).collect();
        fault = match (wanted.ty.item(), possible.first()) {
            (_, None) if when.is_some() => fault
                .also(&when.unwrap_or_default(), format!("this leaves it out of `{}`", self.container.environment()))
                .help("add a `when` for this environment, or a service that stands in for it there"),
            (_, Some(id)) => fault.help(format!("if so, say so with an alias: `{key}: '@{id}'`")),
            (_, None) if wanted.ty.as_object().is_some() => match implementors.as_slice() {
                [] => fault.help("define a service whose type implements the trait"),
                types => fault
                    .note(format!("these types implement it, but are no services: `{}`", types.join("`, `")))
                    .help(format!("define one, `{}: ~`, or derive `Injectable` for it within a `resource:`", types[0])),
            },
            (Some(item), None) if self.index.injectable(item).is_some() => {
                fault.help(format!("register it with a `resource:` that covers its file, or by name: `{key}: ~`"))
            }
            _ => fault.help(format!("define one under `services:`, or pass a value: `arguments: {{ ${name}: … }}`")),
        };
        if site.param.attribute.is_some() && wanted.is_owned && wanted.ty.as_object().is_none() {
            fault = fault.help("if it is the service's own state, mark the field with `#[di(default)]`");
        }
        if wanted.is_optional {
            fault.help(format!("if it is meant to be `None`, say so: `arguments: {{ ${name}: ~ }}`"))
        } else {
            fault
        }
    }

    fn several_candidates(&self, site: &Site<'_>, key: &str, candidates: &[&str]) -> Diagnostic {
        let fault = failure(site, codes::SEVERAL_CANDIDATES, &format!("{} services fit `{key}`", candidates.len()));
        let labelled = candidates
            .iter()
            .take(MOST_LISTED)
            .fold(fault, |fault, id| fault.also(&self.container.origin_of(id), format!("candidate `{id}`")));
        labelled
            .note(format!("the candidates are {}", list(candidates)))
            .help(format!("choose one for everybody: `{key}: '@{}'`", candidates[0]))
            .help(format!("or for this service only: `arguments: {{ ${}: '@{}' }}`", site.param.name, candidates[0]))
    }
}

const MOST_LISTED: usize = 10;

fn failure(site: &Site<'_>, code: &'static str, reason: &str) -> Diagnostic {
    let id = site.definition.former_id.as_deref().unwrap_or(site.id);
    let fault = Diagnostic::error(code, format!("cannot autowire `${}` of `{id}`: {reason}", site.param.name));
    reflect::at_parameter(fault, site.definition, site.origin, site.param)
}

fn list(ids: &[&str]) -> String {
    let more = ids.len().checked_sub(MOST_LISTED + 1).map(|more| format!(" and {} more", more + 1)).unwrap_or_default();
    format!("`{}`{more}", ids[..ids.len().min(MOST_LISTED)].join("`, `"))
}
