//! Gives each type a number, by which ids and tables know it.

use super::Index;
use crate::ty::{Name, Ty};

/// Equal for equal types, however they are spelt. It stays valid in a clone of the index, and when crates are added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(pub usize);

impl Index {
    pub fn intern(&self, ty: &Ty) -> TypeId {
        let mut interned = self.interned.borrow_mut();
        TypeId(interned.get_index_of(ty).unwrap_or_else(|| interned.insert_full(ty.clone()).0))
    }

    /// The type as the application names it, if that differs. A dependency may take a crate from a registry that the
    /// application has by its path, and `[patch]` then makes them one.
    pub fn as_seen_by_application(&self, ty: &Ty) -> Option<Ty> {
        let is_indexed_here = |part: &Ty| {
            let package = part.foreign_path().and_then(|path| path.split("::").next());
            matches!(package.and_then(|name| self.extern_crate(self.graph.application, name)), Some(Name::Item(_)))
        };
        ty.find(&is_indexed_here)?;
        self.written_type(&self.show(ty)).ok()
    }
}
