//! The services whose types a parameter could take. Some are generic themselves, so asking for a type may infer more.

use std::cell::{OnceCell, RefCell};

use di_index::{Answer, Roster, Ty};
use di_source::{CollectVec, Diagnostic, KeyMap, OrderBy, PushAll};

use super::super::{Headed, Reflector, Sought};
use super::choice::without_open;
use super::key_of;
use crate::model::definition::{Definition, Provenance};
use crate::model::fault::Fault;
use crate::model::text::Id;

#[derive(Default)]
pub struct Offers<'a> {
    split: OnceCell<Split<'a>>,
    /// The decorators that aren't in place yet, the innermost first, by the id that they will take.
    waiting: OnceCell<KeyMap<&'a Id, Vec<&'a Id>>>,
    /// The plain services that meet each bound.
    meeting: RefCell<KeyMap<Ty, Vec<(Id, Ty)>>>,
    /// The bounds for which generic services are being tried.
    open: RefCell<Vec<Ty>>,
}

struct Split<'a> {
    /// Those whose type needs no inference.
    plain: Vec<(&'a Id, Ty)>,
    roster: Roster,
    /// Those that are generic, or get their type from another service.
    dependent: Headed<&'a Id>,
}

impl Split<'_> {
    fn plain_at(&self, positions: Vec<usize>) -> Vec<(Id, Ty)> {
        positions.into_iter().map(|at| (self.plain[at].0.clone(), self.plain[at].1.clone())).collect_vec()
    }
}

impl<'a> Reflector<'a> {
    /// The ids `impl Trait`, or else `dyn Trait`, that there are for these bounds. Those with the name of a taker win.
    pub fn aliases_for(&self, bounds: &[Ty], takers: &[String], is_object: bool) -> Vec<Id> {
        let mut keys = Vec::new();
        for bound in bounds.iter().map(without_open) {
            for form in [bound.without_associated(), bound] {
                keys.push(if is_object { form.object(false) } else { Ty::Impl(vec![form]) });
            }
        }
        let find = |name: Option<&str>| keys.iter().filter_map(|key| self.id_of_type(key, name)).cloned().collect_vec();
        let named = takers.iter().flat_map(|name| find(Some(name))).collect_vec();
        if named.is_empty() { find(None) } else { named }
    }

    /// The service at the end of an alias, and its type. `None` if it is missing, or is `user` itself.
    pub(super) fn behind_alias(&self, alias: &Id, user: &Id) -> Result<Option<(Id, Ty)>, Fault> {
        match self.registry.follow(self.once_decorated(alias, Some(user))) {
            Some((service, _)) if service == user || self.is_being_inferred(service) => Ok(None),
            Some((service, _)) => Ok(Some((service.clone(), self.exposed(service)?))),
            None => match self.registry.end_of_aliases(alias).and_then(|end| self.on_demand(end)) {
                None => Err(self.unbuildable(alias)),
                found => Ok(found),
            },
        }
    }

    /// What an id will stand for when the decorators are in place. If `user` is one of them, it gets what is inside it.
    pub(super) fn once_decorated<'i>(&self, id: &'i Id, user: Option<&Id>) -> &'i Id
    where
        'a: 'i,
    {
        let waiting = self.inferences.offers.waiting.get_or_init(|| {
            let mut all = Vec::new();
            for (id, definition) in self.registry.definitions.iter().filter(|(_, it)| !it.is_abstract) {
                let decoration = definition.decoration.as_ref().filter(|_| definition.placement.inner.is_none());
                all.push_all(
                    decoration.and_then(|it| Some((it.priority, self.registry.find_id(&it.target.text)?, id))),
                );
            }
            all.order_by(|(priority, ..)| std::cmp::Reverse(*priority));
            let mut waiting: KeyMap<&Id, Vec<&Id>> = KeyMap::new();
            for (_, target, id) in all {
                waiting.entry(target).or_default().push(id);
            }
            waiting
        });
        let outermost = |step: &Id| waiting.get(step)?.iter().copied().take_while(|it| Some(*it) != user).last();
        self.registry.alias_chain(id).into_iter().find_map(outermost).unwrap_or(id)
    }

    /// The service that an id leads to, and its own type, also where that is yet to be made or bound.
    pub fn concrete_behind(&self, id: &Id) -> Option<(Id, Ty)> {
        match self.registry.follow(id) {
            Some((service, _)) => Some((service.clone(), self.exposed(service).ok()?)),
            None => self.on_demand(self.registry.end_of_aliases(id).unwrap_or(id)),
        }
    }

    /// The services that are seen to meet one of these bounds. The last resort are the generics that `resource:` found.
    pub fn meeting_any(&self, bounds: &[Ty], user: Option<&str>, is_last_resort: bool) -> Vec<(Id, Ty)> {
        let mut found: Vec<(Id, Ty)> = Vec::new();
        for bound in bounds {
            let mut all = if is_last_resort { Vec::new() } else { self.plain_meeting(bound) };
            all.append(&mut self.dependent_meeting(bound, is_last_resort));
            for (id, class) in all {
                let (id, class) = self.outermost(id, class, bound);
                if self.is_offered(&id, user) && found.iter().all(|(known, _)| *known != id) {
                    found.push((id, class));
                }
            }
        }
        found
    }

    /// The services whose type is this generic one, with any arguments.
    pub(super) fn services_like(&self, pattern: &Ty) -> Vec<(Id, Ty)> {
        let split = self.split();
        let mut all = split.plain_at(split.roster.like(pattern));
        let dependent = split.dependent.find(Sought::Like(pattern), self);
        all.push_all(dependent.into_iter().filter_map(|(id, _)| self.unless_circular(id)));
        all.retain(|(_, class)| pattern.bind(class, &mut Vec::new()));
        if all.is_empty() {
            all = self.inferable_generics(Sought::Like(pattern));
        }
        all
    }

    fn plain_meeting(&self, bound: &Ty) -> Vec<(Id, Ty)> {
        let mut known = self.inferences.offers.meeting.borrow_mut();
        let all = || {
            let mut all = self.split().plain_at(self.index.shortlist(&self.split().roster, bound, Answer::Yes));
            all.retain(|(_, class)| self.meets(class, bound));
            all
        };
        known.entry(bound.clone()).or_insert_with(all).clone()
    }

    fn dependent_meeting(&self, bound: &Ty, is_last_resort: bool) -> Vec<(Id, Ty)> {
        let open = &self.inferences.offers.open;
        // Wrappers of one trait would try one another in every order.
        if open.borrow().contains(bound) {
            self.inferences.exclude();
            return Vec::new();
        }
        open.borrow_mut().push(bound.clone());
        let sought = Sought::Implementing(bound);
        let mut tried = self.split().dependent.find(sought, self);
        tried.retain(|(id, _)| (self.registry.definitions[*id].provenance == Provenance::Generic) == is_last_resort);
        let mut all = tried.into_iter().filter_map(|(id, _)| self.unless_circular(id)).collect_vec();
        if is_last_resort {
            all.append(&mut self.inferable_generics(sought));
        }
        open.borrow_mut().pop();
        all.retain(|(_, class)| self.meets(class, bound));
        all
    }

    /// Why the generics that may meet a bound can't serve.
    pub fn uninferable_generics(&self, bound: &Ty) -> Vec<Diagnostic> {
        let open = &self.inferences.offers.open;
        if open.borrow().contains(bound) {
            return Vec::new();
        }
        open.borrow_mut().push(bound.clone());
        let sought = Sought::Implementing(bound);
        let mut tried = self.split().dependent.find(sought, self);
        tried.retain(|(id, head)| head.is_some() && !self.is_being_inferred(id));
        let mut faults = tried.into_iter().filter_map(|(id, _)| self.inference(id).err()).collect_vec();
        let dormant = self.dormant_generics(sought).into_iter().filter(|it| !self.is_being_inferred(&key_of(it)));
        faults.push_all(dormant.filter_map(|generic| self.class_of_generic(generic).err()));
        open.borrow_mut().pop();
        faults.iter().filter_map(Fault::diagnostic).cloned().collect_vec()
    }

    /// Whether a type meets a bound, by itself or in its `Arc`.
    fn meets(&self, class: &Ty, bound: &Ty) -> bool {
        let shared = || Ty::foreign(Ty::ARC, vec![class.clone()]);
        self.index.implements(class, bound) == Answer::Yes
            || (!bound.is_std() && self.index.implements(&shared(), bound) == Answer::Yes)
    }

    /// A decorated service stands for its outermost decorator, unless that breaks the bound.
    fn outermost(&self, id: Id, class: Ty, bound: &Ty) -> (Id, Ty) {
        let former = self.registry.definitions.get(&id).and_then(Definition::moved_from);
        let outer = self.registry.follow(self.once_decorated(former.unwrap_or(&id), None)).filter(|(it, _)| **it != id);
        let outer = outer.and_then(|(outer, _)| self.unless_circular(outer));
        outer.filter(|(_, outer)| self.meets(outer, bound)).unwrap_or((id, class))
    }

    fn unless_circular(&self, id: &Id) -> Option<(Id, Ty)> {
        if self.is_being_inferred(id) {
            // That a service is no candidate for itself holds for every question.
            if self.inferences.open.borrow().last() != Some(id) {
                self.inferences.exclude();
            }
            return None;
        }
        Some((id.clone(), self.exposed(id).ok()?))
    }

    fn is_being_inferred(&self, id: &Id) -> bool {
        self.inferences.open.borrow().contains(id) || self.open.borrow().contains(id)
    }

    fn split(&self) -> &Split<'a> {
        self.inferences.offers.split.get_or_init(|| {
            let (mut plain, mut dependent) = (Vec::new(), Vec::new());
            for (id, definition) in &self.registry.definitions {
                if !self.is_candidate(id, definition)
                    || definition.decoration.is_some()
                    || definition.provenance == Provenance::Instance
                {
                    continue;
                }
                let is_typed_by_other = !definition.type_givers().is_empty() || self.open.borrow().contains(id);
                if is_typed_by_other || self.subject(id, definition, &self.heritage(id)).is_some() {
                    dependent.push((id, self.head(id)));
                } else if let Ok(class) = self.exposed(id) {
                    plain.push((id, class));
                }
            }
            let roster = self.index.roster(&mut plain.iter().map(|(_, class)| Some(class.clone())));
            Split { plain, roster, dependent: Headed::new(dependent, self) }
        })
    }
}
