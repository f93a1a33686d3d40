//! Names what the options name, which keeps its imports in use and lets an editor follow it.

use di_attrs::ServiceAttribute;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{PathArguments, Type, TypeParamBound};

/// Statements that do nothing.
pub fn of(service: &ServiceAttribute) -> TokenStream {
    let mut statements = TokenStream::new();
    for provided in &service.provides {
        let Type::ImplTrait(provided) = provided else {
            statements.extend(quote!(let _: ::core::marker::PhantomData<#provided>;));
            continue;
        };
        // Such a trait may have no trait object.
        for bound in &provided.bounds {
            let TypeParamBound::Trait(bound) = bound else { continue };
            let mut path = bound.path.clone();
            path.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
            statements.extend(quote!({ #[allow(unused_imports)] use #path as _; }));
        }
    }
    let core_path = service.core_path.iter();
    quote!(#statements #(let _: ::core::marker::PhantomData<#core_path::Error>;)*)
}
