//! Prints the table from which `build()` learns what is still needed, and how to read run-time values.

use proc_macro2::TokenStream;
use quote::quote;

use super::places::Holes;
use super::tokens::number;
use super::{inputs, settings};
use crate::compiler::plan::parts::{Case, Node, NodeId, Plan, Recipe, Role, Table, WiringRow};

pub fn table(plan: &Plan, rows: &Table<NodeId, WiringRow>, holes: &Holes) -> TokenStream {
    let rows = rows.ids().map(|node| row(&plan.nodes[node], &rows[node]));
    let inputs = plan.inputs.iter().map(|input| inputs::input(input, holes));
    let settings = plan.settings.iter().map(|loaded| settings::loaded(loaded, holes));
    let settings =
        if plan.settings.is_empty() { quote!(None) } else { quote!(Some(di::AllSettings::new(&[#(#settings),*]))) };
    let resolvable = plan.resolvable.iter().map(|(level, parameters)| inputs::resolvable(*level, parameters));
    quote! {
        #(#resolvable)*
        static WIRING: di::Wiring =
            di::Wiring { nodes: &[#(#rows),*], inputs: &[#(#inputs),*], settings: #settings };
    }
}

fn row(node: &Node, row: &WiringRow) -> TokenStream {
    let role = match node.role {
        Role::Root => quote!(Root),
        Role::Eager => quote!(Eager),
        Role::Dependency | Role::Unused => quote!(Dependency),
    };
    let needs = row.needs.iter().copied().map(number);
    let handles = row.handles.iter().copied().map(number);
    let inputs = node.inputs.iter().copied().map(number);
    let choice = match &node.recipe {
        Recipe::Select { selector, cases, has_otherwise } => {
            let selector = number(*selector);
            let cases = cases.iter().map(case);
            quote!(Some(di::Choice { input: #selector, cases: &[#(#cases),*], has_otherwise: #has_otherwise }))
        }
        _ => quote!(None),
    };
    quote!(di::Node { role: di::Role::#role, needs: &[#(#needs),*], handles: &[#(#handles),*], inputs: &[#(#inputs),*], choice: #choice })
}

fn case(case: &Case) -> TokenStream {
    let name = &case.name;
    match case.node.map(number) {
        Some(node) => quote!((#name, Some(#node))),
        None => quote!((#name, None)),
    }
}
