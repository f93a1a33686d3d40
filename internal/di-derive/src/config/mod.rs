//! `#[derive(Config)]`: read the type and its attributes, check them, and write the impl.

mod attributes;
mod checks;
mod defaults;
mod expand;
mod model;

use proc_macro2::TokenStream;
use syn::{DeriveInput, Error};

pub fn derive(input: &DeriveInput) -> TokenStream {
    let mut errors = Vec::new();
    let model = model::Model::read(input, &mut errors);
    checks::check(&model, &mut errors);
    // A faulty option is left out, and the impl is still written, so that no other error follows from it.
    let mut output = expand::expand(&model);
    output.extend(errors.into_iter().map(Error::into_compile_error));
    output
}
