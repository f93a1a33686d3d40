//! Finds the impls that are written for a type.

use std::collections::HashMap;
use std::rc::Rc;

use di_source::{CollectVec, OrderBy};

use super::Index;
use crate::ids::CrateId;
use crate::tree::Impl;
use crate::ty::{Name, Ty};

/// The most types that a hint lists.
const MAX_IMPLEMENTORS: usize = 10;

/// A crate's impl headers, resolved.
#[derive(Default)]
pub struct Headers {
    by_name: HashMap<Name, Vec<Header>>,
    /// The impls for a type that has no name: a type parameter, a reference or a tuple.
    nameless: Vec<Header>,
}

struct Header {
    /// Among the impls of the crate's tree.
    position: usize,
    self_ty: Ty,
    implemented: Option<Ty>,
}

/// An impl whose header fits some type. Its bounds may still not hold.
pub struct MatchedImpl<'a> {
    pub block: &'a Impl,
    /// The trait, with the impl's parameters still open.
    pub implemented: Option<&'a Ty>,
    /// What the impl's parameters stand for in that type.
    pub bindings: Vec<(String, Ty)>,
}

impl Headers {
    fn all(&self) -> impl Iterator<Item = &Header> {
        self.by_name.values().flatten().chain(&self.nameless)
    }
}

impl Index {
    fn headers(&self, krate: CrateId) -> &Headers {
        self.memo.headers[krate.0].get_or_init(|| {
            let mut headers = Headers::default();
            for (position, block) in self.tree(krate).impls.iter().enumerate() {
                let scope = self.impl_scope(block, &[]).without_projections();
                let self_ty = scope.ty(&block.self_ty);
                let implemented = block.trait_path.as_ref().map(|path| scope.with_self(&self_ty).path(path));
                let list = match self_ty.name() {
                    Some(name) => headers.by_name.entry(name.clone()).or_default(),
                    None => &mut headers.nameless,
                };
                list.push(Header { position, self_ty, implemented });
            }
            Rc::new(headers)
        })
    }

    /// The impls for `ty` in its own crate, the application and the crate of `related`.
    pub(super) fn impls_for(&self, ty: &Ty, related: Option<&Ty>) -> Vec<MatchedImpl<'_>> {
        let mut crates = vec![self.graph.application];
        for name in [ty.name(), related.and_then(Ty::name)] {
            if let Some(Name::Item(item) | Name::Unseen(item, _)) = name {
                crates.push(item.krate);
            }
        }
        crates.order_by(|&krate| krate);
        crates.dedup();

        let mut matched = Vec::new();
        for krate in crates {
            let headers = self.headers(krate);
            let named = ty.name().and_then(|name| headers.by_name.get(name));
            for header in named.into_iter().flatten().chain(&headers.nameless) {
                let mut bindings = Vec::new();
                if header.self_ty.unify(ty, &mut bindings) {
                    let block = &self.tree(krate).impls[header.position];
                    matched.push(MatchedImpl { block, implemented: header.implemented.as_ref(), bindings });
                }
            }
        }
        matched
    }

    /// The application's types that have an impl of this trait object's trait, for a hint.
    pub fn implementors(&self, object: &Ty) -> Vec<Ty> {
        let is_wanted = |header: &&Header| {
            header.implemented.is_some()
                && header.implemented.as_ref() == object.as_object()
                && header.self_ty.item().is_some()
        };
        let mut headers: Vec<&Header> = self.headers(self.graph.application).all().filter(is_wanted).collect_vec();
        headers.order_by(|header| header.position);
        headers.into_iter().take(MAX_IMPLEMENTORS).map(|header| header.self_ty.clone()).collect_vec()
    }

    /// Whether the trait has an impl for a foreign type outside std. That may be any such type under another path.
    pub(super) fn has_impl_for_third_party(&self, wanted: &Ty) -> bool {
        let crates = [self.graph.application].into_iter().chain(wanted.item().map(|item| item.krate));
        crates.flat_map(|krate| self.headers(krate).all()).any(|header| {
            header.implemented.as_ref().is_some_and(|it| it.has_shape_of(wanted)) && header.self_ty.is_third_party()
        })
    }
}
