//! What generics add to autowiring. Any service that fits comes before one that a generic would have to become.

use di_index::{Answer, Ty};
use di_source::{CollectVec, Diagnostic};

use super::failures::failure;
use super::{Choice, Site};
use crate::compiler::reflect::{Reflector, Wanted};
use crate::model::codes;
use crate::model::definition::{IfAbsent, Kind, Provenance, Value};
use crate::model::text::Id;

impl Reflector<'_> {
    /// The service that gave a type argument goes to each parameter of that type.
    pub(super) fn by_inference(&self, site: &Site<'_>) -> Option<Id> {
        let inference = self.inference(site.id).ok()??;
        let blueprint = self.blueprint(site.id).ok()?;
        if blueprint.constructor.params.iter().any(|it| it.name == site.param.name && it.origin == site.param.origin) {
            return inference.served.iter().find(|(name, _)| *name == site.param.name).map(|(_, id)| id.clone());
        }
        let wanted = Wanted::of(&site.param.ty)?.ty;
        inference.arguments.iter().find(|argument| argument.ty == wanted)?.service.clone()
    }

    /// For an `impl Trait` parameter, the service behind `impl Trait`, or else behind `dyn Trait`.
    pub(super) fn by_bound(&self, wanted: &Ty, site: &Site<'_>, is_object: bool) -> Option<Id> {
        let Ty::Impl(bounds) = wanted else { return None };
        let aliases = self.aliases_for(bounds, std::slice::from_ref(&site.param.name), is_object);
        let mut services = aliases.iter().filter_map(|alias| self.concrete_behind(alias));
        let suits =
            |class: &Ty| !is_object || (class.as_object().is_none() && self.index.fits(class, wanted) != Answer::No);
        services.find(|(service, class)| service != site.id && suits(class)).map(|(service, _)| service)
    }

    /// A trait object with no alias of its own follows `impl Trait`, so that it passes no decorator and no test's double.
    pub(super) fn by_static_alias(&self, wanted: &Ty, site: &Site<'_>) -> Option<Id> {
        self.by_bound(&Ty::Impl(vec![wanted.as_object()?.clone()]), site, false)
    }

    /// For a parameter that no other service fits.
    pub(super) fn by_generic(&self, wanted: &Wanted, site: &Site<'_>) -> Option<Choice> {
        if self.registry.generics.is_empty() {
            return None;
        }
        let bounds = match &wanted.ty {
            Ty::Dyn { principal, .. } => vec![(**principal).clone()],
            Ty::Impl(bounds) => bounds.clone(),
            _ => Vec::new(),
        };
        let mut found = self.meeting_any(&bounds, site.definition.bundle, true);
        let is_there = |id: &Id| self.registry.follow(id).is_some_and(|(_, it)| it.provenance != Provenance::Instance);
        found.retain(|(id, class)| {
            id != site.id && self.index.fits(class, &wanted.ty) == Answer::Yes && (!wanted.is_optional || is_there(id))
        });
        if !found.is_empty() {
            return Some(self.among(&found.iter().map(|(id, _)| id).collect_vec(), wanted, site));
        }
        let value = match self.generics_for(&wanted.ty).as_slice() {
            [] => return None,
            [_] => {
                let (id, _) = self.service_of_type(wanted.ty.clone());
                // Only a reference that must be met has the service made.
                let if_absent = if wanted.is_optional { IfAbsent::Null } else { IfAbsent::Fail };
                Value { kind: Kind::Reference(id.clone(), if_absent), ..site.reference(&id) }
            }
            several => {
                let reason = format!("{} generics can make `{}`", several.len(), self.index.show(&wanted.ty));
                let fault = failure(site, codes::SEVERAL_CANDIDATES, &reason);
                let fault = several
                    .iter()
                    .fold(fault, |fault: Diagnostic, (it, _)| fault.also(&it.definition.origin, "this can"));
                Value::new(
                    Kind::Deferred(fault.help("define the service yourself, with one of them as its `factory`")),
                    &site.param.origin,
                )
            }
        };
        Some(Choice { value, alias: None })
    }
}
