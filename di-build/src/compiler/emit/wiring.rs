//! Prints the table from which `build()` learns what is still needed, and how to read run-time values.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Holes, number};
use crate::compiler::plan::model::{Formula, Input, Node, Plan, Recipe, Refusal, Role};
use crate::compiler::plan::{float, integer};

pub fn table(plan: &Plan, holes: &Holes) -> TokenStream {
    let (nodes, inputs) = (plan.nodes.iter().map(node), plan.inputs.iter().map(|it| input(it, holes)));
    quote! {
        static WIRING: di::Wiring = di::Wiring { nodes: &[#(#nodes),*], inputs: &[#(#inputs),*] };
    }
}

fn node(node: &Node) -> TokenStream {
    let role = match node.role {
        Role::Root => quote!(Root),
        Role::Eager => quote!(Eager),
        Role::Dependency | Role::Unused => quote!(Dependency),
    };
    let targets = |is_handle: bool| {
        node.edges.iter().filter(move |edge| edge.handle.is_some() == is_handle).map(|edge| number(edge.to))
    };
    let (needs, choice): (Vec<_>, _) = match &node.recipe {
        Recipe::Select(input, cases) => {
            let cases = cases.iter().map(|(name, node, _)| {
                node.map(number).map_or_else(|| quote!((#name, None)), |node| quote!((#name, Some(#node))))
            });
            let input = number(*input);
            (Vec::new(), quote!(Some(di::Choice { input: #input, cases: &[#(#cases),*] })))
        }
        _ => (targets(false).collect(), quote!(None)),
    };
    let (handles, inputs) = (targets(true), node.inputs.iter().copied().map(number));
    quote!(di::Node { role: di::Role::#role, needs: &[#(#needs),*], handles: &[#(#handles),*], inputs: &[#(#inputs),*], choice: #choice })
}

fn input(Input { value, ty, type_name, service, written_at }: &Input, holes: &Holes) -> TokenStream {
    let places: Vec<String> = written_at.iter().map(|origin| holes.add(origin, true)).collect();
    // Parsed, since `Literal::string` would escape the holes.
    let place = format!("\"`{}`, at {}\"", service.escape_debug(), places.join(" through "));
    let place = place.parse().unwrap_or_else(|_| Literal::string(service));
    let recipe = recipe(value);
    quote!(di::Input { recipe: #recipe, check: di::fits::<#ty>, expected: #type_name, place: #place })
}

fn recipe(formula: &Formula) -> TokenStream {
    let list = |items: &[Formula]| {
        let items = items.iter().map(recipe);
        quote!(&[#(#items),*])
    };
    let map = |entries: &[(String, Formula)]| {
        let (keys, values): (Vec<_>, Vec<_>) = entries.iter().map(|(key, value)| (key, recipe(value))).unzip();
        quote!(&[#((#keys, #values)),*])
    };
    let borrowed = |inner: &Formula| {
        let inner = recipe(inner);
        quote!(&#inner)
    };
    let (variant, fields) = match formula {
        Formula::Null => return quote!(di::Recipe::Null),
        Formula::Bool(flag) => (quote!(Bool), vec![quote!(#flag)]),
        Formula::Int(number) => (quote!(Int), vec![integer(*number, "")]),
        Formula::Float(number) => (quote!(Float), vec![float(*number, "")]),
        Formula::Text(text) => (quote!(Text), vec![quote!(#text)]),
        Formula::List(items) => (quote!(List), vec![list(items)]),
        Formula::Join(items) => (quote!(Join), vec![list(items)]),
        Formula::Map(entries) => (quote!(Map), vec![map(entries)]),
        Formula::Variable(name, default) => (
            quote!(Variable),
            vec![
                quote!(#name),
                default.as_deref().map(borrowed).map_or(quote!(None), |default| quote!(Some(#default))),
            ],
        ),
        Formula::Process(processor, inner) => {
            (quote!(Process), vec![quote!(di::processors::#processor), borrowed(inner)])
        }
        Formula::Own(name, function, refusal, inner) => {
            let outcome = match refusal {
                Refusal::Never => quote!(Ok(di::processors::plain(&#function(text)))),
                Refusal::WithReason => quote!(#function(text).map(|it| di::processors::plain(&it)).map_err(Some)),
                Refusal::Silently => quote!(#function(text).map(|it| di::processors::plain(&it)).map_err(|_| None)),
            };
            (quote!(Process), vec![quote!(|data| di::processors::own(#name, data, |text| #outcome)), borrowed(inner)])
        }
        Formula::Key(key, inner) => (quote!(Key), vec![quote!(#key), borrowed(inner)]),
        Formula::Default(fallback, inner) => (quote!(Default), vec![borrowed(fallback), borrowed(inner)]),
        Formula::Resolve(parameters, inner) => (quote!(Resolve), vec![map(parameters), borrowed(inner)]),
    };
    quote!(di::Recipe::#variant(#(#fields),*))
}
