//! Prints a handle: a closure over a weak reference to the services.

use di_index::identifiers;
use proc_macro2::TokenStream;
use quote::quote;

use super::expression::Body;
use super::{Printer, number};
use crate::compiler::plan::model::{Effect, Expr, Node, ROOT, Recipe};
use crate::compiler::reflect::Handle;

pub fn cycle_field(cycle: usize) -> proc_macro2::Ident {
    identifiers::internal(&format!("cycle_{cycle}"))
}

impl Body<'_> {
    pub fn handle(&mut self, kind: Handle, is_async: bool, target: usize, value: &Expr) -> TokenStream {
        if kind == Handle::Scoped {
            return self.scoped(target, value);
        }
        let (checks, is_cyclic) = self.checks(self.printer, target);
        let value = outcome(&Body::new(self.printer, self.owner, quote!(services)).expr(value));
        let make = match (kind, is_async) {
            (Handle::Provider, false) => quote!(provider),
            (Handle::Provider, true) => quote!(async_provider),
            (_, false) => quote!(lazy),
            (_, true) => quote!(async_lazy),
        };
        let (services, closure) = (&self.services, closure(&quote!(#checks #value), is_async, is_cyclic));
        quote!(di::#make(&#services.this, #closure))
    }

    fn scoped(&mut self, target: usize, value: &Expr) -> TokenStream {
        let Printer { plan, holes, .. } = self.printer;
        let (root, scope) = (Printer::new(plan, holes, ROOT), Printer::new(plan, holes, plan.nodes[target].realm));
        let (checks, is_cyclic) = self.checks(&root, target);
        let (front, services) = (&scope.names.front, &scope.names.services);
        let awaited = |is_async: bool| is_async.then(|| quote!(.await));
        let (opened, closed) = (awaited(scope.realm.build_is_async), awaited(scope.realm.shutdown_is_async));
        let open = closure(&quote!(#checks #front::__open(#services::new(services)) #opened), true, is_cyclic);
        let value = outcome(&Body::new(&scope, self.owner, quote!(scope.0)).expr(value));
        let is_async = opened.is_some() || closed.is_some() || plan.nodes[target].lookup() == Effect::Async;
        let root = self.printer.services_of(ROOT, &self.services);
        quote! {
            di::scoped(
                &#root.this,
                #is_async,
                #open,
                |scope| di::boxed(async move { #value }),
                |scope| di::boxed(async move { scope.shutdown() #closed }),
            )
        }
    }

    /// What must hold before the handle builds its target, and whether that needs the owner's `Watch`.
    /// `within` is the realm of the closure's parameter.
    fn checks(&mut self, within: &Printer<'_>, target: usize) -> (TokenStream, bool) {
        let (plan, own) = (within.plan, quote!(services));
        let (node, setup, position) = (&plan.nodes[target], within.setup(&own), number(target));
        let inputs = (!plan.inputs.is_empty()).then(|| quote!(#setup.require(&WIRING, #position)?;));
        let is_at_hand = |realm: usize| realm == ROOT || realm == within.position;
        let Some(cycle) = node.cycle.filter(|&cycle| self.owner.cycle == Some(cycle) && is_at_hand(plan.cycles[cycle]))
        else {
            return (quote!(#inputs), false);
        };
        self.has_cyclic_handle = true;

        let slot = |node: &Node| {
            let (services, name) = (within.services_of(node.realm, &own), &node.name);
            quote!(#services.#name.get())
        };
        let eager = node.eager_needs.iter().filter(|&&eager| is_at_hand(plan.nodes[eager].realm)).map(|&eager| {
            let (slot, eager) = (slot(&plan.nodes[eager]), number(eager));
            quote!((#eager, #slot.is_some()))
        });
        let (guard, field, id) = (within.services_of(plan.cycles[cycle], &own), cycle_field(cycle), &node.id);
        let admit = quote!(#guard.#field.admit(&owner, #id, #setup.are_built(&[#(#eager),*]))?;);

        // A bound trait counts as built as soon as the service behind it is.
        let behind = std::iter::successors(Some(node), |node| {
            if let Recipe::Bind(next, _) = node.recipe { Some(&plan.nodes[next]) } else { None }
        });
        let slots: Vec<_> = behind.filter(|node| node.is_shared() && is_at_hand(node.realm)).map(slot).collect();
        (
            if slots.is_empty() {
                quote!(#admit #inputs)
            } else {
                quote!(if #(#slots.is_none())&&* { #admit } #inputs)
            },
            true,
        )
    }
}

fn closure(body: &TokenStream, is_async: bool, is_cyclic: bool) -> TokenStream {
    match (is_async, is_cyclic) {
        (false, false) => quote!(|services| { #body }),
        (true, false) => quote!(|services| di::boxed(async move { #body })),
        (false, true) => quote!({
            let owner = building.watch();
            move |services| { #body }
        }),
        (true, true) => quote!({
            let owner = building.watch();
            move |services| {
                let owner = owner.clone();
                di::boxed(async move { #body })
            }
        }),
    }
}

/// `Ok(value)`, without the needless `Ok(result?)`.
pub fn outcome(value: &TokenStream) -> TokenStream {
    let mut tokens: Vec<_> = value.clone().into_iter().collect();
    let is_mark = |token: Option<&proc_macro2::TokenTree>| matches!(token, Some(proc_macro2::TokenTree::Punct(_)));
    if is_mark(tokens.last()) && !is_mark(tokens.first()) && tokens.pop().is_some_and(|last| last.to_string() == "?") {
        return tokens.into_iter().collect();
    }
    quote!(Ok(#value))
}
