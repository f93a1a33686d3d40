//! The type parameters of a declaration, and what they must meet.

use di_source::{CollectVec, Origin};
use proc_macro2::Span;
use syn::spanned::Spanned;

use super::{Index, Scope};
use crate::ids::ItemId;
use crate::ty::Ty;

/// What some parameters stand for, by their names.
pub type Bindings = Vec<(String, Ty)>;

/// `subject: required`, from a parameter's declaration or a `where` clause.
#[derive(Clone)]
pub struct Bound {
    pub subject: Ty,
    pub required: Ty,
    pub origin: Origin,
}

impl Index {
    /// The bounds that a type, a trait or an alias declares. A parameter without a binding is a [`Ty::Parameter`].
    pub fn declared_bounds(&self, item: ItemId, bindings: &[(String, Ty)]) -> Vec<Bound> {
        let Some(generics) = self.generics(item) else { return Vec::new() };
        let scope = self.scope_of(item).with_open(generics).with(bindings.iter().cloned());
        scope.all_bounds(generics, &|span| self.origin_in(item, span))
    }

    pub fn has_const_parameter(&self, item: ItemId) -> bool {
        self.generics(item).is_some_and(|generics| generics.const_params().next().is_some())
    }
}

impl Scope<'_> {
    /// The same scope, in which each of these parameters is yet to be matched.
    pub(super) fn with_open(self, generics: &syn::Generics) -> Self {
        self.with(crate::tree::parameter_names(generics).into_iter().map(|name| (name.clone(), Ty::Parameter(name))))
    }

    pub(super) fn all_bounds(&self, generics: &syn::Generics, origin_of: &dyn Fn(Span) -> Origin) -> Vec<Bound> {
        let own = |parameter: &syn::TypeParam| (self.path(&parameter.ident.clone().into()), parameter.bounds.clone());
        let mut written = generics.type_params().map(own).collect_vec();
        for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
            if let syn::WherePredicate::Type(it) = predicate {
                written.push((self.ty(&it.bounded_ty), it.bounds.clone()));
            }
        }
        let mut bounds = Vec::new();
        for (subject, all) in written {
            for bound in &all {
                for required in self.bounds([bound]) {
                    bounds.push(Bound { subject: subject.clone(), required, origin: origin_of(bound.span()) });
                }
            }
        }
        bounds
    }
}
