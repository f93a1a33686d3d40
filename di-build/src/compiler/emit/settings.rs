//! Prints the way to a setting, and how `build()` loads and reads the settings.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::inputs;
use super::places::Holes;
use crate::compiler::plan::parts::{LoadedSettings, Reading, SettingRead, SettingStep};

pub fn loaded(LoadedSettings { load, files, prefix, .. }: &LoadedSettings, holes: &Holes) -> TokenStream {
    let files = files.iter().map(|(path, is_optional)| {
        let path = inputs::input(path, holes);
        quote!((#path, #is_optional))
    });
    let prefix =
        prefix.as_ref().map(|prefix| inputs::input(prefix, holes)).map_or(quote!(None), |it| quote!(Some(#it)));
    quote!(di::Settings { files: &[#(#files),*], prefix: #prefix, load: #load })
}

/// The place that these steps lead to from `start`. With an `Option` on the way, an `Option` of a borrow of it.
pub fn access(start: &TokenStream, steps: &[SettingStep]) -> TokenStream {
    let mut code = start.clone();
    for (position, step) in steps.iter().enumerate() {
        code = match step {
            SettingStep::Field(member) => quote!(#code.#member),
            SettingStep::Deref => quote!((*#code)),
            SettingStep::Expose => quote!((*#code.expose())),
            SettingStep::IfSome => return if_some(&code, &steps[position + 1..]),
        };
    }
    code
}

fn if_some(option: &TokenStream, rest: &[SettingStep]) -> TokenStream {
    let inner = access(&quote!((*it)), rest);
    match rest {
        [] => quote!(#option.as_ref()),
        _ if is_optional(rest) => quote!(#option.as_ref().and_then(|it| #inner)),
        _ => quote!(#option.as_ref().map(|it| &#inner)),
    }
}

fn is_optional(steps: &[SettingStep]) -> bool {
    steps.iter().any(|step| matches!(step, SettingStep::IfSome))
}

/// The fields of a `Recipe::Setting`.
pub fn read(SettingRead { service, root, path, steps, reading }: &SettingRead) -> Vec<TokenStream> {
    let place = access(&quote!(di::settings_in::<#root>(loaded)), steps);
    let it = if is_optional(steps) {
        quote!(let Some(it) = #place else { return Ok(di::Data::Null) };)
    } else {
        quote!(let it = &#place;)
    };
    let data = match reading {
        Reading::Display => quote!(Ok(di::Data::Text(::std::string::ToString::to_string(it)))),
        Reading::Path => quote!(it.to_str().map(|it| di::Data::Text(it.into())).ok_or("is not valid Unicode")),
        Reading::Duration => quote!(Ok(di::Data::Text(di::of_duration(*it)))),
        Reading::Case(arms) => {
            let arms = arms.iter().map(|(variant, case)| quote!(#variant { .. } => di::Data::Text(#case.into())));
            quote!(Ok(match it { #(#arms,)* _ => di::Data::Null }))
        }
        Reading::Config(to_value) => {
            quote!(#to_value(it).and_then(|it| di::processors::plain(&it)).ok_or("has a part that isn't `Config`"))
        }
        Reading::Serialize => quote!(di::processors::plain(it).ok_or("is not plain data")),
        Reading::Copy(copy) => {
            let advice = "can't be copied here; derive `Clone` for its type";
            quote!(#copy(it, loaded.merged.as_deref(), #path).map(|_| di::Data::Null).ok_or(#advice))
        }
    };
    let service = Literal::usize_unsuffixed(*service);
    vec![quote!(#service), quote!(#path), quote!(|loaded| { #it #data })]
}
