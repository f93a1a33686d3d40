//! Prints the private struct of a realm: a slot for each shared node, and a function for each node.

use di_index::identifiers;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::expression::Body;
use super::handles::{cycle_field, outcome};
use super::{Names, Printer, number};
use crate::compiler::plan::model::{Effect, Expr, Holding, Node, ROOT, Recipe, Step, Storage};

/// What a slot holds, or what a node that isn't shared gives.
pub fn held_type(node: &Node) -> TokenStream {
    let ty = &node.ty;
    match node.holding {
        Holding::Shared | Holding::Arc => quote!(di::Arc<#ty>),
        Holding::Optional => quote!(Option<di::Arc<#ty>>),
        Holding::Value => quote!(#ty),
        Holding::Box => quote!(Box<#ty>),
    }
}

impl Printer<'_> {
    pub fn services(&self) -> TokenStream {
        let (name, root) = (&self.names.services, Names::of("").services);
        // Fields are dropped in order, so dependents come first.
        let slots = self.nodes().rev().filter(|(_, node)| node.is_shared()).map(|(_, node)| {
            let (slot, empty) = match node.effect {
                _ if node.storage != Storage::Slot => (quote!(di::Early), quote!(default())),
                Effect::Plain => (quote!(di::Slot), quote!(EMPTY)),
                Effect::Fallible => (quote!(di::TrySlot), quote!(default())),
                Effect::Async => (quote!(di::AsyncSlot), quote!(default())),
            };
            let (name, held) = (&node.name, held_type(node));
            (quote!(#name: #slot<#held>), quote!(#name: #slot::#empty))
        });
        let field = |name: Ident, ty: TokenStream| (quote!(#name: #ty), quote!(#name: #ty::default()));
        let shutdown = self.shutdown_state().map(|state| field(identifiers::internal("shutdown"), state));
        let cycles = self.plan.cycles.iter().enumerate().filter(|(_, realm)| **realm == self.position);
        let this = self.realm.is_pinned.then(|| (quote!(this: di::Weak<Self>), quote!(this: di::Weak::default())));
        let (declared, empty): (Vec<_>, Vec<_>) = (shutdown.into_iter().chain(slots))
            .chain(cycles.map(|(cycle, _)| field(cycle_field(cycle), quote!(di::Cycle))))
            .chain([field(identifiers::internal("setup"), quote!(di::Setup))])
            .chain(this)
            .unzip();
        let (parent, passed) =
            (self.position != ROOT).then(|| (quote!(parent: di::Arc<#root>), quote!(parent))).unzip();

        let functions = self.nodes().map(|(position, node)| self.function(position, node));
        let lifecycle = self.lifecycle();
        quote! {
            struct #name { #(#declared,)* #parent }

            impl #name {
                fn new(#parent) -> Self {
                    Self { #(#empty,)* #passed }
                }
                #(#functions)*
                #lifecycle
            }
        }
    }

    fn function(&self, position: usize, node: &Node) -> TokenStream {
        let Some(work) = self.construction(position, node) else { return TokenStream::new() };
        let (doc, name, ty) = (self.defined_at(node), &node.name, held_type(node));
        let function = match (node.is_shared() && node.storage == Storage::Slot, node.effect) {
            (true, Effect::Plain) => quote!(#[inline] fn #name(&self) -> &#ty { self.#name.get_or_init(|| { #work }) }),
            (true, Effect::Fallible) => {
                quote!(#[inline] fn #name(&self) -> di::Outcome<&#ty> { self.#name.get_or_try_init(|| { #work }) })
            }
            (true, Effect::Async) => {
                quote!(#[inline] fn #name(&self) -> di::Lookup<'_, #ty> { self.#name.get_or_try_init(move || { #work }) })
            }
            (false, Effect::Plain) => quote!(fn #name(&self) -> #ty { #work }),
            (false, Effect::Fallible) => quote!(fn #name(&self) -> di::Outcome<#ty> { #work }),
            (false, Effect::Async) => quote!(fn #name(&self) -> di::BoxFuture<'_, #ty> { #work }),
        };
        quote!(#doc #function)
    }

    /// Statements that give the value, an `Outcome` of it or a boxed future of that, by the node's effect.
    fn construction(&self, position: usize, node: &Node) -> Option<TokenStream> {
        let work = match &node.recipe {
            Recipe::Synthetic => return None,
            Recipe::Construct(steps, result) => self.block(node, steps, result),
            Recipe::Bind(_, value) => {
                let work = self.block(node, &[], value);
                return Some(if node.effect == Effect::Async { quote!(di::boxed(async move { #work })) } else { work });
            }
            Recipe::Select(_, cases) => {
                let arms = cases.iter().enumerate().map(|(case, (.., value))| {
                    let (case, work) = (
                        if case + 1 == cases.len() { quote!(_) } else { number(case).into_token_stream() },
                        self.block(node, &[], value),
                    );
                    quote!(#case => { #work })
                });
                let (setup, position) = (self.setup(&quote!(self)), number(position));
                quote! {
                    match #setup.case(&WIRING, #position) { #(#arms)* }
                }
            }
        };
        let guard = node.cycle.map(|cycle| {
            let (services, field) = (self.services_of(self.plan.cycles[cycle], &quote!(self)), cycle_field(cycle));
            quote!(#services.#field)
        });
        let id = &node.id;
        Some(match (node.effect, guard) {
            (Effect::Plain, None) => quote!(let _span = di::enter(di::Phase::Construct, #id); #work),
            (Effect::Plain, Some(guard)) => {
                quote!(let _span = di::enter(di::Phase::Construct, #id); #guard.run(|| { #work }))
            }
            (Effect::Fallible, None) => quote!(di::attempt(di::Phase::Construct, #id, || { #work })),
            (Effect::Fallible, Some(guard)) => {
                quote!(di::attempt(di::Phase::Construct, #id, || #guard.run(|| { #work })))
            }
            (Effect::Async, None) => quote!(di::attempt_async(di::Phase::Construct, #id, async move { #work })),
            (Effect::Async, Some(guard)) => {
                quote!(di::attempt_async(di::Phase::Construct, #id, #guard.run_async(async move { #work })))
            }
        })
    }

    fn block(&self, node: &Node, steps: &[Step], result: &Expr) -> TokenStream {
        let mut body = Body::new(self, node, quote!(self));
        body.steps = Some(node.waits_for.iter().map(|&eager| self.eager_step(eager)).collect());
        // The last value needs no variable if it is the result.
        let (steps, result) = match (steps, result) {
            ([steps @ .., Step::Let(value, _)], Expr::Service) => (steps, value),
            other => other,
        };
        let statements: Vec<TokenStream> = steps.iter().map(|step| body.step(step)).collect();
        let result = body.expr(result);
        let result = if node.effect == Effect::Plain { result } else { outcome(&result) };

        let building = body.has_cyclic_handle.then(|| quote!(let building = di::Building::begin();));
        let first = body
            .steps
            .filter(|steps| !steps.is_empty())
            .map(|steps| quote!(di::all(::std::vec::Vec::from([#(#steps),*])).await?;));
        let variables = body.variables;
        quote!(#building #(#variables)* #first #(#statements)* #result)
    }
}
