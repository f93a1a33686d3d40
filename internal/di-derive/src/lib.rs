//! The `Injectable` and `Config` derives, and `#[factory]`. Use them through `di-core` and `di-config`, which document them.

mod config;
mod factory;
mod injectable;
mod mentions;

use proc_macro::TokenStream;

#[allow(missing_docs, reason = "documented where di-core re-exports it")]
#[proc_macro_derive(Injectable, attributes(di))]
pub fn derive_injectable(input: TokenStream) -> TokenStream {
    injectable::expand(&syn::parse_macro_input!(input)).into()
}

#[allow(missing_docs, reason = "documented where di-core re-exports it")]
#[proc_macro_attribute]
pub fn factory(options: TokenStream, item: TokenStream) -> TokenStream {
    factory::expand(options.into(), item.into()).into()
}

#[allow(missing_docs, reason = "documented where di-config re-exports it")]
#[proc_macro_derive(Config, attributes(config))]
pub fn derive_config(input: TokenStream) -> TokenStream {
    config::derive(&syn::parse_macro_input!(input)).into()
}
