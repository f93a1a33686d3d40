//! Prints how di-core computes and checks a run-time value.

use di_source::CollectVec;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::places::Holes;
use super::settings;
use crate::compiler::plan::parts::{Formula, Input, Maker, Purpose, Refusal};
use crate::compiler::plan::{float, integer};

pub fn input(input: &Input, holes: &Holes) -> TokenStream {
    let Input { value, ty, maker, purpose, is_secret, type_name, service, written_at } = input;
    let places: Vec<String> = written_at.iter().map(|origin| holes.line_and_column(origin)).collect_vec();
    // The literal is parsed from text, since `Literal::string` would escape the holes.
    let place = format!("\"`{}`, at {}\"", service.escape_debug(), places.join(" through "));
    let place = place.parse().unwrap_or_else(|_| Literal::string(service));
    let recipe = formula(value);
    let check = match maker {
        Maker::Serde => quote!(di::fits::<#ty>),
        Maker::Parser { function, item } => {
            quote!(|data| di::parsed::#function::<#item>(data, |error| di::failure!(error)).map(di::discard))
        }
        Maker::Config(wrapper) => {
            quote!(|data| di::convert::<#wrapper<#ty>>(data)?.0.map(di::discard).map_err(di::Misfit::harmless))
        }
        Maker::Tests(tests) => quote!(|data| { #(#tests?;)* Ok(()) }),
    };
    let purpose = match purpose {
        Purpose::Required => quote!(Required),
        Purpose::Optional => quote!(Optional),
        Purpose::Limit => quote!(Limit),
    };
    quote! {
        di::Input {
            recipe: #recipe,
            check: #check,
            expected: #type_name,
            place: #place,
            purpose: di::Purpose::#purpose,
            is_secret: #is_secret,
        }
    }
}

/// The constant that all uses of `resolve:` at this level share.
pub fn resolvable(level: usize, parameters: &[(String, Formula)]) -> TokenStream {
    let (name, parameters) = (resolvable_name(level), map(parameters));
    quote!(const #name: &[(&str, di::Recipe)] = #parameters;)
}

fn resolvable_name(level: usize) -> TokenStream {
    format_ident!("RESOLVABLE_{level}").into_token_stream()
}

fn formula(value: &Formula) -> TokenStream {
    let (variant, fields) = match value {
        Formula::Null => return quote!(di::Recipe::Null),
        Formula::Bool(flag) => (quote!(Bool), vec![quote!(#flag)]),
        Formula::Int(number) => (quote!(Int), vec![integer(*number, "")]),
        Formula::Float(number) => (quote!(Float), vec![float(*number, "")]),
        Formula::Text(text) => (quote!(Text), vec![quote!(#text)]),
        Formula::List(items) => (quote!(List), vec![list(items)]),
        Formula::Join(items) => (quote!(Join), vec![list(items)]),
        Formula::Map(entries) => (quote!(Map), vec![map(entries)]),
        Formula::Variable { name, default: None } => (quote!(Variable), vec![quote!(#name), quote!(None)]),
        Formula::Variable { name, default: Some(default) } => {
            let default = borrowed(default);
            (quote!(Variable), vec![quote!(#name), quote!(Some(#default))])
        }
        Formula::Process(processor, inner) => {
            (quote!(Process), vec![quote!(di::processors::#processor), borrowed(inner)])
        }
        Formula::Cast(processor, inner) => (quote!(Cast), vec![quote!(di::processors::#processor), borrowed(inner)]),
        Formula::Defined(inner) => (quote!(Defined), vec![borrowed(inner)]),
        Formula::Setting(read) => (quote!(Setting), settings::read(read)),
        Formula::Own { name, function, refusal, inner } => {
            (quote!(Process), vec![own_processor(name, function, *refusal), borrowed(inner)])
        }
        Formula::Key(key, inner) => (quote!(Key), vec![quote!(#key), borrowed(inner)]),
        Formula::Default { fallback, inner } => (quote!(Default), vec![borrowed(fallback), borrowed(inner)]),
        Formula::Resolve { level, inner } => (quote!(Resolve), vec![resolvable_name(*level), borrowed(inner)]),
    };
    quote!(di::Recipe::#variant(#(#fields),*))
}

fn own_processor(name: &str, function: &TokenStream, refusal: Refusal) -> TokenStream {
    let outcome = match refusal {
        Refusal::Never => quote!(Ok(di::processors::plain(&#function(text)))),
        Refusal::WithReason => quote!(#function(text).map(|it| di::processors::plain(&it)).map_err(Some)),
        Refusal::Silently => quote!(#function(text).map(|it| di::processors::plain(&it)).map_err(|_| None)),
    };
    quote!(|data| di::processors::own(#name, data, |text| #outcome))
}

fn list(items: &[Formula]) -> TokenStream {
    let items = items.iter().map(formula);
    quote!(&[#(#items),*])
}

fn map(entries: &[(String, Formula)]) -> TokenStream {
    let keys = entries.iter().map(|(key, _)| key);
    let values = entries.iter().map(|(_, value)| formula(value));
    quote!(&[#((#keys, #values)),*])
}

fn borrowed(inner: &Formula) -> TokenStream {
    let inner = formula(inner);
    quote!(&#inner)
}
