//! Gives each type a number, by which ids and tables know it.

use super::Index;
use crate::ty::Ty;

/// Equal for equal types, however they are spelt. It stays valid in a clone of the index, and when crates are added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(pub usize);

impl Index {
    pub fn intern(&self, ty: &Ty) -> TypeId {
        let mut interned = self.interned.borrow_mut();
        if let Some(known) = interned.get_index_of(ty) {
            return TypeId(known);
        }
        let (position, _) = interned.insert_full(ty.clone());
        TypeId(position)
    }
}
