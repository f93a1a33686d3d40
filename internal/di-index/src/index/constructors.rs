//! The constructors that nobody has written out: those of derives, and a struct's own fields.

use di_attrs::FieldSource;
use di_source::{CollectVec, OrderBy};
use syn::ext::IdentExt;

use super::names::{Depth, Namespace};
use super::{Function, Index, Param, Reach};
use crate::ids::ItemId;
use crate::parse::snippet;
use crate::tree::{Data, Field, Visibility};
use crate::ty::{Name, Ty};

impl Index {
    /// The constructor that `#[derive(Injectable)]` writes. Fields with a `default` come last.
    pub fn derived_constructor(&self, ty: &Ty) -> Option<Function> {
        let (id, data) = ty.declaration().zip(self.data(ty)).filter(|(_, data)| data.service.is_some())?;
        let mut function = self.of_fields(ty, id, data, di_attrs::CONSTRUCTOR, Reach::Type(ty.clone()));
        for (position, (param, field)) in function.params.iter_mut().zip(&data.fields).enumerate() {
            param.attribute = Some((field.attribute.clone(), id));
            if matches!(field.attribute.source, Some(FieldSource::Default(_))) {
                param.setter = Some(di_attrs::setter(field.ident.as_ref(), position));
            }
        }
        function.params.order_by(|param| param.setter.is_some());
        Some(function)
    }

    /// A struct as if its fields were parameters. It is as visible as the least visible of them.
    pub fn constructor_of_fields(&self, ty: &Ty) -> Option<Function> {
        let (id, data) = ty.declaration().zip(self.data(ty)).filter(|_| ty.as_object().is_none())?;
        if data.variants.is_some() || (!data.is_exhaustive_struct && !self.is_in_application(id)) {
            return None;
        }
        let mut function = self.of_fields(ty, id, data, &self.item(id).name, Reach::Fields(ty.clone()));
        for field in &data.fields {
            if matches!(field.visibility, Visibility::Within(module) if self.is_visible(function.visibility, module)) {
                function.visibility = field.visibility;
            }
        }
        Some(function)
    }

    /// The `new` that `derive_new::new` or `derive_more::Constructor` writes.
    pub(super) fn derived_new(&self, ty: &Ty) -> Option<Function> {
        let (id, data) = ty.item().zip(self.data(ty)).filter(|(_, data)| data.variants.is_none())?;
        let whole = || self.of_fields(ty, id, data, "new", Reach::Type(ty.clone()));
        if self.has_derive(id, data, "derive_more", "Constructor") {
            return Some(whole());
        }
        if !self.has_derive(id, data, "derive_new", "new") {
            return None;
        }
        let mut function = whole();
        let params = std::mem::take(&mut function.params).into_iter().zip(&data.fields);
        function.params = params.filter_map(|(param, field)| self.parameter_of_new(ty, id, param, field)).collect_vec();
        let written = data.new.as_ref().filter(|it| it.name == "visibility").and_then(|it| it.value.as_deref());
        if let Some(visibility) = written.and_then(|text| syn::parse_str(text).ok()) {
            function.visibility = self.visibility_in(self.item(id).parent, &visibility);
        }
        Some(function)
    }

    /// `None` for a field that `derive_new` fills itself.
    fn parameter_of_new(&self, owner: &Ty, id: ItemId, param: Param, field: &Field) -> Option<Param> {
        let Some(option) = &field.new else { return Some(param).filter(|it| !it.ty.is(Ty::PHANTOM)) };
        let bound = match option.name.as_str() {
            "into" => Ty::foreign("std::convert::Into", vec![param.ty.clone()]),
            "into_iter" => {
                let ty = Box::new(self.scope_inside(id, owner).ty(&snippet(option.value.as_ref()?).ok()?));
                Ty::foreign("std::iter::IntoIterator", vec![Ty::Associated { name: "Item".to_owned(), ty }])
            }
            _ => return None,
        };
        Some(Param { ty: Ty::Impl(vec![bound]), ..param })
    }

    fn has_derive(&self, id: ItemId, data: &Data, package: &str, name: &str) -> bool {
        let module = self.item(id).parent;
        data.derives.iter().any(|path| {
            match self.resolver(Depth::Local).path(module, path, false, Namespace::Macros).name {
                Name::Foreign(found) => {
                    found.split("::").next() == Some(package) && found.rsplit("::").next() == Some(name)
                }
                // A glob or `#[macro_use]` has brought it.
                _ => *path == [name] && self.graph[id.krate].depends_on(package),
            }
        })
    }

    /// A function with a parameter for each field.
    fn of_fields(&self, ty: &Ty, id: ItemId, data: &Data, name: &str, reach: Reach) -> Function {
        let scope = self.scope_inside(id, ty);
        let mut function = Function::plain(name, reach, ty.clone(), self.origin(id));
        for (position, field) in data.fields.iter().enumerate() {
            let name = field.ident.as_ref().map_or_else(|| position.to_string(), |ident| ident.unraw().to_string());
            function.params.push(Param { name, ..Param::unnamed(scope.ty(&field.ty), self.field_origin(id, field)) });
        }
        function
    }
}
