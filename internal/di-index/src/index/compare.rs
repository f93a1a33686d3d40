//! Answers whether one type is another, or can stand for it.

use super::Index;
use crate::answer::Answer;
use crate::ty::{Name, Ty};

impl Index {
    /// Whether two types are one. Foreign paths that differ may still be.
    pub fn same(&self, a: &Ty, b: &Ty) -> Answer {
        let (ours, theirs) = (a.parts(), b.parts());
        if a.has_shape_of(b) && ours.len() == theirs.len() {
            return Answer::all(ours.into_iter().zip(theirs).map(|(a, b)| self.same(a, b)));
        }
        // A `signature` may leave out the arguments of a library's type.
        if a.has_shape_of(b) && a.is_in_library() {
            return Answer::Unknown;
        }
        let is_blind = |ty: &Ty| {
            matches!(ty, Ty::Named { name: Name::Unseen(..), .. } | Ty::Opaque(_) | Ty::Parameter(_) | Ty::Impl(_))
        };
        let may_be_exported = |path: &Ty, other: &Ty| path.is_third_party() && other.is_foreign();
        let may_be_respelt =
            a.foreign_path().is_some() && b.foreign_path().is_some() && self.short_name(a) == self.short_name(b);
        Answer::unknown_if(
            is_blind(a) || is_blind(b) || may_be_exported(a, b) || may_be_exported(b, a) || may_be_respelt,
        )
    }

    /// Whether a service of type `actual` can be passed where `wanted` is asked for, behind a pointer.
    pub fn fits(&self, actual: &Ty, wanted: &Ty) -> Answer {
        match wanted {
            Ty::Dyn { principal, .. } => self.implements(actual, principal),
            Ty::Impl(bounds) => Answer::all(bounds.iter().map(|bound| self.implements(actual, bound))),
            _ => match self.same(actual, wanted) {
                // A borrow of one may coerce to one of the other.
                Answer::No if actual.is_in_library() && wanted.is_in_library() => {
                    Answer::unknown_if(self.may_deref(actual))
                }
                answer => answer,
            },
        }
    }

    fn may_deref(&self, ty: &Ty) -> bool {
        let deref = Ty::foreign("std::ops::Deref", Vec::new());
        self.data(ty).is_some_and(|data| data.derive_names().any(|name| name == "Deref"))
            || self.implements(ty, &deref) == Answer::Yes
    }
}
