//! Narrows down which of many types may implement a trait. Asking each for each trait would take quadratic time.

use std::rc::Rc;

use di_source::{CollectVec, KeyMap, OrderBy, PushAll};

use super::Index;
use super::names::Depth;
use crate::answer::Answer;
use crate::ids::{CrateId, ItemId};
use crate::ty::Ty;

/// The positions of some types, by what could make one implement a trait of a local crate.
#[derive(Default)]
pub struct Roster {
    count: usize,
    by_item: KeyMap<ItemId, Vec<usize>>,
    /// By the type's own name, as a macro call would have it.
    by_name: KeyMap<String, Vec<usize>>,
    /// By the names of its derives, or of a trait object's traits.
    by_trait_name: KeyMap<String, Vec<usize>>,
    /// A procedural macro may give these any impl.
    with_macros: Vec<usize>,
    /// Those that can never be ruled out.
    others: Vec<usize>,
    crates: Vec<CrateId>,
}

/// The positions of a crate's impls, by their traits.
#[derive(Default)]
pub struct ImplsOfTraits {
    by_trait: KeyMap<ItemId, Vec<usize>>,
    /// Also by the trait's first argument, which is `None` unless that is a local type.
    by_argument: KeyMap<(ItemId, Option<ItemId>), Vec<usize>>,
    /// Of a path into a library, which may export a bundle's trait again.
    foreign: Vec<usize>,
    /// Of a trait that the index can't tell.
    unseen: Vec<usize>,
}

impl Roster {
    /// The positions of the types that may have this one's shape, in order.
    pub fn like(&self, pattern: &Ty) -> Vec<usize> {
        if !matches!(pattern, Ty::Named { .. }) {
            return self.all();
        }
        let mut found = self.others.clone();
        found.extend_from_slice(listed(pattern.item().and_then(|item| self.by_item.get(&item))));
        in_order(found)
    }

    fn all(&self) -> Vec<usize> {
        (0..self.count).collect_vec()
    }
}

impl Index {
    /// `None` is a type that isn't known.
    pub fn roster(&self, types: &mut dyn Iterator<Item = Option<Ty>>) -> Roster {
        let mut roster = Roster::default();
        for ty in types {
            self.enrol(&mut roster, ty.as_ref());
        }
        roster
    }

    fn enrol(&self, roster: &mut Roster, ty: Option<&Ty>) {
        let position = roster.count;
        roster.count += 1;
        let Some((ty, item)) = ty.and_then(|ty| Some((ty, ty.item()?))) else { return roster.others.push(position) };
        let (inherited, data) = (self.traits_of_object(ty), ty.as_object().is_none().then(|| self.data(ty)).flatten());
        if (data.is_none() && inherited.is_empty()) || inherited.iter().any(is_blind) {
            return roster.others.push(position);
        }
        roster.by_item.entry(item).or_default().push(position);
        roster.by_name.entry(self.short_name(ty)).or_default().push(position);
        let mut names = inherited.iter().map(|known| self.short_name(known)).collect_vec();
        if let Some(data) = data {
            names.push_all(data.derive_names().map(str::to_owned));
            roster.with_macros.push_all(data.has_macros.then_some(position));
        }
        for name in names {
            roster.by_trait_name.entry(name).or_default().push(position);
        }
        if !roster.crates.contains(&item.krate) {
            roster.crates.push(item.krate);
        }
    }

    /// In order, at least the positions of the types of which [`implements`](Self::implements) says `least` or more, for
    /// the type itself or in an `Arc`.
    pub fn shortlist(&self, roster: &Roster, of_trait: &Ty, least: Answer) -> Vec<usize> {
        let mut found = roster.others.clone();
        if least != Answer::Yes {
            found.extend_from_slice(&roster.with_macros);
        }
        // Each blanket impl adds the trait that its bound asks for.
        let (mut traits, mut next) = (vec![of_trait.clone()], 0);
        while let Some(wanted) = traits.get(next).cloned() {
            next += 1;
            if self.add_implementors(roster, &wanted, &mut found, &mut traits).is_none() {
                return roster.all();
            }
        }
        in_order(found)
    }

    /// `None` if any type may implement the trait.
    fn add_implementors(
        &self,
        roster: &Roster,
        wanted: &Ty,
        found: &mut Vec<usize>,
        traits: &mut Vec<Ty>,
    ) -> Option<()> {
        let (item, name) = (wanted.item()?, self.short_name(wanted));
        found.extend_from_slice(listed(roster.by_trait_name.get(&name)));
        let mut crates = [roster.crates.as_slice(), &[self.application, item.krate]].concat();
        crates.order_by(|&krate| krate);
        crates.dedup();
        for krate in crates {
            for call in self.calls_with(krate, &name) {
                call.each_word(&mut |word| found.extend_from_slice(listed(roster.by_name.get(word))));
            }
            for position in self.impls_of_traits(krate).for_trait(item, wanted) {
                let sides = self.sides(krate, position, Depth::Local)?;
                match sides.self_ty.inside(Ty::ARC).unwrap_or(&sides.self_ty) {
                    Ty::Parameter(parameter) => {
                        let bound = self.local_bound(krate, position, parameter)?.with_arguments(Vec::new());
                        traits.push_all((!traits.contains(&bound)).then_some(bound));
                    }
                    subject => found.extend_from_slice(listed(subject.item().and_then(|it| roster.by_item.get(&it)))),
                }
            }
        }
        Some(())
    }

    /// A trait of a local crate that an impl asks of one of its parameters.
    fn local_bound(&self, krate: CrateId, position: usize, parameter: &str) -> Option<Ty> {
        let block = &self.tree(krate).impls[position];
        let header = self.parsed(block.module, &block.heading)?;
        let bounds = self.impl_scope(block.module, header, &[]).local().bounds_of(&header.generics, parameter);
        bounds.into_iter().find(|bound| bound.item().is_some())
    }

    fn impls_of_traits(&self, krate: CrateId) -> Rc<ImplsOfTraits> {
        self.memo.impls_of_traits.get_or(krate, || {
            let mut impls = ImplsOfTraits::default();
            for &position in &self.headers(krate).all {
                let sides = self.sides(krate, position, Depth::Local);
                let Some(implemented) = sides.as_ref().and_then(|sides| sides.implemented.as_ref()) else { continue };
                if let Some(item) = implemented.item() {
                    impls.by_trait.entry(item).or_default().push(position);
                    impls.by_argument.entry((item, first_argument(implemented))).or_default().push(position);
                } else if implemented.is_third_party() {
                    impls.foreign.push(position);
                } else if is_blind(implemented) {
                    impls.unseen.push(position);
                }
            }
            Rc::new(impls)
        })
    }
}

impl ImplsOfTraits {
    fn for_trait(&self, item: ItemId, wanted: &Ty) -> Vec<usize> {
        let with = |argument| listed(self.by_argument.get(&(item, argument)));
        let mut positions = match first_argument(wanted) {
            Some(argument) => [with(Some(argument)), with(None)].concat(),
            None => listed(self.by_trait.get(&item)).to_vec(),
        };
        positions.extend_from_slice(&self.unseen);
        if wanted.has_foreign_part() {
            positions.extend_from_slice(&self.foreign);
        }
        positions
    }
}

/// Whether a trait may be any.
fn is_blind(of_trait: &Ty) -> bool {
    of_trait.declaration().is_none() && of_trait.foreign_path().is_none()
}

fn first_argument(of_trait: &Ty) -> Option<ItemId> {
    of_trait.arguments().first()?.item()
}

fn listed(positions: Option<&Vec<usize>>) -> &[usize] {
    positions.map_or(&[], Vec::as_slice)
}

fn in_order(mut positions: Vec<usize>) -> Vec<usize> {
    positions.order_by(|&position| position);
    positions.dedup();
    positions
}
