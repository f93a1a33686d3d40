//! Answers whether a type implements a trait.

use di_source::{Origin, PushAll};

use super::Index;
use super::impls::MatchedImpl;
use crate::answer::Answer;
use crate::std_names;
use crate::tree::{Associated, ItemKind};
use crate::ty::Ty;

/// Bounds that nest deeper than this go in a circle.
pub const MAX_DEPTH: usize = 8;

/// A trait that inherits from itself with growing arguments would have no end of supertraits.
const MAX_SUPERTRAITS: usize = 256;

/// Whether the trait of an impl is the wanted one, in the arguments that `wanted` gives.
fn is_instance_of(implemented: &Ty, wanted: &Ty, bindings: &mut Vec<(String, Ty)>) -> bool {
    let mut arguments = implemented.arguments().iter().zip(wanted.arguments());
    implemented.has_shape_of(wanted) && arguments.all(|(ours, theirs)| ours.unify(theirs, bindings))
}

impl Index {
    pub fn implements(&self, ty: &Ty, wanted: &Ty) -> Answer {
        self.implements_within(ty, wanted, MAX_DEPTH)
    }

    fn implements_within(&self, ty: &Ty, wanted: &Ty, depth: usize) -> Answer {
        let marker = wanted.foreign_path().and_then(|path| path.strip_prefix("std::marker::"));
        if matches!(marker, Some("Send" | "Sync" | "Sized" | "Unpin")) || wanted.is("std::any::Any") {
            return Answer::Yes;
        }
        let Some(depth) = depth.checked_sub(1) else { return Answer::No };
        let inherited = self.traits_of_object(ty);
        let inherited = inherited.iter().map(|known| self.same(known, wanted));
        let written = self.impls_for(ty, Some(wanted)).into_iter().map(|mut found| {
            let Some(implemented) = found.implemented else { return Answer::No };
            if !is_instance_of(implemented, wanted, &mut found.bindings) {
                return self.same(implemented, wanted).min(Answer::Unknown);
            }
            let scope = self.impl_scope(found.block, &found.bindings).with_self(ty);
            let differs = |given: &Associated| {
                wanted.associated(&given.name).is_some_and(|asked| self.same(&scope.ty(&given.ty), asked) == Answer::No)
            };
            if found.block.types.iter().any(differs) { Answer::No } else { self.applies_within(&found, depth) }
        });
        Answer::any(inherited.chain(written).chain([self.implements_unwritten(ty, wanted, depth)]))
    }

    /// Whether a derive, a macro or a crate that isn't indexed may hold the impl.
    pub(super) fn implements_unwritten(&self, ty: &Ty, wanted: &Ty, depth: usize) -> Answer {
        // The crate of a foreign trait may have a blanket impl.
        let may_be_blanket = wanted.item().is_none() && !wanted.foreign_path().is_some_and(std_names::needs_own_impl);
        if ty.as_object().is_some() {
            return Answer::unknown_if(may_be_blanket || (ty.item().is_none() && wanted.item().is_none()));
        }
        let Some(data) = self.data(ty) else {
            if wanted.item().is_none() || ty.foreign_path().is_none() {
                return Answer::Unknown;
            }
            let may_be_respelt = self.has_impl_for_third_party(wanted) && !ty.is_std();
            return Answer::unknown_if(may_be_respelt || self.macro_may_implement(ty, wanted));
        };
        let name = self.short_name(wanted);
        if !data.derives.contains(&name) {
            let may_be_derived = data.has_macros && !std_names::is_known_derive(&name);
            return Answer::unknown_if(may_be_blanket || may_be_derived || self.macro_may_implement(ty, wanted));
        }
        if wanted.is_std() {
            // A standard derive asks the same trait of each type argument.
            return Answer::all(ty.arguments().iter().map(|part| self.implements_within(part, wanted, depth)));
        }
        Answer::Yes
    }

    /// Whether an impl's bounds hold.
    pub(super) fn applies(&self, found: &MatchedImpl<'_>) -> Answer {
        self.applies_within(found, MAX_DEPTH)
    }

    fn applies_within(&self, found: &MatchedImpl<'_>, depth: usize) -> Answer {
        let scope = self.impl_scope(found.block, &found.bindings);
        let bounds = found.bindings.iter().flat_map(|(name, ty)| {
            scope
                .bounds_of(&found.block.generics, name)
                .into_iter()
                .map(move |bound| self.implements_within(ty, &bound, depth))
        });
        Answer::all(bounds.chain(found.block.unknown_cfg.as_ref().map(|_| Answer::Unknown)))
    }

    /// The traits that a trait object has by being one. Any other type has none.
    pub(super) fn traits_of_object(&self, ty: &Ty) -> Vec<Ty> {
        ty.as_object().map(|principal| self.with_supertraits(principal)).unwrap_or_default()
    }

    /// The trait and all that it inherits.
    pub(super) fn with_supertraits(&self, principal: &Ty) -> Vec<Ty> {
        let (mut all, mut next) = (vec![principal.clone()], 0);
        while let Some(current) = all.get(next).cloned() {
            next += 1;
            let Some(id) = current.item() else { continue };
            let ItemKind::Trait(declaration) = &self.item(id).kind else { continue };
            let scope = self.scope_inside(id, &current);
            let mut parents = scope.bounds(&declaration.supertraits);
            parents.push_all(scope.bounds_of(&declaration.generics, "Self"));
            for parent in parents {
                if !all.contains(&parent) && all.len() < MAX_SUPERTRAITS {
                    all.push(parent);
                }
            }
        }
        all
    }

    /// Whether serde can make a `ty`.
    pub fn is_deserializable(&self, ty: &Ty) -> Answer {
        if ty.as_object().is_some() || matches!(ty, Ty::Ref { .. } | Ty::Impl(_)) {
            return Answer::No;
        }
        let Some(data) = self.data(ty) else {
            return Answer::all(ty.parts().into_iter().map(|part| self.is_deserializable(part)));
        };
        let wanted = Ty::foreign("serde::Deserialize", Vec::new());
        let is_written = self
            .impls_for(ty, None)
            .iter()
            .any(|found| found.implemented.is_some_and(|it| self.short_name(it) == "Deserialize"));
        if is_written || data.derives.iter().any(|derive| derive.contains("Deserialize")) {
            return Answer::Yes;
        }
        Answer::unknown_if(data.has_macros || self.macro_may_implement(ty, &wanted))
    }

    /// A method that keeps a trait from being a trait object, and why.
    pub fn object_obstacle(&self, principal: &Ty) -> Option<(Origin, &'static str)> {
        for id in self.with_supertraits(principal).iter().filter_map(Ty::item) {
            let ItemKind::Trait(declaration) = &self.item(id).kind else { continue };
            // A macro may rewrite any method.
            if declaration.has_macros {
                continue;
            }
            for method in &declaration.methods {
                if let Some(reason) = why_not_in_object(&method.signature) {
                    return Some((self.origin_in(id, method.signature.ident.span()), reason));
                }
            }
        }
        None
    }
}

fn why_not_in_object(method: &syn::Signature) -> Option<&'static str> {
    // A `where` clause may say `Self: Sized`.
    if method.generics.where_clause.is_some() {
        return None;
    }
    let returns_impl =
        matches!(&method.output, syn::ReturnType::Type(_, ty) if matches!(**ty, syn::Type::ImplTrait(_)));
    if method.asyncness.is_some() || returns_impl {
        Some("is `async` or returns `impl Trait`")
    } else if method.generics.type_params().next().is_some() {
        Some("has type parameters")
    } else if method.receiver().is_none() {
        Some("doesn't take `self`")
    } else {
        None
    }
}
