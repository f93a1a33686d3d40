//! Turns types as written into resolved [`Ty`]s.

use di_source::CollectVec;
use quote::ToTokens;
use syn::{GenericArgument, GenericParam, PathArguments, Type, TypeParamBound};

use super::{Scope, segments};
use crate::ids::ItemId;
use crate::index::impls::Search;
use crate::index::names::{Depth, Namespace, Resolved};
use crate::std_names;
use crate::tree::{ItemKind, parameter_names};
use crate::ty::{Ignored, Markers, Name, Ty};

/// Aliases that nest deeper than this are a cycle, which is rustc's to report.
const MAX_ALIAS_DEPTH: usize = 32;

impl Scope<'_> {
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
            Type::Tuple(it) => Ty::Tuple(it.elems.iter().map(|ty| self.ty(ty)).collect_vec()),
            Type::ImplTrait(it) => Ty::Impl(self.bounds(&it.bounds)),
            Type::TraitObject(it) => self.object(it),
            Type::FnPtr(it) => {
                let arguments = self.call_arguments(it.inputs.iter().map(|input| &input.ty), &it.output);
                Ty::foreign(Ty::FN_POINTER, arguments)
            }
            other => opaque(other),
        }
    }

    pub fn object(&self, object: &syn::TypeTraitObject) -> Ty {
        let bounds = self.bounds(&object.bounds);
        let says = |marker: &str| bounds.iter().any(|bound| bound.is(marker));
        let markers = Ignored(Markers { send: says("std::marker::Send"), sync: says("std::marker::Sync") });
        let is_marker = |bound: &&Ty| bound.foreign_path().is_some_and(|path| path.starts_with("std::marker::"));
        match bounds.iter().find(|bound| !is_marker(bound)) {
            Some(principal) => Ty::Dyn { principal: Box::new(principal.clone()), markers },
            None => opaque(object),
        }
    }

    pub fn bounds<'b>(&self, bounds: impl IntoIterator<Item = &'b TypeParamBound>) -> Vec<Ty> {
        let traits = bounds.into_iter().filter_map(|bound| match bound {
            TypeParamBound::Trait(bound) if bound.maybe.is_none() => Some(self.path(&bound.path)),
            _ => None,
        });
        traits.collect_vec()
    }

    /// The bounds of one type parameter, from its declaration and the `where` clause.
    pub fn bounds_of(&self, generics: &syn::Generics, parameter: &str) -> Vec<Ty> {
        let declared = generics.type_params().filter(|it| it.ident == parameter).flat_map(|it| &it.bounds);
        let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let is_parameter = |ty: &Type| matches!(ty, Type::Path(ty) if ty.path.is_ident(parameter));
        let later = predicates.filter_map(|predicate| match predicate {
            syn::WherePredicate::Type(it) if is_parameter(&it.bounded_ty) => Some(&it.bounds),
            _ => None,
        });
        self.bounds(declared.chain(later.flatten()))
    }

    pub fn path(&self, path: &syn::Path) -> Ty {
        let segments = segments(path);
        if segments[0] == "Self" {
            return self.below_self(&segments[1..]).unwrap_or_else(|| opaque(path));
        }
        if let Some(parameter) = meaning(&self.parameters, &segments[0]) {
            return self.projections(parameter, &segments[1..]).unwrap_or_else(|| opaque(path));
        }
        let (arguments, lifetimes) = self.arguments(&path.segments[segments.len() - 1].arguments);
        let local = self.resolve_segments(Depth::Local, segments, path.leading_colon.is_some(), Namespace::Types);
        let by_path = |name: Name, arguments| Ty::Named {
            name,
            arguments,
            lifetimes: Ignored(lifetimes),
            written: Ignored(None),
        };
        let followed = self.follow(&local, path, Namespace::Types);
        let resolved = followed.as_ref().filter(|it| self.tells_more(it, &local)).unwrap_or(&local);
        if resolved.rest > 0 {
            return opaque(path);
        }
        let written = match (&local.spelling, &local.name) {
            (Some(spelling), _) => Some(by_path(spelling.clone(), arguments.clone())),
            (_, Name::Foreign(_)) if resolved.name != local.name => {
                Some(by_path(local.name.clone(), arguments.clone()))
            }
            _ => None,
        };
        let ty = match &resolved.name {
            // A constant among type arguments is parsed as a type.
            Name::Unseen(..) if arguments.is_empty() => {
                self.index.evaluate_path(self, path).unwrap_or_else(|| by_path(resolved.name.clone(), arguments))
            }
            Name::Item(id) => self.instantiate(*id, arguments),
            name => by_path(name.clone(), arguments),
        };
        match written {
            Some(written) => ty.reached_by(written),
            None => ty,
        }
    }

    /// Whether following a path into a library has told what it is, or in a definition, that there is no such thing.
    fn tells_more(&self, followed: &Resolved, local: &Resolved) -> bool {
        match &followed.name {
            Name::Item(id) => followed.rest == 0 && self.index.generics(*id).is_some(),
            Name::Foreign(path) => std_names::is_std(path),
            Name::Unseen(module, _) => {
                self.is_definition && (!local.is_seen() || !self.index.may_generate_items(*module))
            }
        }
    }

    /// `Self`, followed by these names of associated types.
    fn below_self(&self, names: &[String]) -> Option<Ty> {
        if let [name] = names
            && let Some(given) = meaning(&self.associated, name)
        {
            return Some(given.clone());
        }
        self.projections(self.self_ty.as_ref()?, names)
    }

    /// `ty`, followed by these names of associated types.
    fn projections(&self, ty: &Ty, names: &[String]) -> Option<Ty> {
        names.iter().try_fold(ty.clone(), |ty, name| self.projection_anywhere(&ty, None, name))
    }

    /// `<Type as Trait>::Name`.
    fn qualified(&self, written: &syn::TypePath) -> Option<Ty> {
        let qself = written.qself.as_ref()?;
        let mut trait_path = written.path.clone();
        let name = trait_path.segments.pop().filter(|last| last.arguments.is_none())?.ident.to_string();
        trait_path.segments.pop_punct();
        let of_trait = (qself.position > 0).then(|| self.path(&trait_path));
        self.projection_anywhere(&self.ty(&qself.ty), of_trait.as_ref(), &name)
    }

    pub(in crate::index) fn projection_anywhere(&self, ty: &Ty, of_trait: Option<&Ty>, name: &str) -> Option<Ty> {
        let near = self.projection(ty, of_trait, name, Search::Near);
        near.or_else(|| self.projection(ty, of_trait, name, Search::Far).filter(|_| ty.is_in_library()))
    }

    /// The associated type `name` of `ty`, if exactly one impl gives it.
    pub(in crate::index) fn projection(
        &self,
        ty: &Ty,
        of_trait: Option<&Ty>,
        name: &str,
        search: Search,
    ) -> Option<Ty> {
        if !self.has_projections || self.alias_depth >= MAX_ALIAS_DEPTH {
            return None;
        }
        let mut giving = self.index.impls_for(ty, of_trait, search).into_iter().filter_map(|mut found| {
            let implemented = found.implemented.clone()?;
            let is_wanted = of_trait.is_none_or(|wanted| implemented.unify(wanted, &mut found.bindings));
            let given = self.index.associated_type(&found, name).filter(|_| is_wanted)?;
            Some((found, given))
        });
        let (found, given) = giving.next()?;
        if giving.next().is_some() {
            return None;
        }
        let inside = self.index.scope_of_impl(&found).with_self(ty).with_depth(self.depth);
        Some(Scope { alias_depth: self.alias_depth + 1, ..inside }.ty(given))
    }

    /// Fills in default arguments, and expands an alias.
    pub(in crate::index) fn instantiate(&self, id: ItemId, mut arguments: Vec<Ty>) -> Ty {
        let item = self.index.item(id);
        let Some(generics) = self.index.generics(id).filter(|_| self.alias_depth < MAX_ALIAS_DEPTH) else {
            return Ty::named(Name::Unseen(item.parent, item.name.clone()), arguments);
        };
        if generics.params.is_empty() && !matches!(item.kind, ItemKind::Alias(_)) {
            return Ty::named(Name::Item(id), arguments);
        }
        let inside = |arguments: &[Ty]| {
            let (alias_depth, has_projections) = (self.alias_depth + 1, self.has_projections);
            let scope = Scope { alias_depth, has_projections, depth: self.depth, ..self.index.scope(item.parent) };
            scope.with(parameter_names(generics).into_iter().zip(arguments.iter().cloned()))
        };
        let given = arguments.iter().filter(|argument| !matches!(argument, Ty::Associated { .. })).count();
        let parameters = generics.params.iter().filter(|parameter| !matches!(parameter, GenericParam::Lifetime(_)));
        for (position, parameter) in parameters.enumerate().skip(given) {
            let Some(default) = inside(&arguments).default_of(parameter) else { break };
            arguments.insert(position, default);
        }
        if let ItemKind::Alias(alias) = &item.kind
            && let Ok(alias) = alias.get()
        {
            return inside(&arguments).ty(&alias.ty);
        }
        let lifetimes = Ignored(generics.lifetimes().count());
        Ty::Named { name: Name::Item(id), arguments, lifetimes, written: Ignored(None) }
    }

    pub(in crate::index) fn default_of(&self, parameter: &GenericParam) -> Option<Ty> {
        match parameter {
            GenericParam::Type(it) => it.default.as_ref().map(|(_, ty)| self.ty(ty)),
            GenericParam::Const(it) => it.default.as_ref().map(|(_, value)| self.constant(value)),
            GenericParam::Lifetime(_) => None,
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
                let (mut types, mut lifetimes) = (Vec::new(), 0);
                for position in 0..it.args.len() {
                    match &it.args[position] {
                        GenericArgument::Type(ty) => types.push(self.ty(ty)),
                        GenericArgument::Const(value) => types.push(self.constant(value)),
                        GenericArgument::AssocType(it) => {
                            types.push(Ty::Associated { name: it.ident.to_string(), ty: Box::new(self.ty(&it.ty)) });
                        }
                        GenericArgument::Lifetime(_) => lifetimes += 1,
                        _ => {}
                    }
                }
                (types, lifetimes)
            }
        }
    }

    fn call_arguments<'b>(&self, inputs: impl Iterator<Item = &'b Type>, output: &syn::ReturnType) -> Vec<Ty> {
        let output = Ty::Associated { name: "Output".to_owned(), ty: Box::new(self.output(output)) };
        vec![Ty::Tuple(inputs.map(|ty| self.ty(ty)).collect_vec()), output]
    }

    pub fn output(&self, output: &syn::ReturnType) -> Ty {
        match output {
            syn::ReturnType::Default => Ty::UNIT,
            syn::ReturnType::Type(_, ty) => self.ty(ty),
        }
    }

    /// A function's result. Of a `Result`, only the type for success is followed into a library: the rest is never used.
    pub fn result(&self, output: &syn::ReturnType) -> Ty {
        let syn::ReturnType::Type(_, written) = output else { return Ty::UNIT };
        let Type::Path(syn::TypePath { qself: None, path, .. }) = &**written else { return self.ty(written) };
        if let Some(last) = path.segments.last().filter(|last| last.ident == "Result" && !self.module.is_in_library())
            && let PathArguments::AngleBracketed(given) = &last.arguments
            && let Some(GenericArgument::Type(success)) = given.args.first()
        {
            let local = self.clone().local();
            let mut result = local.ty(written);
            if let Ty::Named { name: Name::Foreign(_), arguments, .. } = &mut result
                && arguments.first() == Some(&local.ty(success))
            {
                arguments[0] = self.ty(success);
                return result;
            }
        }
        self.ty(written)
    }

    fn constant(&self, value: &syn::Expr) -> Ty {
        if let Some(literal) = self.index.evaluate(self, value) {
            return literal;
        }
        match value {
            syn::Expr::Lit(literal) => Ty::Literal(literal.to_token_stream().to_string()),
            syn::Expr::Path(it) if it.qself.is_none() => self.path(&it.path),
            other => opaque(other),
        }
    }
}

fn meaning<'a>(bound: &'a [(String, Ty)], wanted: &str) -> Option<&'a Ty> {
    bound.iter().rfind(|(name, _)| name == wanted).map(|(_, ty)| ty)
}

fn opaque(tokens: &impl ToTokens) -> Ty {
    Ty::Opaque(tokens.to_token_stream().to_string().replace(" :: ", "::"))
}
