//! Lists the type arguments with which a type implements a trait.

use di_source::Origin;
use syn::spanned::Spanned;

use super::Index;
use super::traits::{MAX_DEPTH, is_instance_of};
use crate::answer::Answer;
use crate::ty::Ty;

/// One way in which a type implements a trait.
pub struct Implementation {
    /// The trait with its arguments, such as `Listener<Started>`.
    pub of_trait: Ty,
    pub origin: Origin,
}

impl Index {
    /// Each impl of a trait for `ty`, with any arguments that `wanted` leaves out. `None` if there may be others, or if
    /// one has an argument that stays open, as in `impl<E> Listener<E> for Log`.
    pub fn implementations(&self, ty: &Ty, wanted: &Ty) -> Option<Vec<Implementation>> {
        let declared = ty.item().map(|item| self.origin(item)).unwrap_or_default();
        let mut all = Vec::new();
        for inherited in ty.as_object().map(|principal| self.with_supertraits(principal)).unwrap_or_default() {
            if is_instance_of(&inherited, wanted, &mut Vec::new()) {
                all.push(Implementation { of_trait: inherited, origin: declared.clone() });
            }
        }
        for mut found in self.impls_for(ty, Some(wanted)) {
            let Some((implemented, path)) = found.implemented.zip(found.block.trait_path.as_ref()) else { continue };
            if !is_instance_of(implemented, wanted, &mut found.bindings) {
                continue;
            }
            let of_trait = self.impl_scope(found.block, &found.bindings).with_self(ty).path(path);
            let is_open = of_trait.find(&|part| matches!(part, Ty::Parameter(_) | Ty::Opaque(_))).is_some();
            match self.applies(&found) {
                Answer::No => {}
                Answer::Yes if !is_open => {
                    all.push(Implementation { of_trait, origin: found.block.file.origin(path.span()) });
                }
                _ => return None,
            }
        }
        match self.implements_unwritten(ty, wanted, MAX_DEPTH) {
            Answer::No => {}
            Answer::Yes => all.push(Implementation { of_trait: wanted.clone(), origin: declared }),
            Answer::Unknown => return None,
        }
        Some(all)
    }
}
