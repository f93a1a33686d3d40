//! Which types a type holds, as rustc follows them to prove it `Send + Sync`.

use di_source::{CollectVec, PushAll};

use super::Index;
use crate::ids::ItemId;
use crate::ty::Ty;

impl Index {
    /// The structs and enums that the fields name. A trait object hides what is behind it.
    pub fn held_by(&self, ty: &Ty) -> Vec<ItemId> {
        let Some((id, data)) = ty.item().zip(self.data(ty)) else { return Vec::new() };
        let scope = self.scope_inside(id, ty).local();
        let mut pending: Vec<Ty> = data.fields.iter().map(|field| scope.ty(&field.ty)).collect_vec();
        let mut held = Vec::new();
        while let Some(part) = pending.pop() {
            let is_handle = part.foreign_path().is_some_and(|path| path.starts_with("di_core::"));
            if part.as_object().is_none() && !is_handle {
                held.push_all(part.item());
                pending.push_all(part.parts().into_iter().cloned());
            }
        }
        held
    }

    pub fn application_sets_recursion_limit(&self) -> bool {
        self.tree(self.application).sets_recursion_limit.get()
    }
}
