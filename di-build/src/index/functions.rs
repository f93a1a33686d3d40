//! Signatures: of functions, of methods, and of the constructor that the derive writes.

use di_attrs::{FieldAttribute, FieldSource};
use di_config::Origin;
use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::lower::{Scope, parameter_names};
use super::names::Namespace;
use super::tree::{Field, ItemKind, Method, SourceFile, Visibility};
use super::{Answer, Index, ItemId, Name, Ty, std_names};

#[derive(Clone)]
pub struct Function {
    pub name: String,
    pub origin: Origin,
    pub owner: Owner,
    /// Type arguments that the definition gave: `make::<u8>`.
    pub turbofish: Vec<Ty>,
    pub receiver: Option<Receiver>,
    pub params: Vec<Param>,
    /// What it gives in the end: after awaiting, and on success.
    pub output: Ty,
    pub is_async: bool,
    pub can_fail: bool,
    /// What it fails with, where the signature says.
    pub error: Option<Ty>,
    pub obstacle: Option<Obstacle>,
    /// Nothing describes it, so it is taken to be `fn() -> Self`.
    pub is_assumed: bool,
    pub visibility: Visibility,
}

/// How a function is reached.
#[derive(Clone)]
pub enum Owner {
    Free(Name),
    Type(Ty),
    /// A type, and the trait that has the function.
    Trait(Ty, Ty),
    /// No function at all: the value of a unit struct.
    Unit(Ty),
    /// A method that only a `signature` describes. It is called with a dot, so that `Deref` applies.
    Receiver,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    Value,
    Ref,
    Mut,
    Arc,
    ArcRef,
    Box,
    Other,
}

/// Why generated code can't call a function.
#[derive(Clone)]
pub enum Obstacle {
    Unsafe,
    UnknownCfg(Origin),
}

#[derive(Clone)]
pub struct Param {
    /// Its position, if it is a pattern or a tuple struct's field.
    pub name: String,
    pub ty: Ty,
    pub origin: Origin,
    /// A field's attribute, and the struct that has the field.
    pub attribute: Option<(FieldAttribute, ItemId)>,
    /// For a field with a `default`, the method that overrides it.
    pub setter: Option<Ident>,
}

impl Param {
    pub fn unnamed(ty: Ty, origin: Origin) -> Self {
        Self { name: String::new(), ty, origin, attribute: None, setter: None }
    }
}

/// What a path in a definition names, among functions and constants.
pub enum Member {
    Function(Box<Function>),
    Constant(Name, Ty),
    /// An associated item or a variant.
    Of(Ty, String),
    /// Something in a crate that isn't indexed, or that the index didn't find.
    Unseen(Name),
}

impl Function {
    /// A function without parameters that returns `output`.
    pub fn plain(name: &str, owner: Owner, output: Ty, origin: Origin) -> Self {
        Self {
            name: name.to_owned(),
            origin,
            owner,
            turbofish: Vec::new(),
            receiver: None,
            params: Vec::new(),
            output,
            is_async: false,
            can_fail: false,
            error: None,
            obstacle: None,
            is_assumed: false,
            visibility: Visibility::Public,
        }
    }

    /// Reads a signature. `place` finds the origin of a span within it.
    pub fn read(
        signature: &syn::Signature,
        scope: Scope<'_>,
        owner: Owner,
        turbofish: Vec<Ty>,
        place: &dyn Fn(Span) -> Origin,
    ) -> Self {
        let names = parameter_names(&signature.generics);
        let open = scope.with(names.iter().map(|name| (name.clone(), Ty::Parameter(name.clone()))));
        let bounded = |open: Scope<'_>| -> Vec<(String, Ty)> {
            names.iter().map(|name| (name.clone(), Ty::Impl(open.bounds_of(&signature.generics, name)))).collect()
        };
        // Twice, because one parameter's bounds may name another: `I: IntoIterator<Item = S>, S: Into<String>`.
        let once = open.clone().with(bounded(open));
        let scope = once.clone().with(bounded(once)).with(names.iter().cloned().zip(turbofish.iter().cloned()));

        let mut function =
            Self::plain(&signature.ident.unraw().to_string(), owner, Ty::UNIT, place(signature.ident.span()));
        for input in &signature.inputs {
            match input {
                syn::FnArg::Receiver(receiver) => function.receiver = Some(Receiver::read(receiver, &scope)),
                syn::FnArg::Typed(typed) => function.params.push(Param {
                    name: match &*typed.pat {
                        syn::Pat::Ident(pattern) => pattern.ident.unraw().to_string(),
                        _ => function.params.len().to_string(),
                    },
                    ty: scope.ty(&typed.ty),
                    origin: place(typed.pat.span().join(typed.ty.span()).unwrap_or_else(|| typed.span())),
                    attribute: None,
                    setter: None,
                }),
            }
        }
        let returned = scope.output(&signature.output);
        let awaited = returned.awaited().filter(|_| signature.asyncness.is_none());
        let success = awaited.unwrap_or(&returned).success();
        Self {
            turbofish,
            is_async: signature.asyncness.is_some() || awaited.is_some(),
            can_fail: success.is_some(),
            error: success.as_ref().and(awaited.unwrap_or(&returned).arguments().get(1).cloned()),
            output: success.unwrap_or_else(|| awaited.unwrap_or(&returned).clone()),
            obstacle: matches!(signature.safety, syn::Safety::Unsafe(_)).then_some(Obstacle::Unsafe),
            ..function
        }
    }

    fn restricted(self, visibility: Visibility, unknown_cfg: Option<&Origin>) -> Self {
        Self { visibility, obstacle: self.obstacle.or(unknown_cfg.cloned().map(Obstacle::UnknownCfg)), ..self }
    }
}

impl Receiver {
    fn read(receiver: &syn::Receiver, scope: &Scope<'_>) -> Self {
        match &receiver.kind {
            syn::ReceiverKind::Value => Self::Value,
            syn::ReceiverKind::Reference(_, _, None) => Self::Ref,
            syn::ReceiverKind::Reference(..) => Self::Mut,
            syn::ReceiverKind::Typed(_, ty) => match scope.clone().with_self(&Ty::UNIT).ty(ty) {
                Ty::Ref(inner, false, _) if inner.is(Ty::ARC) => Self::ArcRef,
                Ty::Ref(_, false, _) => Self::Ref,
                Ty::Ref(..) => Self::Mut,
                Ty::Tuple(_) => Self::Value,
                ty if ty.is(Ty::ARC) => Self::Arc,
                ty if ty.is(Ty::BOX) => Self::Box,
                _ => Self::Other,
            },
            _ => Self::Other,
        }
    }
}

/// A method that a type has, before its signature is read.
struct Candidate<'a> {
    method: &'a Method,
    file: &'a SourceFile,
    scope: Scope<'a>,
    owner: Owner,
}

impl Index {
    pub fn can_call(&self, function: &Function, from: ItemId) -> bool {
        self.is_visible(function.visibility, from)
    }

    /// The functions of `ty` with this name: its own, or else one for each trait that has it.
    pub fn functions(&self, ty: &Ty, name: &str, turbofish: &[Ty]) -> Vec<Function> {
        let mut named = self.candidates(ty, Some(name));
        if named.iter().any(|candidate| matches!(candidate.owner, Owner::Type(_))) {
            named.retain(|candidate| matches!(candidate.owner, Owner::Type(_)));
            named.truncate(1);
        }
        let read = named.into_iter().map(|Candidate { method, file, scope, owner }| {
            Function::read(&method.signature, scope, owner, turbofish.to_vec(), &|span| file.origin(span))
                .restricted(method.visibility, method.unknown_cfg.as_ref())
        });
        read.collect()
    }

    /// The names of the methods of `ty`, or of its functions without `self`.
    pub fn function_names(&self, ty: &Ty, with_self: bool) -> Vec<String> {
        let signatures = self.candidates(ty, None).into_iter().map(|candidate| &candidate.method.signature);
        signatures.filter(|it| it.receiver().is_some() == with_self).map(|it| it.ident.unraw().to_string()).collect()
    }

    fn candidates(&self, ty: &Ty, name: Option<&str>) -> Vec<Candidate<'_>> {
        let is_wanted = |method: &&Method| name.is_none_or(|name| method.signature.ident.unraw() == name);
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
                outer.clone().with(block.types.iter().map(|(name, ty)| (format!("Self::{name}"), outer.ty(ty))));
            let implemented = block.trait_path.as_ref().map(|path| outer.path(path));
            let owner = implemented.clone().map_or(Owner::Type(ty.clone()), |it| Owner::Trait(ty.clone(), it));
            let own = block.methods.iter().filter(is_wanted);
            all.extend(own.map(|method| Candidate {
                method,
                file: &block.file,
                scope: scope.clone(),
                owner: owner.clone(),
            }));
            let provided = implemented
                .iter()
                .flat_map(of_trait)
                .map(|it| Candidate { scope: it.scope.with(scope.associated_types()), ..it });
            all.extend(
                provided.filter(|it| block.methods.iter().all(|own| own.signature.ident != it.method.signature.ident)),
            );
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
        let variants = self.data(ty).and_then(|data| data.variants.clone()).unwrap_or_default();
        let associated = self.impls_for(ty, None).into_iter().flat_map(|found| {
            let scope = self.impl_scope(found.block, &found.bindings).with_self(ty);
            found.block.constants.iter().map(move |(name, ty)| (name.clone(), scope.ty(ty)))
        });
        variants.into_iter().map(|name| (name, ty.clone())).chain(associated).collect()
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
