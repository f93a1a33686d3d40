//! Finds what a type has: functions, fields, constants, and the constructor that the derive writes.

use di_attrs::FieldSource;
use di_source::Origin;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::names::Namespace;
use super::{Function, Index, Owner, Param, Scope};
use crate::answer::Answer;
use crate::ids::ItemId;
use crate::std_names;
use crate::tree::{Field, ItemKind, Method, SourceFile, Visibility};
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

/// A method that a type has, before its signature is read.
struct Candidate<'a> {
    method: &'a Method,
    file: &'a SourceFile,
    scope: Scope<'a>,
    owner: Owner,
}

impl Candidate<'_> {
    fn read(self, turbofish: &[Ty]) -> Function {
        let Self { method, file, scope, owner } = self;
        Function::read(&method.signature, scope, owner, turbofish.to_vec(), &|span| method.origin(file, span))
            .restricted(method.visibility, method.unknown_cfg.as_ref())
    }
}

impl Index {
    pub fn can_call(&self, function: &Function, from: ItemId) -> bool {
        self.is_visible(function.visibility, from)
    }

    /// The functions of `ty` with this name: its own, or else one for each trait that has it.
    pub fn functions(&self, ty: &Ty, name: &str, turbofish: &[Ty]) -> Vec<Function> {
        match ty {
            Ty::Named { name: Name::Item(id), arguments, .. } if arguments.is_empty() && turbofish.is_empty() => {
                self.memo.functions.get_or((*id, name.to_owned()), || self.read_functions(ty, name, &[]))
            }
            _ => self.read_functions(ty, name, turbofish),
        }
    }

    fn read_functions(&self, ty: &Ty, name: &str, turbofish: &[Ty]) -> Vec<Function> {
        let mut named = self.candidates(ty, Some(name));
        if named.iter().any(|candidate| matches!(candidate.owner, Owner::Type(_))) {
            named.retain(|candidate| matches!(candidate.owner, Owner::Type(_)));
            named.truncate(1);
        }
        named.into_iter().map(|candidate| candidate.read(turbofish)).collect()
    }

    /// Like `functions`, with those of traits also where the type has one of its own.
    pub fn trait_functions(&self, ty: &Ty, name: &str) -> Vec<Function> {
        self.candidates(ty, Some(name)).into_iter().map(|candidate| candidate.read(&[])).collect()
    }

    /// A type and a trait that it lacks, because of which `ty` doesn't have the function `name`.
    pub fn unmet_bound(&self, ty: &Ty, name: &str) -> Option<(Ty, Ty)> {
        let having = self.impls_for(ty, None).into_iter();
        let mut having = having.filter(|found| !self.methods(found.block, Some(name)).is_empty());
        having.find_map(|found| {
            let scope = self.impl_scope(found.block, &found.bindings);
            found.bindings.iter().find_map(|(parameter, argument)| {
                let mut bounds = scope.bounds_of(&found.block.generics, parameter).into_iter();
                Some((argument.clone(), bounds.find(|bound| self.implements(argument, bound) == Answer::No)?))
            })
        })
    }

    /// A method that keeps a trait from being a trait object, and why.
    pub fn object_obstacle(&self, principal: &Ty) -> Option<(Origin, &'static str)> {
        self.with_supertraits(principal).iter().filter_map(Ty::item).find_map(|id| {
            let ItemKind::Trait(declaration) = &self.item(id).kind else { return None };
            let signatures = declaration.methods.iter().map(|method| &method.signature);
            // A `where` clause may say `Self: Sized`, and a macro may rewrite anything.
            signatures.filter(|it| it.generics.where_clause.is_none() && !declaration.has_macros).find_map(|it| {
                let returns_impl =
                    matches!(&it.output, syn::ReturnType::Type(_, ty) if matches!(**ty, syn::Type::ImplTrait(_)));
                let reason = match () {
                    () if it.asyncness.is_some() || returns_impl => "is `async` or returns `impl Trait`",
                    () if it.generics.type_params().next().is_some() => "has type parameters",
                    () if it.receiver().is_none() => "doesn't take `self`",
                    () => return None,
                };
                Some((self.origin_in(id, it.ident.span()), reason))
            })
        })
    }

    /// The names of the methods of `ty`, or of its functions without `self`.
    pub fn function_names(&self, ty: &Ty, with_self: bool) -> Vec<String> {
        let signatures = self.candidates(ty, None).into_iter().map(|candidate| &candidate.method.signature);
        signatures.filter(|it| it.receiver().is_some() == with_self).map(|it| it.ident.unraw().to_string()).collect()
    }

    fn candidates(&self, ty: &Ty, name: Option<&str>) -> Vec<Candidate<'_>> {
        let is_wanted = |method: &&Method| method.is_named(name);
        let of_trait = |implemented: &Ty| -> Vec<Candidate<'_>> {
            let Some(id) = implemented.item() else { return Vec::new() };
            let ItemKind::Trait(declaration) = &self.item(id).kind else { return Vec::new() };
            let candidate = |method| Candidate {
                method,
                file: &self.item(id).file,
                scope: self.scope_inside(id, implemented).with_self(ty),
                owner: Owner::Trait(ty.clone(), implemented.clone()),
            };
            declaration.methods.iter().filter(is_wanted).map(candidate).collect()
        };

        let inherited = ty.as_object().map(|principal| self.with_supertraits(principal)).unwrap_or_default();
        let mut all: Vec<Candidate<'_>> = inherited.iter().flat_map(of_trait).collect();
        for found in self.impls_for(ty, None).into_iter().filter(|found| self.applies(found) != Answer::No) {
            let block = found.block;
            let outer = self.impl_scope(block, &found.bindings).with_self(ty);
            let scope =
                outer.clone().with(block.types.iter().map(|it| (format!("Self::{}", it.name), outer.ty(&it.ty))));
            let implemented = block.trait_path.as_ref().map(|path| outer.path(path));
            let owner = implemented.clone().map_or(Owner::Type(ty.clone()), |it| Owner::Trait(ty.clone(), it));
            let own = self.methods(block, name);
            all.extend(own.iter().map(|&method| Candidate {
                method,
                file: &block.file,
                scope: scope.clone(),
                owner: owner.clone(),
            }));
            let provided = implemented
                .iter()
                .flat_map(of_trait)
                .map(|it| Candidate { scope: it.scope.with(scope.associated_types()), ..it });
            all.extend(provided.filter(|it| own.iter().all(|own| own.signature.ident != it.method.signature.ident)));
        }
        all
    }

    /// The constructor that `#[derive(Injectable)]` writes. Fields with a `default` come last.
    pub fn derived_constructor(&self, ty: &Ty) -> Option<Function> {
        let (id, data) = ty.item().zip(self.data(ty)).filter(|(_, data)| data.service.is_some())?;
        let scope = self.scope_inside(id, ty);
        let has_default = |field: &Field| matches!(field.attribute.source, Some(FieldSource::Default(_)));
        let mut function = Function::plain(di_attrs::CONSTRUCTOR, Owner::Type(ty.clone()), ty.clone(), self.origin(id));
        function.params.extend(data.fields.iter().enumerate().map(|(position, field)| Param {
            name: field.ident.as_ref().map_or_else(|| position.to_string(), |ident| ident.unraw().to_string()),
            ty: scope.ty(&field.ty),
            origin: self.field_origin(id, field),
            attribute: Some((field.attribute.clone(), id)),
            setter: has_default(field).then(|| di_attrs::setter(field.ident.as_ref(), position)),
        }));
        function.params.sort_by_key(|param| param.setter.is_some());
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
        let scope = self.scope_inside(id, ty);
        let named = data.fields.iter().filter(|_| data.variants.is_none()).filter_map(|field| {
            let (name, origin) = (field.ident.as_ref()?.unraw().to_string(), self.field_origin(id, field));
            let param = Param { name, ..Param::unnamed(scope.ty(&field.ty), origin) };
            Some((param, self.is_visible(field.visibility, from)))
        });
        Some(named.collect())
    }

    fn field_origin(&self, owner: ItemId, field: &Field) -> Origin {
        let whole = field.ident.as_ref().and_then(|ident| ident.span().join(field.ty.span()));
        self.origin_in(owner, whole.unwrap_or_else(|| field.ty.span()))
    }

    /// The variants and associated constants of an indexed type, with their types.
    pub fn constants(&self, ty: &Ty) -> Vec<(String, Ty)> {
        let variants = self.data(ty).and_then(|data| data.variants.as_deref()).unwrap_or_default();
        let associated = self.impls_for(ty, None).into_iter().flat_map(|found| {
            let scope = self.impl_scope(found.block, &found.bindings).with_self(ty);
            found.block.constants.iter().map(move |constant| (constant.name.clone(), scope.ty(&constant.ty)))
        });
        variants.iter().map(|variant| (variant.name.clone(), ty.clone())).chain(associated).collect()
    }

    pub fn is_variant_with_fields(&self, ty: &Ty, name: &str) -> bool {
        let variants = self.data(ty).and_then(|data| data.variants.as_deref()).unwrap_or_default();
        variants.iter().any(|variant| variant.name == name && variant.has_fields)
    }

    /// Resolves the path of a function or a constant in a definition.
    pub fn member(&self, path: &syn::Path) -> Member {
        let scope = self.definition_scope();
        let resolved = scope.resolve(path, Namespace::Values);
        let mut owner = path.clone();
        let last = owner.segments.pop();
        owner.segments.pop_punct();
        let turbofish = last.as_ref().map(|last| scope.arguments(&last.arguments).0).unwrap_or_default();
        // In a crate that isn't indexed, only the spelling tells a type from a module.
        let is_of_type =
            owner.segments.last().is_some_and(|it| it.ident.unraw().to_string().starts_with(char::is_uppercase))
                || std_names::PRIMITIVES.iter().any(|primitive| owner.is_ident(primitive));
        match (resolved.name, last) {
            (Name::Item(id), _) if resolved.rest == 0 => match &self.item(id).kind {
                ItemKind::Constant(ty) => Member::Constant(Name::Item(id), self.scope_of(id).ty(ty)),
                ItemKind::Function(signature) => {
                    let function =
                        Function::read(signature, self.scope_of(id), Owner::Free(Name::Item(id)), turbofish, &|span| {
                            self.origin_in(id, span)
                        });
                    Member::Function(Box::new(function.restricted(Visibility::Public, self.unknown_cfg(id))))
                }
                _ => Member::Unseen(Name::Unseen(self.item(id).parent, self.item(id).name.clone())),
            },
            (_, Some(last)) if is_of_type || resolved.rest > 0 => {
                Member::Of(scope.path(&owner), last.ident.unraw().to_string())
            }
            (name, _) => Member::Unseen(name),
        }
    }
}
