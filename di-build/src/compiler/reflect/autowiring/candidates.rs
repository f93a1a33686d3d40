//! Which services fit a type.

use std::cell::{OnceCell, RefCell};

use di_index::{Answer, Index, Roster, Ty};
use di_source::{CollectVec, KeyMap};

use super::collections::Collectable;
use crate::compiler::reflect::{Asker, Doubt, Reflector};
use crate::model::codes;
use crate::model::definition::{Definition, Provenance};
use crate::model::text::Id;

/// What has been found out so far.
#[derive(Default)]
pub struct Candidates<'a> {
    offers: OnceCell<Offers<'a>>,
    fitting: RefCell<KeyMap<Ty, Vec<&'a Id>>>,
    pub(super) collectable: OnceCell<Collectable<'a>>,
}

/// The services that can be candidates.
#[derive(Default)]
struct Offers<'a> {
    by_type: KeyMap<Ty, Vec<&'a Id>>,
    /// The keys of `by_type`.
    roster: OnceCell<Roster>,
    /// Those with a library's type in theirs, by their types as those were written.
    foreign: KeyMap<Ty, Vec<&'a Id>>,
    /// The services whose class names no type.
    untyped: Vec<&'a Id>,
}

impl<'a> Reflector<'a> {
    /// The services that certainly fit.
    pub fn fitting(&self, wanted: &Ty) -> Vec<&'a Id> {
        if let Some(known) = self.candidates.fitting.borrow().get(wanted) {
            return known.clone();
        }
        let ids = match wanted {
            Ty::Dyn { .. } | Ty::Impl(_) => self.implementing(wanted),
            _ => self.offers().by_type.get(wanted).cloned().unwrap_or_default(),
        };
        let ids: Vec<&Id> = ids.into_iter().map(|id| self.with_decorators(id, wanted)).collect_vec();
        self.candidates.fitting.borrow_mut().insert(wanted.clone(), ids.clone());
        ids
    }

    /// The services that fit a library's type by the very path that was written. They come before all others that do.
    pub(super) fn fitting_as_written(&self, wanted: &Ty) -> Vec<&'a Id> {
        let ids = match wanted {
            Ty::Dyn { .. } | Ty::Impl(_) => {
                self.with_type(wanted, Answer::Yes, &|ty| self.index.fits(&ty.as_written(), wanted) == Answer::Yes)
            }
            _ => self.offers().foreign.get(wanted).cloned().unwrap_or_default(),
        };
        ids.into_iter().map(|id| self.with_decorators(id, wanted)).collect_vec()
    }

    /// What only tests or a library's own impls add counts only if nothing else fits.
    fn implementing(&self, wanted: &Ty) -> Vec<&'a Id> {
        let fits = |index: &Index, ty: &Ty| index.fits(ty, wanted) == Answer::Yes;
        let all = self.with_type(wanted, Answer::Yes, &|ty| fits(self.index, ty));
        let is_plain = |id: &&Id| {
            let Ok(ty) = self.exposed(id) else { return true };
            let outside = self.program.outside_tests().filter(|_| !self.is_only_in_tests(id));
            outside.is_none_or(|index| fits(index, &ty)) && (!ty.is_in_library() || wanted.item().is_some())
        };
        let plain: Vec<&Id> = all.iter().copied().filter(|id| all.len() == 1 || is_plain(id)).collect_vec();
        if plain.is_empty() { all } else { plain }
    }

    /// The services that may fit, for all that the index can see.
    pub(super) fn undecided(&self, wanted: &Ty) -> Vec<&'a Id> {
        let index = self.index;
        let is_plausible = |ty: &Ty| {
            wanted.item().is_none()
                || (wanted.as_object().is_none() && ty.has_shape_of(wanted))
                || wanted.as_object().is_some_and(|it| index.macro_may_implement(ty, it))
        };
        self.with_type(wanted, Answer::Unknown, &|ty| is_plausible(ty) && index.fits(ty, wanted) == Answer::Unknown)
    }

    /// Has rustc check that no hidden impl makes a further service fit a parameter of `user`.
    pub(super) fn doubt_the_rest(&self, wanted: &Ty, user: &Id) {
        let Some(of_trait) = wanted.as_object() else { return };
        for (class, ids) in self.possible_types(wanted, Answer::Unknown) {
            let Some(&id) = ids.iter().find(|&&id| id != user) else { continue };
            if self.index.implements(class, of_trait) == Answer::Unknown {
                let (origin, asker) = (self.registry.origin_of(id), Asker::Parameter(user.clone()));
                self.program.doubts.note(id, of_trait, Doubt { class: class.clone(), origin, asker });
            }
        }
    }

    pub(super) fn untyped(&self) -> &[&'a Id] {
        &self.offers().untyped
    }

    /// A decorated service is handed out with its decorators, unless they change its type.
    fn with_decorators(&self, id: &'a Id, wanted: &Ty) -> &'a Id {
        let fits = |id: &&Id| {
            self.exposed(id)
                .is_ok_and(|ty| [&ty, &ty.as_written()].iter().any(|it| self.index.fits(it, wanted) == Answer::Yes))
        };
        self.registry.definitions[id].placement.former_id.as_ref().filter(fits).unwrap_or(id)
    }

    /// The types that may fit with an answer of `least` or more, each with its services.
    fn possible_types(&self, wanted: &Ty, least: Answer) -> Vec<(&Ty, &Vec<&'a Id>)> {
        let Offers { by_type, roster, .. } = self.offers();
        let roster = roster.get_or_init(|| self.index.roster(&mut by_type.keys().cloned().map(Some)));
        let of_trait = match wanted {
            Ty::Impl(bounds) => bounds.iter().find(|bound| bound.item().is_some()),
            _ => wanted.as_object(),
        };
        let positions = match of_trait {
            Some(of_trait) => self.index.shortlist(roster, of_trait, least),
            None if wanted.item().is_some() => roster.like(wanted),
            None => return by_type.iter().collect_vec(),
        };
        positions.into_iter().filter_map(|position| by_type.get_index(position)).collect_vec()
    }

    fn with_type(&self, wanted: &Ty, least: Answer, test: &dyn Fn(&Ty) -> bool) -> Vec<&'a Id> {
        let mut found = Vec::new();
        for (ty, ids) in self.possible_types(wanted, least) {
            if test(ty) {
                found.extend_from_slice(ids);
            }
        }
        found
    }

    /// Whether autowiring may choose it by its type.
    pub(in crate::compiler::reflect) fn is_candidate(&self, id: &Id, definition: &Definition) -> bool {
        let is_decorator = definition.placement.inner.is_some();
        let is_withheld = definition.is_abstract || definition.is_split || definition.provenance == Provenance::Inline;
        !is_decorator && !is_withheld && !self.is_found_in_tests(id)
    }

    fn offers(&self) -> &Offers<'a> {
        self.candidates.offers.get_or_init(|| {
            let mut offers = Offers::default();
            for (id, definition) in &self.registry.definitions {
                let is_generic = matches!(definition.provenance, Provenance::Generic | Provenance::Instance);
                if is_generic || !self.is_candidate(id, definition) {
                    continue;
                }
                match self.exposed(id) {
                    Ok(ty) => {
                        if ty.has_foreign_part() {
                            offers.foreign.entry(ty.as_written()).or_default().push(id);
                        }
                        offers.by_type.entry(ty).or_default().push(id);
                    }
                    Err(fault) if fault.has_code(codes::UNKNOWN_TYPE) => offers.untyped.push(id),
                    Err(_) => {}
                }
            }
            offers
        })
    }
}
