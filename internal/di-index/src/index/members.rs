//! Finds what a type has besides functions: fields, constants, and the constructor that the derive writes.

use di_attrs::FieldSource;
use di_source::{CollectVec, OrderBy, Origin, PushAll};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::names::Namespace;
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
    /// The constructor that `#[derive(Injectable)]` writes. Fields with a `default` come last.
    pub fn derived_constructor(&self, ty: &Ty) -> Option<Function> {
        let (id, data) = ty.item().zip(self.data(ty)).filter(|(_, data)| data.service.is_some())?;
        let scope = self.scope_inside(id, ty);
        let has_default = |field: &Field| matches!(field.attribute.source, Some(FieldSource::Default(_)));
        let mut function = Function::plain(di_attrs::CONSTRUCTOR, Reach::Type(ty.clone()), ty.clone(), self.origin(id));
        function.params.push_all(data.fields.iter().enumerate().map(|(position, field)| Param {
            name: field.ident.as_ref().map_or_else(|| position.to_string(), |ident| ident.unraw().to_string()),
            ty: scope.ty(&field.ty),
            origin: self.field_origin(id, field),
            attribute: Some((field.attribute.clone(), id)),
            setter: has_default(field).then(|| di_attrs::setter(field.ident.as_ref(), position)),
        }));
        function.params.order_by(|param| param.setter.is_some());
        let unknown_cfg =
            data.fields.iter().filter(|field| !has_default(field)).find_map(|field| field.unknown_cfg.as_ref());
        Some(function.restricted(Visibility::Public, unknown_cfg))
    }

    pub fn is_unit_struct(&self, ty: &Ty) -> bool {
        self.data(ty).is_some_and(|data| data.is_unit)
    }

    /// The named fields of a struct, each with whether `from` can set it.
    pub fn fields(&self, ty: &Ty, from: ItemId) -> Option<Vec<(Param, bool)>> {
        let (id, data) = ty.item().zip(self.data(ty))?;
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

    fn field_origin(&self, item: ItemId, field: &Field) -> Origin {
        let whole = field.ident.as_ref().and_then(|ident| ident.span().join(field.ty.span()));
        self.origin_in(item, whole.unwrap_or_else(|| field.ty.span()))
    }

    /// The variants and associated constants of an indexed type, with their types.
    pub fn constants(&self, ty: &Ty) -> Vec<(String, Ty)> {
        let variants = self.data(ty).and_then(|data| data.variants.as_deref()).unwrap_or_default();
        let associated = self.impls_for(ty, None).into_iter().flat_map(|found| {
            let scope = self.impl_scope(found.block, &found.bindings).with_self(ty);
            found.block.constants.iter().map(move |constant| (constant.name.clone(), scope.ty(&constant.ty)))
        });
        variants.iter().map(|variant| (variant.name.clone(), ty.clone())).chain(associated).collect_vec()
    }

    pub fn is_variant_with_fields(&self, ty: &Ty, name: &str) -> bool {
        let variants = self.data(ty).and_then(|data| data.variants.as_deref()).unwrap_or_default();
        variants.iter().any(|variant| variant.name == name && variant.has_fields)
    }

    /// Resolves the path of a function or a constant in a definition.
    pub fn member(&self, path: &syn::Path) -> Member {
        let scope = self.definition_scope();
        let resolved = scope.resolve(path, Namespace::Values);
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

    /// A function or a constant that a module declares.
    fn free_member(&self, id: ItemId, turbofish: Vec<Ty>) -> Member {
        let item = self.item(id);
        match &item.kind {
            ItemKind::Constant(ty) => Member::Constant(Name::Item(id), self.scope_of(id).ty(ty)),
            ItemKind::Function(signature) => {
                let reach = Reach::Free(Name::Item(id));
                let function =
                    Function::read(signature, self.scope_of(id), reach, turbofish, &|span| item.file.origin(span));
                Member::Function(Box::new(function.restricted(Visibility::Public, self.unknown_cfg(id))))
            }
            _ => Member::Unseen(Name::Unseen(item.parent, item.name.clone())),
        }
    }
}

/// In a crate that isn't indexed, only the spelling tells a type from a module.
fn looks_like_type(path: &syn::Path) -> bool {
    path.segments.last().is_some_and(|last| last.ident.unraw().to_string().starts_with(char::is_uppercase))
        || std_names::PRIMITIVES.iter().any(|primitive| path.is_ident(primitive))
}
