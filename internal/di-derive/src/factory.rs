//! Checks a `#[factory]`, and leaves the function as it is but for the options, which only the build script needs.

use di_attrs::FactoryAttribute;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Error, FnArg, ItemFn};

use crate::mentions;

pub fn expand(list: TokenStream, item: TokenStream) -> TokenStream {
    let Ok(mut function) = syn::parse2::<ItemFn>(item.clone()) else { return no_function(item) };
    // A faulty option still leaves the function, so that its error is the only one.
    let (errors, mentions) = match FactoryAttribute::parse(list, &function.attrs, &function.sig) {
        Ok(factory) => (TokenStream::new(), mentions::of(&factory.service)),
        Err(error) => (error.into_compile_error(), TokenStream::new()),
    };
    let is_others = |attribute: &Attribute| !attribute.path().is_ident("di");
    function.attrs.retain(is_others);
    for input in &mut function.sig.inputs {
        match input {
            FnArg::Receiver(receiver) => receiver.attrs.retain(is_others),
            FnArg::Typed(typed) => typed.attrs.retain(is_others),
        }
    }
    if !mentions.is_empty() {
        function.block.stmts.insert(0, syn::parse_quote!({ #mentions }));
    }
    // Another environment or target may be the one that uses it.
    quote!(#errors #[allow(dead_code)] #function)
}

fn no_function(item: TokenStream) -> TokenStream {
    let error = match syn::parse2::<syn::Item>(item.clone()) {
        Ok(syn::Item::Struct(it)) => {
            Error::new(it.ident.span(), "`factory` goes on a function; for a struct, derive `Injectable`")
        }
        Ok(_) => Error::new(proc_macro2::Span::call_site(), "`factory` goes on a function with a body"),
        // rustc reports the syntax.
        Err(_) => return item,
    };
    let error = error.into_compile_error();
    quote!(#error #item)
}
