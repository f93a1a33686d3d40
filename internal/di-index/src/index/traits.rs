//! Answers whether a type implements a trait, or is another type.

use std::collections::HashMap;
use std::rc::Rc;

use di_source::Origin;
use syn::spanned::Spanned;

use super::Index;
use super::lower::{Scope, parameter_names};
use crate::answer::Answer;
use crate::ids::CrateId;
use crate::std_names;
use crate::tree::{Associated, Data, Impl, ItemKind};
use crate::ty::{Name, Ty};

/// Bounds that nest deeper than this go in a circle.
const MAX_DEPTH: usize = 8;

/// A crate's impl headers, resolved, by the name of their type. Blanket impls are under `None`.
pub struct Impls(HashMap<Option<Name>, Vec<Header>>);

struct Header {
    position: usize,
    self_ty: Ty,
    implemented: Option<Ty>,
}

/// An impl that applies to some type.
pub struct Match<'a> {
    pub block: &'a Impl,
    pub implemented: Option<&'a Ty>,
    pub bindings: Vec<(String, Ty)>,
}

/// One way in which a type implements a trait.
pub struct Implementation {
    /// The trait with its arguments, such as `Listener<Started>`.
    pub of_trait: Ty,
    pub origin: Origin,
}

fn head(ty: &Ty) -> Option<Name> {
    if let Ty::Named { name, .. } = ty.as_object().unwrap_or(ty) { Some(name.clone()) } else { None }
}

/// Whether the trait of an impl is the wanted one, in the arguments that this gives.
fn is_instance_of(implemented: &Ty, wanted: &Ty, bindings: &mut Vec<(String, Ty)>) -> bool {
    let mut arguments = implemented.arguments().iter().zip(wanted.arguments());
    implemented.has_shape_of(wanted) && arguments.all(|(ours, theirs)| ours.unify(theirs, bindings))
}

impl Index {
    fn impls(&self, krate: CrateId) -> &Impls {
        self.memo.impls[krate.0].get_or_init(|| {
            let mut headers: HashMap<_, Vec<_>> = HashMap::new();
            for (position, block) in self.tree(krate).impls.iter().enumerate() {
                let scope = self.impl_scope(block, &[]).without_projections();
                let self_ty = scope.ty(&block.self_ty);
                let implemented = block.trait_path.as_ref().map(|path| scope.with_self(&self_ty).path(path));
                headers.entry(head(&self_ty)).or_default().push(Header { position, self_ty, implemented });
            }
            Rc::new(Impls(headers))
        })
    }

    pub(super) fn impl_scope(&self, block: &Impl, bindings: &[(String, Ty)]) -> Scope<'_> {
        let open = parameter_names(&block.generics).into_iter().map(|name| (name.clone(), Ty::Parameter(name)));
        self.scope(block.module).with(open).with(bindings.iter().cloned())
    }

    /// The impls for `ty` in its own crate, the application and the crate of `related`.
    pub(super) fn impls_for(&self, ty: &Ty, related: Option<&Ty>) -> Vec<Match<'_>> {
        let owners = [Some(ty), related].into_iter().flatten().filter_map(|ty| match head(ty)? {
            Name::Item(item) | Name::Unseen(item, _) => Some(item.krate),
            Name::Foreign(_) => None,
        });
        let mut crates: Vec<CrateId> = owners.chain([self.graph.application]).collect();
        crates.sort_unstable();
        crates.dedup();

        let mut matches = Vec::new();
        for krate in crates {
            let keys = head(ty).map(Some).into_iter().chain([None]);
            for header in keys.filter_map(|key| self.impls(krate).0.get(&key)).flatten() {
                let mut bindings = Vec::new();
                if header.self_ty.unify(ty, &mut bindings) {
                    let block = &self.tree(krate).impls[header.position];
                    matches.push(Match { block, implemented: header.implemented.as_ref(), bindings });
                }
            }
        }
        matches
    }

    pub fn implements(&self, ty: &Ty, wanted: &Ty) -> Answer {
        self.implements_within(ty, wanted, MAX_DEPTH)
    }

    fn implements_within(&self, ty: &Ty, wanted: &Ty, depth: usize) -> Answer {
        let marker = wanted.foreign_path().and_then(|path| path.strip_prefix("std::marker::"));
        if matches!(marker, Some("Send" | "Sync" | "Sized" | "Unpin")) || wanted.is("std::any::Any") {
            return Answer::Yes;
        }
        let Some(depth) = depth.checked_sub(1) else { return Answer::No };
        let inherited = ty.as_object().map(|principal| self.with_supertraits(principal)).unwrap_or_default();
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

    /// Each impl of a trait for `ty`, with any arguments that `wanted` leaves out. `None` if there may be others, or if
    /// one has an argument that stays open, as in `impl<E> Listener<E> for Log`.
    pub fn implementations(&self, ty: &Ty, wanted: &Ty) -> Option<Vec<Implementation>> {
        let declared = ty.item().map(|item| self.origin(item)).unwrap_or_default();
        let mut all = Vec::new();
        for inherited in ty.as_object().map(|principal| self.with_supertraits(principal)).unwrap_or_default() {
            if is_instance_of(&inherited, wanted, &mut Vec::new()) {
                all.push(Implementation { of_trait: inherited, origin: declared.clone() });
            }
        }
        for mut found in self.impls_for(ty, Some(wanted)) {
            let Some((implemented, path)) = found.implemented.zip(found.block.trait_path.as_ref()) else { continue };
            if !is_instance_of(implemented, wanted, &mut found.bindings) {
                continue;
            }
            let of_trait = self.impl_scope(found.block, &found.bindings).with_self(ty).path(path);
            let is_open = of_trait.find(&|part| matches!(part, Ty::Parameter(_) | Ty::Opaque(_))).is_some();
            match self.applies(&found) {
                Answer::No => {}
                Answer::Yes if !is_open => {
                    all.push(Implementation { of_trait, origin: found.block.file.origin(path.span()) });
                }
                _ => return None,
            }
        }
        match self.implements_unwritten(ty, wanted, MAX_DEPTH) {
            Answer::No => {}
            Answer::Yes => all.push(Implementation { of_trait: wanted.clone(), origin: declared }),
            Answer::Unknown => return None,
        }
        Some(all)
    }

    /// Whether a derive, a macro or a crate that isn't indexed may hold the impl.
    fn implements_unwritten(&self, ty: &Ty, wanted: &Ty, depth: usize) -> Answer {
        let is_open = wanted.item().is_none() && !wanted.foreign_path().is_some_and(std_names::needs_own_impl);
        if ty.as_object().is_some() {
            return Answer::unknown_if(is_open || ty.item().is_none() && wanted.item().is_none());
        }
        let Some(data) = self.data(ty) else {
            let is_unseen = !matches!(ty, Ty::Named { name: Name::Foreign(_), .. });
            let respelt = || self.has_impl_for_foreign(wanted) && !ty.is_std();
            return Answer::unknown_if(
                wanted.item().is_none() || is_unseen || respelt() || self.macro_may_implement(ty, wanted),
            );
        };
        let name = self.short_name(wanted);
        match data.derives.contains(&name) {
            true if wanted.is_std() => {
                Answer::all(ty.arguments().iter().map(|part| self.implements_within(part, wanted, depth)))
            }
            true => Answer::Yes,
            false => {
                let is_derivable = std_names::is_known_derive(&name);
                Answer::unknown_if(
                    is_open || (data.has_macros && !is_derivable) || self.macro_may_implement(ty, wanted),
                )
            }
        }
    }

    /// The application's types that have an impl of this trait object's trait, for a hint.
    pub fn implementors(&self, object: &Ty) -> Vec<Ty> {
        let headers = self
            .impls(self.graph.application)
            .0
            .values()
            .flatten()
            .filter(|it| it.implemented.is_some() && it.implemented.as_ref() == object.as_object());
        let mut headers: Vec<&Header> = headers.filter(|header| header.self_ty.item().is_some()).collect();
        headers.sort_by_key(|header| header.position);
        headers.into_iter().take(10).map(|header| header.self_ty.clone()).collect()
    }

    /// Such an impl may be for another spelling of the type in question.
    fn has_impl_for_foreign(&self, wanted: &Ty) -> bool {
        let crates = [self.graph.application].into_iter().chain(wanted.item().map(|item| item.krate));
        let mut headers = crates.flat_map(|krate| self.impls(krate).0.values().flatten());
        headers.any(|header| {
            header.implemented.as_ref().is_some_and(|it| it.has_shape_of(wanted))
                && header.self_ty.foreign_path().is_some_and(|path| !std_names::is_std(path))
        })
    }

    /// Whether an impl's bounds hold.
    pub(super) fn applies(&self, found: &Match<'_>) -> Answer {
        self.applies_within(found, MAX_DEPTH)
    }

    fn applies_within(&self, found: &Match<'_>, depth: usize) -> Answer {
        let scope = self.impl_scope(found.block, &found.bindings);
        let bounds = found.bindings.iter().flat_map(|(name, ty)| {
            scope
                .bounds_of(&found.block.generics, name)
                .into_iter()
                .map(move |bound| self.implements_within(ty, &bound, depth))
        });
        Answer::all(bounds.chain(found.block.unknown_cfg.as_ref().map(|_| Answer::Unknown)))
    }

    /// The trait and all that it inherits.
    pub(super) fn with_supertraits(&self, principal: &Ty) -> Vec<Ty> {
        let (mut all, mut next) = (vec![principal.clone()], 0);
        while let Some(current) = all.get(next).cloned() {
            next += 1;
            let Some(id) = current.item() else { continue };
            let ItemKind::Trait(declaration) = &self.item(id).kind else { continue };
            let scope = self.scope_inside(id, &current);
            for parent in
                scope.bounds(&declaration.supertraits).into_iter().chain(scope.bounds_of(&declaration.generics, "Self"))
            {
                if !all.contains(&parent) && all.len() < 256 {
                    all.push(parent);
                }
            }
        }
        all
    }

    /// Whether two types are one. Foreign paths that differ may still be.
    pub fn same(&self, a: &Ty, b: &Ty) -> Answer {
        let (ours, theirs) = (a.parts(), b.parts());
        if a.has_shape_of(b) && ours.len() == theirs.len() {
            return Answer::all(ours.into_iter().zip(theirs).map(|(a, b)| self.same(a, b)));
        }
        let is_blind = |ty: &Ty| {
            matches!(ty, Ty::Named { name: Name::Unseen(..), .. } | Ty::Opaque(_) | Ty::Parameter(_) | Ty::Impl(_))
        };
        let is_third_party = |ty: &Ty| ty.foreign_path().is_some() && !ty.is_std();
        let may_be_respelt =
            a.foreign_path().is_some() && b.foreign_path().is_some() && self.short_name(a) == self.short_name(b);
        Answer::unknown_if(is_blind(a) || is_blind(b) || (is_third_party(a) && is_third_party(b)) || may_be_respelt)
    }

    /// Whether a service of type `actual` can be passed where `wanted` is asked for, behind a pointer.
    pub fn fits(&self, actual: &Ty, wanted: &Ty) -> Answer {
        match wanted {
            Ty::Dyn { principal, .. } => self.implements(actual, principal),
            Ty::Impl(bounds) => Answer::all(bounds.iter().map(|bound| self.implements(actual, bound))),
            _ => self.same(actual, wanted),
        }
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

    pub(super) fn data(&self, ty: &Ty) -> Option<&Data> {
        if let ItemKind::Data(data) = &self.item(ty.item()?).kind { Some(data) } else { None }
    }

    /// The last segment of a type's or a trait's path.
    pub fn short_name(&self, ty: &Ty) -> String {
        match head(ty) {
            Some(Name::Item(id)) => self.item(id).name.clone(),
            Some(Name::Foreign(path) | Name::Unseen(_, path)) => {
                path.rsplit("::").next().unwrap_or_default().to_owned()
            }
            None => String::new(),
        }
    }
}
