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
        let is_blind = |ty: &Ty| {
            matches!(ty, Ty::Named { name: Name::Unseen(..), .. } | Ty::Opaque(_) | Ty::Parameter(_) | Ty::Impl(_))
        };
        let may_be_respelt =
            a.foreign_path().is_some() && b.foreign_path().is_some() && self.short_name(a) == self.short_name(b);
        Answer::unknown_if(is_blind(a) || is_blind(b) || (a.is_third_party() && b.is_third_party()) || may_be_respelt)
    }

    /// Whether a service of type `actual` can be passed where `wanted` is asked for, behind a pointer.
    pub fn fits(&self, actual: &Ty, wanted: &Ty) -> Answer {
        match wanted {
            Ty::Dyn { principal, .. } => self.implements(actual, principal),
            Ty::Impl(bounds) => Answer::all(bounds.iter().map(|bound| self.implements(actual, bound))),
            _ => self.same(actual, wanted),
        }
    }
}
