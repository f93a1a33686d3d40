//! The `Injectable` derive. Use it through `di-core`, which documents it.

mod injectable;

use proc_macro::TokenStream;

#[allow(missing_docs, reason = "documented where di-core re-exports it")]
#[proc_macro_derive(Injectable, attributes(di))]
pub fn derive_injectable(input: TokenStream) -> TokenStream {
    injectable::expand(&syn::parse_macro_input!(input)).into()
}
