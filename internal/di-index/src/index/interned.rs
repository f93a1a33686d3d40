//! Gives each type a number, by which ids and tables know it.

use super::Index;
use super::names::Namespace;
use crate::ids::ItemId;
use crate::ty::{Name, Ty};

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

    /// The type as the application names it, if that differs. A dependency may take a crate from a registry that the
    /// application has by its path, and `[patch]` then makes them one.
    pub fn as_seen_by_application(&self, ty: &Ty) -> Option<Ty> {
        ty.find(&|part| self.indexed_crate_of(part).is_some())?;
        Some(self.through_indexed_crates(ty))
    }

    /// The root of the application's indexed dependency that has the name of this foreign type's crate.
    fn indexed_crate_of(&self, ty: &Ty) -> Option<ItemId> {
        let package = ty.foreign_path()?.split("::").next()?;
        if let Name::Item(root) = self.extern_crate(self.graph.application, package)? { Some(root) } else { None }
    }

    fn through_indexed_crates(&self, ty: &Ty) -> Ty {
        let ty = ty.map_parts(|part| self.through_indexed_crates(part));
        let Some((root, path)) = self.indexed_crate_of(&ty).zip(ty.foreign_path()) else { return ty };
        let segments: Vec<String> = ["crate"].into_iter().chain(path.split("::").skip(1)).map(str::to_owned).collect();
        let resolved = self.resolver().path(root, &segments, false, Namespace::Types);
        match resolved.name {
            _ if resolved.rest > 0 => ty,
            Name::Item(id) => self.scope(root).instantiate(id, ty.arguments().to_vec()),
            name => Ty::named(name, ty.arguments().to_vec()),
        }
    }
}
