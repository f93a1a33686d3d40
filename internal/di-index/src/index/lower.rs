//! Turns types as written into resolved [`Ty`]s.

use di_source::Origin;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{GenericArgument, GenericParam, PathArguments, Type, TypeParamBound};

use super::Index;
use super::names::{Namespace, Resolved};
use crate::ids::ItemId;
use crate::parse::snippet;
use crate::std_names;
use crate::tree::ItemKind;
use crate::ty::{Ignored, Markers, Name, Ty};

/// Aliases that nest deeper than this are a cycle, which is rustc's to report.
const MAX_ALIAS_DEPTH: usize = 32;

/// What names mean at some place in the source.
#[derive(Clone)]
pub struct Scope<'a> {
    index: &'a Index,
    module: ItemId,
    /// `Self`, type parameters, and `Self::Name` for associated types. Later ones shadow earlier ones.
    bound: Vec<(String, Ty)>,
    /// Whether the text comes from a definition, which has no imports of its own.
    is_definition: bool,
    alias_depth: usize,
    /// Whether `T::Name` is looked up. Not while impl headers are read, since the lookup needs them.
    has_projections: bool,
}

impl Index {
    pub(super) fn scope(&self, module: ItemId) -> Scope<'_> {
        Scope { index: self, module, bound: Vec::new(), is_definition: false, alias_depth: 0, has_projections: true }
    }

    /// The scope of text in a definition: the crate's root, its own name, and the common standard types.
    pub fn definition_scope(&self) -> Scope<'_> {
        Scope { is_definition: true, ..self.scope(self.root()) }
    }

    /// The type that this text names in a definition.
    pub fn written_type(&self, text: &str) -> syn::Result<Ty> {
        self.memo.written.get_or(text.to_owned(), || Ok(self.definition_scope().ty(&snippet(text)?)))
    }

    /// The scope of an item's attributes and fields.
    pub fn scope_of(&self, item: ItemId) -> Scope<'_> {
        self.scope(self.item(item).parent)
    }

    /// The scope inside the declaration of `ty`, with its parameters bound to the arguments of `ty`.
    pub(super) fn scope_inside(&self, item: ItemId, ty: &Ty) -> Scope<'_> {
        let arguments = self.generic_parameters(item).into_iter().zip(ty.arguments().iter().cloned());
        self.scope_of(item).with(arguments).with_self(ty)
    }

    /// Whether a macro may declare a name that the index didn't find in this module.
    pub fn may_hide_items(&self, module: ItemId) -> bool {
        self.module(module).is_some_and(|module| module.has_macros)
    }

    /// Whether an unseen name can only have come into this module by a private glob, which `site` can't look through.
    pub(super) fn has_it_by_glob(&self, module: ItemId, site: ItemId) -> bool {
        self.module(module).is_some_and(|it| {
            !it.has_macros && !it.globs.is_empty() && it.globs.iter().all(|it| !self.is_visible(it.visibility, site))
        })
    }

    /// The `cfg` that turns off the first segment of an unseen path.
    pub fn disabling_cfg(&self, module: ItemId, path: &str) -> Option<&Origin> {
        self.module(module)?.absent.get(path.split("::").next()?)
    }
}

impl Scope<'_> {
    pub fn with(mut self, names: impl IntoIterator<Item = (String, Ty)>) -> Self {
        self.bound.extend(names);
        self
    }

    pub fn with_self(self, ty: &Ty) -> Self {
        self.with([("Self".to_owned(), ty.clone())])
    }

    pub(super) fn without_projections(self) -> Self {
        Self { has_projections: false, ..self }
    }

    pub fn associated_types(&self) -> impl Iterator<Item = (String, Ty)> {
        self.bound.iter().filter(|(name, _)| name.starts_with("Self::")).cloned()
    }

    pub fn ty(&self, ty: &Type) -> Ty {
        let boxed = |ty: &Type| Box::new(self.ty(ty));
        match ty {
            Type::Path(it) if it.qself.is_none() => self.path(&it.path),
            Type::Path(it) => self.qualified(it).unwrap_or_else(|| opaque(it)),
            Type::Group(it) => self.ty(&it.elem),
            Type::Paren(it) => self.ty(&it.elem),
            Type::Reference(it) => {
                let is_static = it.lifetime.as_ref().is_some_and(|lifetime| lifetime.ident == "static");
                Ty::Ref { inner: boxed(&it.elem), is_mutable: it.mutability.is_some(), is_static: Ignored(is_static) }
            }
            Type::Slice(it) => Ty::Slice(boxed(&it.elem)),
            Type::Array(it) => Ty::Array { item: boxed(&it.elem), length: Box::new(self.constant(&it.len)) },
            Type::Tuple(it) => Ty::Tuple(it.elems.iter().map(|ty| self.ty(ty)).collect()),
            Type::ImplTrait(it) => Ty::Impl(self.bounds(&it.bounds)),
            Type::TraitObject(it) => self.object(it),
            Type::FnPtr(it) => {
                let arguments = self.call_arguments(it.inputs.iter().map(|input| &input.ty), &it.output);
                Ty::foreign("fn", arguments)
            }
            other => opaque(other),
        }
    }

    pub fn object(&self, object: &syn::TypeTraitObject) -> Ty {
        let bounds = self.bounds(&object.bounds);
        let says = |marker: &str| bounds.iter().any(|bound| bound.is(marker));
        let markers = Ignored(Markers { send: says("std::marker::Send"), sync: says("std::marker::Sync") });
        let is_marker = |bound: &&Ty| bound.foreign_path().is_some_and(|path| path.starts_with("std::marker::"));
        let principal = bounds.iter().find(|bound| !is_marker(bound));
        principal
            .map_or_else(|| opaque(object), |principal| Ty::Dyn { principal: Box::new(principal.clone()), markers })
    }

    pub fn bounds<'b>(&self, bounds: impl IntoIterator<Item = &'b TypeParamBound>) -> Vec<Ty> {
        let traits = bounds.into_iter().filter_map(|bound| match bound {
            TypeParamBound::Trait(bound) if bound.maybe.is_none() => Some(self.path(&bound.path)),
            _ => None,
        });
        traits.collect()
    }

    /// The bounds of one type parameter, from its declaration and the `where` clause.
    pub fn bounds_of(&self, generics: &syn::Generics, parameter: &str) -> Vec<Ty> {
        let declared = generics.type_params().filter(|it| it.ident == parameter).flat_map(|it| &it.bounds);
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let later = predicates.filter_map(|predicate| match predicate {
            syn::WherePredicate::Type(it) if matches!(&it.bounded_ty, Type::Path(ty) if ty.path.is_ident(parameter)) => Some(&it.bounds),
            _ => None,
        });
        self.bounds(declared.chain(later.flatten()))
    }

    pub fn path(&self, path: &syn::Path) -> Ty {
        let (segments, written) = (segments(path), path.segments.last().map(|segment| &segment.arguments));
        let bound = |name: &str| self.bound.iter().rfind(|(bound, _)| bound == name).map(|(_, ty)| ty.clone());
        if segments[0] == "Self" || bound(&segments[0]).is_some() {
            let projected = || {
                segments[1..].iter().try_fold(bound(&segments[0])?, |owner, name| self.projection(&owner, None, name))
            };
            return bound(&segments.join("::")).or_else(projected).unwrap_or_else(|| opaque(path));
        }
        let resolved = self.resolve(path, Namespace::Types);
        let (arguments, lifetimes) = written.map(|written| self.arguments(written)).unwrap_or_default();
        match resolved.name {
            _ if resolved.rest > 0 => opaque(path),
            Name::Item(id) => self.instantiate(id, arguments),
            name => Ty::Named { name, arguments, lifetimes: Ignored(lifetimes) },
        }
    }

    /// `<Type as Trait>::Name`.
    fn qualified(&self, written: &syn::TypePath) -> Option<Ty> {
        let (owner, mut of_trait) = (written.qself.as_ref()?, written.path.clone());
        let name = of_trait.segments.pop().filter(|last| last.arguments.is_none())?.ident.to_string();
        of_trait.segments.pop_punct();
        let of_trait = (owner.position > 0).then(|| self.path(&of_trait));
        self.projection(&self.ty(&owner.ty), of_trait.as_ref(), &name)
    }

    /// The associated type `name` of `owner`, if exactly one impl gives it.
    fn projection(&self, owner: &Ty, of_trait: Option<&Ty>, name: &str) -> Option<Ty> {
        if !self.has_projections || self.alias_depth >= MAX_ALIAS_DEPTH {
            return None;
        }
        let impls = self.index.impls_for(owner, of_trait).into_iter();
        let mut giving = impls.filter_map(|mut found| {
            let ty = &found.block.types.iter().find(|given| given.name == name)?.ty;
            let implemented = found.implemented?;
            of_trait.is_none_or(|wanted| implemented.unify(wanted, &mut found.bindings)).then_some((found, ty))
        });
        let (found, ty) = giving.next().filter(|_| giving.next().is_none())?;
        let inside = self.index.impl_scope(found.block, &found.bindings).with_self(owner);
        Some(Scope { alias_depth: self.alias_depth + 1, ..inside }.ty(ty))
    }

    pub(super) fn resolve(&self, path: &syn::Path, namespace: Namespace) -> Resolved {
        let (index, mut segments) = (self.index, segments(path));
        let from = |module, segments: &[String]| {
            index.resolver().path(module, segments, path.leading_colon.is_some(), namespace)
        };
        let resolved = from(self.module, &segments);
        let is_seen = !matches!(resolved.name, Name::Unseen(..));
        let may_be_hidden = self.is_definition && segments.len() > 1 && (!is_seen || path.leading_colon.is_some());
        match may_be_hidden.then(|| index.crate_behind_bundle(&segments[0])).flatten() {
            Some(Name::Item(root)) => return from(root, &[&["crate".to_owned()], &segments[1..]].concat()),
            Some(Name::Foreign(package)) => {
                return Resolved { name: Name::Foreign(format!("{package}::{}", segments[1..].join("::"))), rest: 0 };
            }
            _ if !self.is_definition || is_seen => return resolved,
            _ => {}
        }
        if let Some(common) = std_names::common(&segments[0]) {
            segments[0] = common;
            return Resolved { name: Name::Foreign(segments.join("::")), rest: 0 };
        }
        if segments[0] == index.application_name() {
            "crate".clone_into(&mut segments[0]);
        }
        let library = index.graph.library.filter(|&library| library != index.graph.application);
        let roots = [index.graph.application].into_iter().chain(library).map(ItemId::root);
        roots
            .map(|root| from(root, &segments))
            .find(|other| !matches!(other.name, Name::Unseen(..)))
            .unwrap_or(resolved)
    }

    /// Fills in default arguments, and expands an alias.
    fn instantiate(&self, id: ItemId, mut arguments: Vec<Ty>) -> Ty {
        let item = self.index.item(id);
        let Some(generics) = item.kind.generics().filter(|_| self.alias_depth < MAX_ALIAS_DEPTH) else {
            return Ty::named(Name::Unseen(item.parent, item.name.clone()), arguments);
        };
        let inside = |arguments: &[Ty]| {
            let (alias_depth, has_projections) = (self.alias_depth + 1, self.has_projections);
            let scope = Scope { alias_depth, has_projections, ..self.index.scope(item.parent) };
            scope.with(parameter_names(generics).into_iter().zip(arguments.iter().cloned()))
        };
        let given = arguments.iter().filter(|argument| !matches!(argument, Ty::Associated { .. })).count();
        let parameters = generics.params.iter().filter(|parameter| !matches!(parameter, GenericParam::Lifetime(_)));
        for (position, parameter) in parameters.enumerate().skip(given) {
            let default = match parameter {
                GenericParam::Type(it) => it.default.as_ref().map(|(_, ty)| inside(&arguments).ty(ty)),
                GenericParam::Const(it) => it.default.as_ref().map(|(_, value)| inside(&arguments).constant(value)),
                GenericParam::Lifetime(_) => None,
            };
            let Some(default) = default else { break };
            arguments.insert(position, default);
        }
        match &item.kind {
            ItemKind::Alias(alias) => inside(&arguments).ty(&alias.ty),
            _ => Ty::Named { name: Name::Item(id), arguments, lifetimes: Ignored(generics.lifetimes().count()) },
        }
    }

    /// The type arguments, and the number of lifetimes.
    pub fn arguments(&self, written: &PathArguments) -> (Vec<Ty>, usize) {
        match written {
            PathArguments::None => (Vec::new(), 0),
            PathArguments::Parenthesized(it) => {
                (self.call_arguments(it.inputs.iter().map(|input| &input.ty), &it.output), 0)
            }
            PathArguments::AngleBracketed(it) => {
                let types = it.args.iter().filter_map(|argument| match argument {
                    GenericArgument::Type(ty) => Some(self.ty(ty)),
                    GenericArgument::Const(value) => Some(self.constant(value)),
                    GenericArgument::AssocType(it) => {
                        Some(Ty::Associated { name: it.ident.to_string(), ty: Box::new(self.ty(&it.ty)) })
                    }
                    _ => None,
                });
                (types.collect(), it.args.iter().filter(|it| matches!(it, GenericArgument::Lifetime(_))).count())
            }
        }
    }

    fn call_arguments<'b>(&self, inputs: impl Iterator<Item = &'b Type>, output: &syn::ReturnType) -> Vec<Ty> {
        let output = Ty::Associated { name: "Output".to_owned(), ty: Box::new(self.output(output)) };
        vec![Ty::Tuple(inputs.map(|ty| self.ty(ty)).collect()), output]
    }

    pub fn output(&self, output: &syn::ReturnType) -> Ty {
        match output {
            syn::ReturnType::Default => Ty::UNIT,
            syn::ReturnType::Type(_, ty) => self.ty(ty),
        }
    }

    fn constant(&self, value: &syn::Expr) -> Ty {
        match value {
            syn::Expr::Lit(literal) => Ty::Literal(literal.to_token_stream().to_string()),
            syn::Expr::Path(it) if it.qself.is_none() => self.path(&it.path),
            other => opaque(other),
        }
    }
}

pub fn parameter_names(generics: &syn::Generics) -> Vec<String> {
    let names = generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(it) => Some(it.ident.to_string()),
        GenericParam::Const(it) => Some(it.ident.to_string()),
        GenericParam::Lifetime(_) => None,
    });
    names.collect()
}

fn segments(path: &syn::Path) -> Vec<String> {
    path.segments.iter().map(|segment| segment.ident.unraw().to_string()).collect()
}

fn opaque(tokens: &impl ToTokens) -> Ty {
    Ty::Opaque(tokens.to_token_stream().to_string().replace(" :: ", "::"))
}
