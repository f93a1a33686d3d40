//! Answers whether a type implements a trait.

use di_source::{Origin, PushAll};

use super::impls::{MatchedImpl, Search};
use super::names::{Depth, Namespace};
use super::{Bound, Index};
use crate::answer::Answer;
use crate::ids::ItemId;
use crate::std_names;
use crate::tree::{Data, ItemKind};
use crate::ty::{Name, Ty};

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
        if let Some(answer) = self.by_standard_impl(ty, wanted, depth) {
            return answer;
        }
        let inherited = self.traits_of_object(ty);
        let inherited = inherited.iter().map(|known| self.same(known, wanted));
        let written = self.impls_for(ty, Some(wanted), Search::Near).into_iter().map(|mut found| {
            let Some(implemented) = &found.implemented else { return Answer::No };
            if !is_instance_of(implemented, wanted, &mut found.bindings) {
                return self.same(implemented, wanted).min(Answer::Unknown);
            }
            let scope = self.scope_of_impl(&found).with_self(ty);
            let differs = |argument: &Ty| {
                let Ty::Associated { name, ty: asked } = argument else { return false };
                self.associated_type(&found, name).is_some_and(|given| self.same(&scope.ty(given), asked) == Answer::No)
            };
            if wanted.arguments().iter().any(differs) { Answer::No } else { self.applies_within(&found, ty, depth) }
        });
        Answer::any(inherited.chain(written).chain([self.implements_unwritten(ty, wanted, depth)]))
    }

    /// The impls of the standard library that text has, and those that turn a `From` into an `Into`.
    fn by_standard_impl(&self, ty: &Ty, wanted: &Ty, depth: usize) -> Option<Answer> {
        let is_text = ty.is(Ty::STRING) || matches!(ty, Ty::Ref { inner, is_mutable: false, .. } if inner.is("str"));
        let (path, argument) = (wanted.foreign_path().filter(|_| is_text)?, wanted.arguments().first());
        let shown = argument.map(|it| it.foreign_path().map_or_else(|| self.show(it), str::to_owned));
        if std_names::is_trait_of_text(path, shown.as_deref()) {
            return Some(Answer::Yes);
        }
        let sources: &[&str] = match path {
            "std::convert::Into" => &["std::convert::From"],
            "std::convert::TryInto" => &["std::convert::TryFrom", "std::convert::From"],
            _ => return None,
        };
        let target = argument.filter(|target| target.declaration().is_some())?;
        let is_made = |source: &&str| {
            self.implements_within(target, &Ty::foreign(source, vec![ty.clone()]), depth) == Answer::Yes
        };
        sources.iter().any(is_made).then_some(Answer::Yes)
    }

    /// Whether a derive, a macro or a crate that isn't indexed may hold the impl.
    pub(super) fn implements_unwritten(&self, ty: &Ty, wanted: &Ty, depth: usize) -> Answer {
        // The crate of a foreign trait may have a blanket impl.
        let may_be_blanket = wanted.item().is_none() && !wanted.foreign_path().is_some_and(std_names::needs_own_impl);
        if ty.as_object().is_some() {
            return Answer::unknown_if(may_be_blanket || (ty.item().is_none() && wanted.item().is_none()));
        }
        let name = self.short_name(wanted);
        let is_derived =
            |(id, data): &(ItemId, &Data)| data.derives.iter().any(|path| self.derives(*id, path, &name, wanted));
        if ty.declaration().zip(self.data(ty)).filter(is_derived).is_none() {
            let Some(data) = self.data(ty).filter(|_| !ty.is_in_library()) else {
                if wanted.item().is_none() || !(ty.foreign_path().is_some() || ty.is_in_library()) {
                    return Answer::Unknown;
                }
                let may_be_respelt = !ty.is_std() && self.has_impl_for_third_party(ty, wanted);
                return Answer::unknown_if(may_be_respelt || self.macro_may_implement(ty, wanted));
            };
            let may_be_derived = data.has_macros && !std_names::is_known_derive(&name);
            return Answer::unknown_if(may_be_blanket || may_be_derived || self.macro_may_implement(ty, wanted));
        }
        if wanted.is_std() {
            // A standard derive asks the same trait of each type argument.
            return Answer::all(ty.arguments().iter().map(|part| self.implements_within(part, wanted, depth)));
        }
        Answer::Yes
    }

    /// Whether the derive at this path, on the item `id`, implements the trait that is called `name`.
    fn derives(&self, id: ItemId, path: &[String], name: &str, wanted: &Ty) -> bool {
        if path.last().is_none_or(|last| last != name) {
            return false;
        }
        let Some(of_trait) = wanted.item() else { return true };
        // A local trait is implemented only by a macro that comes with it, and not by one from std or a registry.
        match self.resolver(Depth::Local).path(self.item(id).parent, path, false, Namespace::Macros).name {
            Name::Foreign(found) => {
                let package = found.split("::").next().unwrap_or_default();
                let is_its_own =
                    self.graph[of_trait.krate].depends_on(package) && self.bundles.contains(&of_trait.krate);
                self.local_crates().iter().any(|&krate| self.graph[krate].has_by_path(package))
                    || (is_its_own && !std_names::is_known_derive(name))
            }
            _ => !std_names::is_known_derive(name),
        }
    }

    /// Whether an impl's bounds hold.
    pub(super) fn applies(&self, found: &MatchedImpl<'_>) -> Answer {
        self.applies_within(found, &Ty::UNIT, MAX_DEPTH)
    }

    /// `whole` is the type that the impl is for.
    fn applies_within(&self, found: &MatchedImpl<'_>, whole: &Ty, depth: usize) -> Answer {
        let mut answer = found.presence;
        for Bound { subject, required, .. } in
            self.scope_of_impl(found).all_bounds(&found.header.generics, &|_| Origin::default())
        {
            // A question about a part of the type can't go in a circle.
            let is_part = subject != *whole && whole.find(&|part| *part == subject).is_some();
            let holds = self.implements_within(&subject, &required, depth + usize::from(is_part));
            // Of `R::Item: Trait` and the like, too little is known to hold a doubt against the impl.
            if holds == Answer::No || found.bindings.iter().any(|(_, ty)| *ty == subject) {
                answer = answer.min(holds);
            }
        }
        answer
    }

    /// The traits that a trait object has by being one. Any other type has none.
    pub(super) fn traits_of_object(&self, ty: &Ty) -> Vec<Ty> {
        ty.as_object().map(|principal| self.with_supertraits(principal, Depth::Libraries)).unwrap_or_default()
    }

    /// The trait and all that it inherits.
    pub(super) fn with_supertraits(&self, principal: &Ty, depth: Depth) -> Vec<Ty> {
        let (mut all, mut next) = (vec![principal.clone()], 0);
        while let Some(current) = all.get(next).cloned() {
            next += 1;
            let Some(id) = current.declaration().filter(|id| depth != Depth::Local || !id.is_in_library()) else {
                continue;
            };
            let ItemKind::Trait(declaration) = &self.item(id).kind else { continue };
            let Some(declaration) = self.parsed(id, &declaration.heading) else { continue };
            let scope = self.scope_inside(id, &current).with_depth(depth);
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
        let Some(data) = self.data(ty).filter(|_| !ty.is_in_library()) else {
            return Answer::all(ty.parts().into_iter().map(|part| self.is_deserializable(part)));
        };
        let wanted = Ty::foreign("serde::Deserialize", Vec::new());
        let is_written = self
            .impls_for(ty, None, Search::Near)
            .iter()
            .any(|found| found.implemented.as_ref().is_some_and(|it| self.short_name(it) == "Deserialize"));
        if is_written || data.derive_names().any(|derive| derive.contains("Deserialize")) {
            return Answer::Yes;
        }
        Answer::unknown_if(data.has_macros || self.macro_may_implement(ty, &wanted))
    }

    /// Whether a library's type is seen to have `Deserialize`. [`is_deserializable`](Self::is_deserializable) trusts
    /// that any has.
    pub fn is_seen_to_deserialize(&self, ty: &Ty) -> bool {
        let is_written =
            |found: &MatchedImpl<'_>| found.implemented.as_ref().is_some_and(|it| self.short_name(it) == "Deserialize");
        self.data(ty).is_some_and(|data| data.derive_names().any(|derive| derive.contains("Deserialize")))
            || self
                .impls_for(ty, Some(&Ty::foreign("serde::Deserialize", Vec::new())), Search::Far)
                .iter()
                .any(is_written)
    }

    /// For a type of std or of a library, of which [`implements`](Self::implements) doesn't tell. It may read a whole library.
    pub fn certainly_lacks_clone(&self, ty: &Ty) -> bool {
        if !ty.is_in_library() {
            return ty.foreign_path().is_some_and(std_names::lacks_clone);
        }
        let clone = Ty::foreign("std::clone::Clone", Vec::new());
        self.trait_function(ty, &clone, "clone").is_none()
            && !self.may_have_unseen_functions(ty)
            && self.data(ty).is_some_and(|data| data.derive_names().all(|name| name != "Clone"))
    }

    /// Whether text is to become a `ty` by `FromStr`, since serde isn't seen to make one.
    pub fn is_only_parsed(&self, ty: &Ty) -> bool {
        let Some(data) = self.data(ty) else { return false };
        let has = |name: &str, path: &str, search| {
            let impls = self.impls_for(ty, Some(&Ty::foreign(path, Vec::new())), search);
            impls.iter().any(|found| found.implemented.as_ref().is_some_and(|it| self.short_name(it) == name))
        };
        if data.derive_names().any(|it| it.contains("Deserialize"))
            || has("Deserialize", "serde::Deserialize", Search::Near)
        {
            return false;
        }
        let is_derived = data.derive_names().any(|derive| matches!(derive, "FromStr" | "EnumString"));
        (is_derived || has("FromStr", "std::str::FromStr", Search::Far)) && !self.is_seen_to_deserialize(ty)
    }

    /// A method that keeps a trait from being a trait object, and why.
    pub fn object_obstacle(&self, principal: &Ty) -> Option<(Origin, &'static str)> {
        for id in self.with_supertraits(principal, Depth::Local).iter().filter_map(Ty::item) {
            let ItemKind::Trait(declaration) = &self.item(id).kind else { continue };
            // A macro may rewrite any method.
            if declaration.has_macros {
                continue;
            }
            for method in self.methods_of_trait(id, None).into_iter().filter(|method| method.gate.holds_in(&self.world))
            {
                let Some(signature) = self.parsed(id, &method.syntax) else { continue };
                if let Some(reason) = why_not_in_object(signature) {
                    return Some((method.syntax.text.origin_of(signature.ident.span()), reason));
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
