//! The values that a parameter without an argument could get. A failure is kept in the value, and is an error only if
//! the service turns out to be used.

mod candidates;
mod collections;
mod failures;
mod generics;
mod sections;

pub(super) use candidates::Candidates;
use di_attrs::FieldSource;
use di_index::{Answer, Markers, Param, Ty};
use di_source::{CollectVec, OrderBy, Origin, PushAll};

use super::{Reflector, Wanted};
use crate::model::definition::{Alias, Definition, IfAbsent, Kind, TagQuery, Value};
use crate::model::text::{Id, Written};

/// The parameter being wired.
pub struct Site<'a> {
    pub id: &'a Id,
    pub definition: &'a Definition,
    pub param: &'a Param,
    /// Of the definition, or of the call.
    pub origin: &'a Origin,
}

impl Site<'_> {
    fn reference(&self, id: &Id) -> Value {
        Value { used_at: Some(self.origin.clone()), ..Value::reference(id, &self.param.origin) }
    }
}

/// What a parameter gets by its type.
pub struct Choice {
    pub value: Value,
    /// Binds a trait that has one implementation, which lets a program `replace` it. The value refers to this.
    pub alias: Option<(Id, Alias)>,
}

impl Reflector<'_> {
    /// What `#[di(…)]` on the field says.
    pub fn attribute_value(&self, param: &Param) -> Option<Value> {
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
                (Kind::Reference(self.id_in_attribute(*item, id).text, if_absent), id)
            }
            FieldSource::Assisted(span) => {
                return Some(Value::new(Kind::Assisted, &self.index.origin_in(*item, *span)));
            }
            FieldSource::Default(_) => return None,
        };
        Some(Value::new(kind, &self.index.origin_in(*item, text.span())))
    }

    /// The positions of the definition's bindings that match, the most specific first.
    pub fn matching_bindings(&self, site: &Site<'_>) -> Vec<usize> {
        let mut ranked = Vec::new();
        for (position, (key, _)) in site.definition.bindings.iter().enumerate() {
            ranked.push_all(self.key_match(&key.text, site.param).map(|rank| (rank, position)));
        }
        ranked.order_by(|(rank, _)| *rank);
        ranked.into_iter().map(|(_, position)| position).collect_vec()
    }

    /// What a decorator wraps, if that suits the parameter.
    pub fn inner_value(&self, site: &Site<'_>) -> Option<Value> {
        let placement = &site.definition.placement;
        let (inner, decorated) = (placement.inner.as_ref()?, placement.decorates.as_ref()?);
        let wanted = Wanted::of(&site.param.ty)?.ty;
        let offered = self.exposed(inner.target().unwrap_or(decorated));
        // An inner service that is absent or faulty has no type, so the decorator's own stands in.
        let Ok(offered) = offered.or_else(|_| self.class(site.id)) else { return None };
        let suits = match self.index.fits(&offered, &wanted) {
            Answer::Yes => true,
            Answer::No => false,
            Answer::Unknown if offered.item().is_none() && wanted.as_object().is_some() => true,
            Answer::Unknown => self.id_of_type(&wanted, None) == Some(decorated),
        };
        suits.then(|| inner.clone())
    }

    /// `None` for a plain value, or a collection of anything but a trait.
    pub fn by_type(&self, site: &Site<'_>) -> Option<Choice> {
        let wanted = Wanted::of(&site.param.ty);
        let by_alias = |is_object| self.by_bound(&wanted.as_ref()?.ty, site, is_object);
        if let Some(id) = self.by_inference(site).or_else(|| by_alias(false)) {
            return Some(Choice { value: site.reference(&id), alias: None });
        }
        let by_id = |ty: &Ty, find: &dyn Fn(&Ty, Option<&str>) -> Option<Id>| {
            let wanted = Wanted::of(ty);
            let ty = wanted.as_ref().map_or(ty, |wanted| &wanted.ty);
            let id = find(ty, Some(&site.param.name)).or_else(|| find(ty, None))?;
            Some(Choice { value: site.reference(&id), alias: None })
        };
        if let Some(id) = wanted.as_ref().and_then(|wanted| self.optional_factory(wanted)) {
            return Some(Choice { value: site.reference(id), alias: None });
        }
        if wanted.as_ref().is_some_and(|wanted| wanted.ty.is(Ty::STOP)) {
            let named = by_id(&site.param.ty, &|ty, name| self.id_of_type(ty, name).cloned());
            return named.or_else(|| Some(Choice { value: site.reference(&self.stop_id()), alias: None }));
        }
        // For a library's type, what has the same path comes before what has the same type.
        if site.param.ty.has_foreign_part() {
            let written = site.param.ty.as_written();
            if let Some(choice) = by_id(&written, &|ty, name| self.id_as_written(ty, name).cloned()) {
                return Some(choice);
            }
            if let Some(wanted) = Wanted::of(&written)
                && let all @ [_, ..] = self.fitting_as_written(&wanted.ty).as_slice()
            {
                return Some(self.among(all, &wanted, site));
            }
        }
        if let Some(choice) = by_id(&site.param.ty, &|ty, name| self.id_of_type(ty, name).cloned()) {
            return Some(choice);
        }
        let Some(wanted) = &wanted else {
            let shared = site.param.ty.inside(Ty::ARC).or(site.param.ty.lent());
            let named = shared.and_then(|ty| by_id(ty, &|ty, name| self.id_of_type(ty, name).cloned()));
            return named.or_else(|| Some(Choice { value: self.by_trait(site)?, alias: None }));
        };
        if let Some(id) = self.by_static_alias(&wanted.ty, site) {
            return Some(self.among(&[&id], wanted, site));
        }
        let all = self.fitting(&wanted.ty);
        if let Some(id) = (all.len() != 1).then(|| by_alias(true)).flatten() {
            return Some(Choice { value: site.reference(&id), alias: None });
        }
        let made =
            if all.is_empty() { self.by_section(wanted, site).or_else(|| self.by_generic(wanted, site)) } else { None };
        Some(made.unwrap_or_else(|| self.among(&all, wanted, site)))
    }

    /// The id of the container's `Stop`.
    pub fn stop_id(&self) -> Id {
        self.program.id_of(&Ty::foreign(Ty::STOP, Vec::new()))
    }

    /// A factory that returns an `Option` is a mistake, which taking it reports. It must not pass for an absent service.
    fn optional_factory(&self, wanted: &Wanted) -> Option<&Id> {
        if !wanted.is_optional || self.registry.factories.is_empty() || !self.fitting(&wanted.ty).is_empty() {
            return None;
        }
        let within = |wrapper, ty: &Ty| Ty::foreign(wrapper, vec![ty.clone()]);
        let forms = [wanted.ty.clone(), within(Ty::ARC, &wanted.ty), within(Ty::BOX, &wanted.ty)];
        forms.iter().find_map(|form| self.id_of_type(&within(Ty::OPTION, form), None))
    }

    /// `all` are the services that fit.
    fn among(&self, all: &[&Id], wanted: &Wanted, site: &Site<'_>) -> Choice {
        let offered: Vec<&Id> =
            all.iter().copied().filter(|id| self.is_offered(id, site.definition.bundle)).collect_vec();
        let may_be_none = wanted.is_optional && wanted.ty.declaration().is_some();
        let kind = match offered.as_slice() {
            [only] => {
                // A binding holds for everybody, so it is made only if everybody has the same choice.
                let is_common = all.iter().all(|id| self.is_offered(id, None));
                let binding = if is_common { self.bind(wanted, only, site) } else { None };
                return binding.unwrap_or_else(|| Choice { value: site.reference(only), alias: None });
            }
            [] if may_be_none && self.undecided(&wanted.ty).is_empty() => {
                self.doubt_the_rest(&wanted.ty, site.id);
                Kind::Null
            }
            [] if !all.is_empty() => Kind::Deferred(self.only_private(site, wanted, all)),
            [] => Kind::Deferred(self.no_candidate(site, wanted)),
            several => Kind::Deferred(self.several_candidates(site, wanted, several)),
        };
        Choice { value: Value::new(kind, &site.param.origin), alias: None }
    }

    /// A bundle's private services are offered only to that bundle. `user` is `None` for the application.
    pub(super) fn is_offered(&self, id: &Id, user: Option<&str>) -> bool {
        let Some((_, service)) = self.registry.follow(id) else { return true };
        service.bundle.is_none() || service.bundle == user || service.is_public()
    }

    /// Binds a shared trait object to its only service.
    fn bind(&self, wanted: &Wanted, service: &Id, site: &Site<'_>) -> Option<Choice> {
        if wanted.ty.as_object().is_none() || wanted.is_owned {
            return None;
        }
        let registry = self.registry;
        let id = Id::of_type(self.index.show(&wanted.ty), None);
        // The application may have no way to name the trait.
        registry.identity(&id).filter(|identity| identity.spelling == id)?;
        let markers = if wanted.ty.markers() == Markers::THREAD_SAFE { " + Send + Sync" } else { "" };
        let alias = Alias::new(&registry.origin_of(service), Written::new(service, &site.param.origin));
        let alias = (format!("{id}{markers}").into(), Alias { is_implied: true, ..alias });
        Some(Choice { value: site.reference(&id), alias: Some(alias) })
    }
}
