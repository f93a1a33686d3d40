//! Finds what a type has besides functions: fields and constants.

use di_source::{CollectVec, Origin, PushAll};
use syn::ext::IdentExt;

use super::impls::Search;
use super::names::{Depth, Namespace};
use super::{Function, Index, Param, Reach};
use crate::ids::ItemId;
use crate::std_names;
use crate::tree::{Field, ItemKind, Visibility};
use crate::ty::{Name, Ty};

/// What a path in a definition names, among functions and constants.
pub enum Member {
    Function(Box<Function>),
    Constant(Name, Ty),
    /// An associated item or a variant.
    Of(Ty, String),
    /// Something in a crate that isn't indexed, or that the index didn't find.
    Unseen(Name),
}

impl Index {
    pub fn is_unit_struct(&self, ty: &Ty) -> bool {
        self.data(ty).is_some_and(|data| data.is_unit)
    }

    /// The named fields of a struct, each with whether `from` can set it.
    pub fn fields(&self, ty: &Ty, from: ItemId) -> Option<Vec<(Param, bool)>> {
        let (id, data) = ty.declaration().zip(self.data(ty))?;
        if data.variants.is_some() {
            return Some(Vec::new());
        }
        let scope = self.scope_inside(id, ty);
        let named = data.fields.iter().filter_map(|field| {
            let (name, origin) = (field.ident.as_ref()?.unraw().to_string(), self.field_origin(id, field));
            let param = Param { name, ..Param::unnamed(scope.ty(&field.ty), origin) };
            Some((param, self.is_visible(field.visibility, from)))
        });
        Some(named.collect_vec())
    }

    pub(super) fn field_origin(&self, item: ItemId, field: &Field) -> Origin {
        self.item(item).parsed_text().part(field.ranges().whole).origin()
    }

    pub(super) fn origin_of_type(&self, item: ItemId, field: &Field) -> Origin {
        self.item(item).parsed_text().part(field.ranges().ty).origin()
    }

    /// The variants and associated constants of a type, with their types. In a library it looks no further than it must
    /// to find the wanted one.
    pub fn constants(&self, ty: &Ty, wanted: &str) -> Vec<(String, Ty)> {
        let near = self.constants_within(ty, Search::Near);
        if ty.is_in_library() && near.iter().all(|(name, _)| name != wanted) {
            self.constants_within(ty, Search::Far)
        } else {
            near
        }
    }

    fn constants_within(&self, ty: &Ty, search: Search) -> Vec<(String, Ty)> {
        let variants = self.data(ty).and_then(|data| data.variants.as_deref()).unwrap_or_default();
        let mut constants = variants.iter().map(|variant| (variant.name.clone(), ty.clone())).collect_vec();
        for found in self.impls_for(ty, None, search) {
            let (module, scope) = (found.block.module, self.scope_of_impl(&found).with_self(ty));
            for constant in self.present(&self.members(module, &found.block.body).constants, module, None) {
                constants
                    .push_all(self.parsed(module, &constant.syntax).map(|ty| (constant.name.clone(), scope.ty(ty))));
            }
        }
        constants
    }

    pub fn is_variant_with_fields(&self, ty: &Ty, name: &str) -> bool {
        let variants = self.data(ty).and_then(|data| data.variants.as_deref()).unwrap_or_default();
        variants.iter().any(|variant| variant.name == name && variant.has_fields)
    }

    /// Resolves the path of a function or a constant in a definition.
    /// Without `follows`, a function of a library is only a path.
    pub fn member(&self, path: &syn::Path, follows: bool) -> Member {
        let scope = self.definition_scope();
        let resolved = if follows {
            scope.resolve(path, Namespace::Values)
        } else {
            scope.resolve_to(Depth::Local, path, Namespace::Values)
        };
        let mut prefix = path.clone();
        let last = prefix.segments.pop();
        prefix.segments.pop_punct();
        let (turbofish, _) = last.as_ref().map(|last| scope.arguments(&last.arguments)).unwrap_or_default();
        match (resolved.name, last) {
            (Name::Item(id), _) if resolved.rest == 0 => self.free_member(id, turbofish),
            (_, Some(last)) if resolved.rest > 0 || looks_like_type(&prefix) => {
                Member::Of(scope.path(&prefix), last.ident.unraw().to_string())
            }
            (name, _) => Member::Unseen(name),
        }
    }

    pub(super) fn free_function(&self, id: ItemId, turbofish: Vec<Ty>) -> Option<Function> {
        let ItemKind::Function(item) = &self.item(id).kind else { return None };
        let function =
            self.read_signature(id, &item.signature, self.scope_of(id), Reach::Free(Name::Item(id)), turbofish)?;
        Some(self.marked(function, item.marker).restricted(Visibility::Public, self.unknown_cfg(id)))
    }

    /// A function or a constant that a module declares.
    fn free_member(&self, id: ItemId, turbofish: Vec<Ty>) -> Member {
        let item = self.item(id);
        let found = match &item.kind {
            ItemKind::Constant(constant) => {
                self.parsed(id, &constant.ty).map(|ty| Member::Constant(Name::Item(id), self.scope_of(id).ty(ty)))
            }
            ItemKind::Function(_) => self.free_function(id, turbofish).map(|it| Member::Function(Box::new(it))),
            _ => None,
        };
        found.unwrap_or_else(|| Member::Unseen(Name::Unseen(item.parent, item.name.clone())))
    }
}

/// In a crate that isn't indexed, only the spelling tells a type from a module.
fn looks_like_type(path: &syn::Path) -> bool {
    path.segments.last().is_some_and(|last| last.ident.unraw().to_string().starts_with(char::is_uppercase))
        || std_names::PRIMITIVES.iter().any(|primitive| path.is_ident(primitive))
}
