//! Writes the constructor through which generated code fills a struct's private fields.

use di_attrs::{FieldAttribute, FieldSource, ServiceAttribute};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error};

pub fn expand(input: &DeriveInput) -> TokenStream {
    let Data::Struct(data) = &input.data else {
        let message = "`Injectable` can only be derived for a struct; register other types with a `factory`";
        return Error::new(input.ident.span(), message).into_compile_error();
    };
    // A faulty attribute still leaves a constructor, so that its error is the only one.
    let mut errors = TokenStream::new();
    let service = ServiceAttribute::parse(&input.attrs).unwrap_or_else(|error| {
        errors.extend(error.into_compile_error());
        ServiceAttribute::default()
    });

    let (mut parameters, mut values, mut setters) = (Vec::new(), Vec::new(), Vec::new());
    for (position, (field, member)) in data.fields.iter().zip(data.fields.members()).enumerate() {
        let attribute = FieldAttribute::parse(&field.attrs).unwrap_or_else(|error| {
            errors.extend(error.into_compile_error());
            FieldAttribute::default()
        });
        let ty = &field.ty;
        // Hygiene keeps a field's name from shadowing what a `default = …` expression refers to.
        let argument = Ident::new(&format!("argument{position}"), Span::mixed_site());
        if let Some(FieldSource::Default(expression)) = attribute.source {
            let default = quote_spanned!(ty.span()=> ::core::default::Default::default());
            let value = expression.map_or(default, |expression| quote!(#expression));
            values.push(quote!(#member: #value));
            let setter = di_attrs::setter(field.ident.as_ref(), position);
            setters.push(quote! {
                #[doc(hidden)]
                #[must_use]
                pub fn #setter(mut self, #argument: #ty) -> Self {
                    self.#member = #argument;
                    self
                }
            });
        } else {
            parameters.push(quote!(#argument: #ty));
            values.push(quote!(#member: #argument));
        }
    }

    let mentions = crate::mentions::of(&service);
    let (name, constructor) = (&input.ident, Ident::new(di_attrs::CONSTRUCTOR, Span::call_site()));
    let (impl_generics, type_generics, where_clause) = input.generics.split_for_impl();
    quote! {
        #errors
        #[allow(dead_code, private_interfaces, clippy::too_many_arguments)]
        impl #impl_generics #name #type_generics #where_clause {
            #[doc(hidden)]
            #[must_use]
            #[inline]
            pub fn #constructor(#(#parameters),*) -> Self {
                #mentions
                Self { #(#values),* }
            }
            #(#setters)*
        }
    }
}
