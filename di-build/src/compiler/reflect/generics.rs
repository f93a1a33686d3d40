//! The generic `Injectable`s and factories that a `resource:` has found, and which types they can make.

use di_index::{Answer, Generic as Declaration, Index, Instance, Ty};
use di_source::{CollectVec, PushAll};

use super::Reflector;
use super::heads::{Headed, Sought, product};
use super::heritage::Heritage;
use crate::model::definition::Rule;
use crate::model::registry::Generic;
use crate::model::text::Id;

impl<'a> Reflector<'a> {
    /// Each generic that can make this type, with the type that it is then instantiated for. That is a tuple if the
    /// wanted one is a part. Those whose bounds hold come alone, if there are any.
    pub fn generics_for(&self, wanted: &Ty) -> Vec<(&'a Generic, Ty)> {
        let (mut fitting, mut unfit) = (Vec::new(), Vec::new());
        if wanted.is_open() || wanted.find(&|part| matches!(part, Ty::Impl(_))).is_some() {
            return fitting;
        }
        let makers = self.heads.makers.get_or_init(|| {
            Headed::new(self.registry.generics.iter().map(|it| (it, self.only_product(it))).collect_vec(), self)
        });
        for (generic, _) in makers.find(Sought::Like(wanted), self) {
            let Some((made, instance)) = self.instance_for(generic, wanted) else { continue };
            let is_broken = |it: &di_index::Bound| {
                !it.subject.is_open() && self.index.implements(&it.subject, &it.required) == Answer::No
            };
            if instance.bounds.iter().any(is_broken) { &mut unfit } else { &mut fitting }.push((generic, made));
        }
        // A factory whose result is a bare parameter can make any type, so its bounds are all that tells.
        unfit.retain(|(generic, _)| self.head_of_generic(generic).is_some() || self.is_split(generic));
        if fitting.is_empty() { unfit } else { fitting }
    }

    /// The type that a generic makes with some arguments, unless it can make others too.
    fn only_product(&self, generic: &Generic) -> Option<Ty> {
        let item = self.attributed(&Heritage::of(&generic.id, &generic.definition))?;
        let declaration = self.index.generic_factory(item).unwrap_or(Declaration::Struct(item));
        product(self.index.instance(&declaration, &[])?)
            .filter(|it| matches!(it, Ty::Named { .. }) && !self.is_split(generic))
    }

    fn instance_for(&self, generic: &Generic, wanted: &Ty) -> Option<(Ty, Instance)> {
        let item = self.attributed(&Heritage::of(&generic.id, &generic.definition))?;
        let declaration = match self.index.generic_factory(item) {
            Some(factory) => factory,
            None => Declaration::Struct(Some(item).filter(|&item| wanted.has_shape_of(&Index::bare_type(item)))?),
        };
        let (pattern, mut bindings) = (product(self.index.instance(&declaration, &[])?)?, Vec::new());
        if !self.is_split(generic) {
            let fits =
                wanted.as_object().is_some() == pattern.as_object().is_some() && pattern.bind(wanted, &mut bindings);
            return Some((wanted.clone(), self.index.instance(&declaration, &bindings).filter(|_| fits)?));
        }
        let is_it =
            |part: &&Ty| part.inside(Ty::ARC).or(part.inside(Ty::BOX)).unwrap_or(part).bind(wanted, &mut bindings);
        pattern.parts().into_iter().find(is_it)?;
        let whole = product(self.index.instance(&declaration, &bindings)?).filter(|it| !it.is_open())?;
        Some((whole, self.index.instance(&declaration, &bindings)?))
    }

    fn is_split(&self, generic: &Generic) -> bool {
        let item = self.attributed(&Heritage::of(&generic.id, &generic.definition));
        item.and_then(|item| self.index.injectable(item)).is_some_and(|it| it.attribute.split.is_some())
    }

    /// For an id that no definition has, the service that would be made for it, and its type. The id may be a generic's
    /// own, a type that one can make, or an `impl Trait` that only one service meets.
    pub fn on_demand(&self, id: &Id) -> Option<(Id, Ty)> {
        if id.as_bound().is_some() {
            return self.only_meeting(&self.program.type_of(id)?);
        }
        if let Some(generic) = self.generic_named(id) {
            return Some(self.service_of_type(self.class_of_generic(generic).ok()?));
        }
        let wanted = self.program.type_of(id).filter(|_| !self.registry.generics.is_empty())?;
        (!self.generics_for(&wanted).is_empty()).then(|| self.service_of_type(wanted))
    }

    /// Whether its attributes or a rule may give some instance of a generic a tag.
    pub fn may_be_tagged(&self, generic: &Generic) -> bool {
        let mut rules = generic.definition.rules.iter().chain(&self.registry.rules);
        self.attribute_of_generic(generic).is_some_and(|it| !it.tags.is_empty())
            || rules.any(|rule| !rule.setup.tags.is_empty() && self.may_be_for(rule, generic))
    }

    fn may_be_for(&self, rule: &Rule, generic: &Generic) -> bool {
        let Some((head, subject)) = self.head_of_generic(generic).zip(self.written_type(&rule.subject).ok()) else {
            return false;
        };
        subject
            .as_object()
            .map_or(subject.has_shape_of(&head), |of_trait| self.index.may_ever_implement(&head, of_trait))
    }

    /// What `impl Trait` stands for where no alias says.
    fn only_meeting(&self, bounds: &Ty) -> Option<(Id, Ty)> {
        let Ty::Impl(bounds) = bounds else { return None };
        // The `dyn` alias may itself lead here.
        let is_concrete = |alias: &&Id| self.registry.end_of_aliases(alias).is_none_or(|end| end.as_bound().is_none());
        if let Some(alias) = self.aliases_for(bounds, &[], true).first().filter(is_concrete) {
            return self.concrete_behind(alias);
        }
        let mut tiers = [false, true].into_iter().map(|is_last_resort| self.meeting_any(bounds, None, is_last_resort));
        <[_; 1]>::try_from(tiers.find(|found| !found.is_empty())?).ok().map(|[only]| only)
    }

    /// The dormant generics whose arguments can all be inferred, each as the service that it would be.
    pub fn inferable_generics(&self, sought: Sought<'_>) -> Vec<(Id, Ty)> {
        let mut found = Vec::new();
        for generic in self.dormant_generics(sought) {
            found.push_all(self.class_of_generic(generic).ok().map(|class| (self.program.id_of(&class), class)));
        }
        found
    }
}
