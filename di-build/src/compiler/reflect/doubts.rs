//! The impls that the index could neither find nor rule out, and that the wiring goes on without.

use std::cell::RefCell;
use std::fmt;

use di_index::{Index, Ty};
use di_source::{KeyMap, Origin};

use crate::model::text::Id;

/// A service that has been passed over, though a procedural macro or a library might implement the trait for it.
pub struct Doubt {
    pub class: Ty,
    /// Of the service.
    pub origin: Origin,
    pub asker: Asker,
}

/// What would have taken the service.
#[derive(Clone, Debug)]
pub enum Asker {
    Rule,
    /// A parameter of this service, which counts only if that stays in the container.
    Parameter(Id),
    /// The same, for a collection of the trait.
    Collection(Id),
}

/// Proof that rustc will check a doubt, or else that the user is warned. Only [`Doubts::note`] can make one.
pub struct Noted(());

/// Whether a service is taken for a trait. "Unknown" can't become "no" without a [`Noted`].
pub enum Verdict {
    Is,
    /// The source shows it, or the definition says so.
    IsNot,
    TakenNotToBe(Noted),
    /// A macro's call names both, so the user must say.
    Undecided,
}

/// By the service and the trait.
#[derive(Default)]
pub struct Doubts(RefCell<KeyMap<(Id, Ty), Vec<Doubt>>>);

impl Doubts {
    pub fn note(&self, id: &Id, of_trait: &Ty, doubt: Doubt) -> Noted {
        self.0.borrow_mut().entry((id.clone(), of_trait.clone())).or_default().push(doubt);
        Noted(())
    }

    /// Visits each service and trait once, with the first of its doubts that counts.
    pub fn each(&self, counts: &dyn Fn(&Asker) -> bool, visit: &mut dyn FnMut(&Id, &Ty, &Doubt)) {
        for ((id, of_trait), doubts) in &*self.0.borrow() {
            if let Some(doubt) = doubts.iter().find(|doubt| counts(&doubt.asker)) {
                visit(id, of_trait, doubt);
            }
        }
    }

    pub fn write(&self, index: &Index, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for ((id, of_trait), doubts) in &*self.0.borrow() {
            for Doubt { class, origin, asker } in doubts {
                write!(f, "{id:?} {} {} {origin:?} {asker:?}", index.show(of_trait), index.show(class))?;
            }
        }
        Ok(())
    }
}
