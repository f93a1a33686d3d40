//! Fills a list, a map or a `Locator` of a trait with every service that implements it.

use di_index::{Answer, Roster, Ty};
use di_source::{CollectVec, Diagnostic, KeyMap, OrderBy};

use super::Site;
use super::failures::failure;
use crate::compiler::reflect::{Asker, Doubt, Handle, Reflector, Sought, Wanted};
use crate::model::codes;
use crate::model::definition::{Collection, Definition, Kind, Provenance, Value};
use crate::model::text::{Id, Template, Written};

const LISTS: &[&str] = &["Vec", "VecDeque", "LinkedList"];
const MAPS: &[&str] = &["HashMap", "BTreeMap", "IndexMap"];

/// All that can be collected.
pub struct Collectable<'a> {
    /// In the order of definition, each service with its decorators, the innermost first.
    layered: Vec<Vec<Service<'a>>>,
    /// The type of each layer of each.
    roster: Roster,
    /// For each position in the roster, that in `layered`.
    owners: Vec<usize>,
}

type Service<'a> = (&'a Id, &'a Definition);

impl<'a> Reflector<'a> {
    /// The trait whose services a parameter of this type collects.
    fn collected_trait(&self, ty: &Ty) -> Option<Ty> {
        let name = if ty.item().is_some() { String::new() } else { self.index.short_name(ty) };
        let item = match (ty, ty.arguments()) {
            (Ty::Ref { inner, .. }, _) => return self.collected_trait(inner),
            (_, [inner]) if ty.is(Ty::OPTION) || ty.is(Ty::ARC) || ty.is(Ty::BOX) => {
                return self.collected_trait(inner);
            }
            (Ty::Slice(item), _) => item,
            (Ty::Impl(bounds), _) => bounds.iter().find(|it| it.is("std::iter::IntoIterator"))?.associated("Item")?,
            (_, [item]) if matches!(Handle::of(ty), Some((Handle::Locator, ..))) => item,
            (_, [item, ..]) if LISTS.contains(&name.as_str()) => item,
            (_, [_, item, ..]) if MAPS.contains(&name.as_str()) => item,
            _ => return None,
        };
        Some(Wanted::of(item)?.ty.as_object()?.clone())
    }

    /// `None` unless the parameter is a collection of a trait.
    pub(super) fn by_trait(&self, site: &Site<'_>) -> Option<Value> {
        let of_trait = self.collected_trait(&site.param.ty)?;
        let kind = match self.members(&of_trait, site) {
            Ok(members) => {
                let entry = |(key, id): (Id, Id)| {
                    (Written::new(Template::verbatim(&key), &site.param.origin), site.reference(&id))
                };
                let collection = Collection::new(members.into_iter().map(entry).collect_vec(), false, false);
                Kind::Collection(Collection { of_trait: Some(self.index.show(&of_trait)), ..collection })
            }
            Err(fault) => Kind::Deferred(fault),
        };
        Some(Value::new(kind, &site.param.origin))
    }

    /// The key and the id of each.
    fn members(&self, of_trait: &Ty, site: &Site<'_>) -> Result<Vec<(Id, Id)>, Diagnostic> {
        let Collectable { layered, roster, owners } = self.collectable();
        let mut possible = self.index.shortlist(roster, of_trait, Answer::Unknown);
        possible.dedup_by_key(|position| owners[*position]);
        let mut members = Vec::new();
        for layers in possible.into_iter().map(|position| &layered[owners[position]]) {
            let is_offered =
                |(id, it): &(&Id, &Definition)| !it.is_inline() && self.is_offered(id, site.definition.bundle);
            if layers.iter().any(|(id, _)| *id == site.id) || !layers.iter().any(is_offered) {
                continue;
            }
            for &(id, _) in layers.iter().rev() {
                if self.is_member(id, of_trait, site)? {
                    members.push((self.key_of(layers), id.clone()));
                    break;
                }
            }
        }
        for generic in self.dormant_generics(Sought::Implementing(of_trait)) {
            let is_in_use = || self.head_of_generic(generic).is_some_and(|head| self.has_service_like(&head, true));
            let is_offered = generic.definition.bundle.is_none() || generic.definition.bundle == site.definition.bundle;
            match self.class_of_generic(generic) {
                _ if !is_offered => {}
                Ok(class) if self.index.implements(&class, of_trait) == Answer::Yes => {
                    let id = self.program.id_of(&class);
                    // Once it is made, it is among the others.
                    if !self.registry.has(&id) {
                        members.push((id.clone(), id));
                    }
                }
                Err(fault) if self.takes_generic_service(&generic.id, &generic.definition) && !is_in_use() => {
                    let Some(cause) = fault.diagnostic() else { continue };
                    return Err(cause.clone().also(&site.param.origin, format!("this collects `{}`", generic.id)));
                }
                _ => {}
            }
        }
        Ok(members)
    }

    fn is_member(&self, id: &Id, of_trait: &Ty, site: &Site<'_>) -> Result<bool, Diagnostic> {
        let class = match self.exposed(id) {
            Ok(class) => class,
            // Collecting it has the plan report its fault.
            Err(_) => {
                return Ok(self
                    .head(id)
                    .is_some_and(|it| it.item().is_some() && self.index.may_ever_implement(&it, of_trait)));
            }
        };
        match self.index.implements(&class, of_trait) {
            Answer::Yes => return Ok(true),
            Answer::No => return Ok(false),
            Answer::Unknown if self.is_bound_to(of_trait, id) => return Ok(true),
            Answer::Unknown => {}
        }
        let origin = self.registry.origin_of(id);
        if self.index.macro_may_implement(&class, of_trait) {
            let reason =
                format!("the index can't see whether a macro implements `{}` for `{id}`", self.index.show(of_trait));
            return Err(failure(site, codes::UNSEEN, &reason).also(&origin, "a macro call names both").help(
                "give the services a tag, and take those with `#[di(tagged = \"name\")]` or `!tagged_iterator name`",
            ));
        }
        self.program.doubts.note(id, of_trait, Doubt { class, origin, asker: Asker::Collection(site.id.clone()) });
        Ok(false)
    }

    /// The id that the innermost service was given. A stack has its own.
    fn key_of(&self, layers: &[(&Id, &Definition)]) -> Id {
        let (id, definition) = layers[0];
        let (outermost, written) = (layers[layers.len() - 1].0, definition.written_id(id));
        let stack =
            || self.registry.aliases.iter().find(|(id, alias)| alias.target.text == *outermost && !id.is_hidden());
        written.is_hidden().then(stack).flatten().map_or(written, |(id, _)| id).clone()
    }

    fn collectable(&self) -> &Collectable<'a> {
        self.candidates.collectable.get_or_init(|| {
            let (layered, mut owners) = (self.layered(), Vec::new());
            for (position, layers) in layered.iter().enumerate() {
                owners.resize(owners.len() + layers.len(), position);
            }
            let roster = self.index.roster(&mut layered.iter().flatten().map(|(id, _)| self.exposed(id).ok()));
            Collectable { layered, roster, owners }
        })
    }

    fn layered(&self) -> Vec<Vec<Service<'a>>> {
        let definitions = &self.registry.definitions;
        let inner_of = |definition: &Definition| self.registry.follow(definition.placement.inner.as_ref()?.target()?);
        let mut decorators: KeyMap<&Id, Vec<(usize, Service<'_>)>> = KeyMap::new();
        let mut bases = Vec::new();
        for service in definitions.iter().filter(|(_, it)| !it.is_abstract) {
            let chain = std::iter::successors(Some(service), |(_, it)| inner_of(it)).take(definitions.len());
            match chain.enumerate().last() {
                Some((depth @ 1.., (base, _))) => decorators.entry(base).or_default().push((depth, service)),
                _ => bases.push(service),
            }
        }
        // The cases of a `select` are services themselves.
        bases.retain(|(id, it)| it.select.is_none() && !it.is_split && !self.is_bystander(id));
        bases.retain(|(id, it)| it.provenance != Provenance::Inline || decorators.contains_key(id));
        bases.order_by(|(_, it)| it.placement.written_position.unwrap_or(usize::MAX));
        let with_decorators = |base: (&'a Id, &'a Definition)| {
            let mut around = decorators.swap_remove(base.0).unwrap_or_default();
            around.order_by(|(depth, _)| *depth);
            [base].into_iter().chain(around.into_iter().map(|(_, decorator)| decorator)).collect_vec()
        };
        bases.into_iter().map(with_decorators).collect_vec()
    }
}
