//! Prints how a realm builds and starts its eager services, and shuts down what it has built.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::expression::Body;
use super::{Printer, number};
use crate::compiler::plan::model::{Effect, Invocation, Node, Role, Storage};

impl Printer<'_> {
    pub fn lifecycle(&self) -> TokenStream {
        let starts =
            self.nodes().filter_map(|(position, node)| Some(self.start_function(position, node, node.start.as_ref()?)));
        let stops = self
            .nodes()
            .filter_map(|(position, node)| Some(self.stop_function(position, node, node.shutdown.as_ref()?)));
        starts.chain(stops).chain(self.build_early()).chain(self.start_up()).chain(self.shut_down()).collect()
    }

    pub fn shutdown_state(&self) -> Option<TokenStream> {
        let state = if self.realm.shutdown_is_async { quote!(di::AsyncShutdown) } else { quote!(di::Shutdown) };
        self.nodes().any(|(_, node)| node.shutdown.is_some()).then_some(state)
    }

    pub fn has_early(&self) -> bool {
        self.nodes().any(|(_, node)| node.storage != Storage::Slot)
    }

    pub fn has_start_up(&self) -> bool {
        self.nodes().any(|(_, node)| node.is_eager && (node.storage == Storage::Slot || node.start.is_some()))
    }

    /// The test of whether an eager service is still needed, if it can become needless.
    fn is_needed(&self, position: usize) -> Option<TokenStream> {
        let (setup, node) = (self.setup(&quote!(self)), number(position));
        (self.plan.has_wiring_table && self.plan.nodes[position].role == Role::Eager)
            .then(|| quote!(#setup.needs(#node)))
    }

    /// A step of `di::all` that builds an eager async service, or waits for whoever is building it.
    pub fn eager_step(&self, position: usize) -> TokenStream {
        let name = &self.plan.nodes[position].name;
        match self.is_needed(position) {
            Some(is_needed) => quote!(di::step_if(#is_needed, self.#name())),
            None => quote!(di::step(self.#name())),
        }
    }

    fn build_early(&self) -> Option<TokenStream> {
        let steps = self.nodes().filter(|(_, node)| node.storage != Storage::Slot).map(|(position, node)| {
            let (name, checked) = (&node.name, suffix(node.effect));
            let is_needed = self.is_needed(position).into_iter();
            quote!(if self.#name.is_empty() #(&& #is_needed)* { self.#name.set(self.#name() #checked); })
        });
        self.has_early().then(|| quote!(fn build_early(&mut self) -> di::Outcome<()> { #(#steps)* Ok(()) }))
    }

    fn start_up(&self) -> Option<TokenStream> {
        let eager = || self.nodes().filter(|(_, node)| node.is_eager);
        // These need no async service, and would block the others anyway.
        let at_once = eager().filter(|(_, node)| node.effect != Effect::Async && node.storage == Storage::Slot).map(
            |(position, node)| {
                let (name, checked) = (&node.name, suffix(node.effect));
                let build = quote!(self.#name() #checked;);
                self.is_needed(position).map_or_else(|| build.clone(), |is_needed| quote!(if #is_needed { #build }))
            },
        );
        let steps: Vec<_> = eager()
            .filter(|(_, node)| node.effect == Effect::Async)
            .map(|(position, _)| self.eager_step(position))
            .collect();
        let together = (!steps.is_empty()).then(|| quote!(di::all(::std::vec::Vec::from([#(#steps),*])).await?;));
        let starts = eager().filter_map(|(_, node)| {
            let (name, awaited) = (start_name(node), node.start.as_ref()?.is_async.then(|| quote!(.await)));
            Some(quote!(self.#name() #awaited?;))
        });
        let asyncness = (self.realm.start_up == Effect::Async).then(|| quote!(async));
        self.has_start_up().then(|| {
            quote! {
                #asyncness fn start_up(&self) -> di::Outcome<()> {
                    #(#at_once)*
                    #together
                    #(#starts)*
                    Ok(())
                }
            }
        })
    }

    /// Binds `service` if the realm has built the node itself, and otherwise returns `nothing`.
    fn built_service(position: usize, node: &Node, nothing: &TokenStream) -> TokenStream {
        let (name, position) = (&node.name, number(position));
        quote!(let Some(service) = self.setup.own(#position, self.#name.get()) else { return #nothing };)
    }

    fn hook(&self, node: &Node, call: &Invocation, phase: &TokenStream, is_async: bool) -> TokenStream {
        let (id, call) = (&node.id, Body::new(self, node, quote!(self)).statement(call));
        match is_async {
            true => quote!(di::attempt_async(di::Phase::#phase, #id, async move { #call Ok(()) })),
            false => quote!(di::attempt(di::Phase::#phase, #id, || { #call Ok(()) })),
        }
    }

    fn start_function(&self, position: usize, node: &Node, call: &Invocation) -> TokenStream {
        let (doc, name, service) =
            (self.defined_at(node), start_name(node), Self::built_service(position, node, &quote!(Ok(()))));
        let hook = self.hook(node, call, &quote!(Start), call.is_async);
        let (asyncness, awaited) = call.is_async.then(|| (quote!(async), quote!(.await))).unzip();
        quote!(#doc #asyncness fn #name(&self) -> di::Outcome<()> { #service #hook #awaited })
    }

    fn stop_function(&self, position: usize, node: &Node, call: &Invocation) -> TokenStream {
        let (doc, name) = (self.defined_at(node), stop_name(node));
        let hook = self.hook(node, call, &quote!(Shutdown), self.realm.shutdown_is_async);
        if self.realm.shutdown_is_async {
            let (slot, position) = (&node.name, number(position));
            return quote! {
                #doc
                fn #name(&self) -> Option<di::BoxFuture<'static, ()>> {
                    let service = self.setup.own(#position, self.#slot.get())?;
                    Some(#hook)
                }
            };
        }
        let service = Self::built_service(position, node, &quote!(Ok(())));
        quote!(#doc fn #name(&self) -> di::Outcome<()> { #service #hook })
    }

    fn shut_down(&self) -> Option<TokenStream> {
        let steps = self.nodes().rev().filter(|(_, node)| node.shutdown.is_some()).map(|(_, node)| stop_name(node));
        let (asyncness, awaited) = self.realm.shutdown_is_async.then(|| (quote!(async), quote!(.await))).unzip();
        self.shutdown_state().map(|_| {
            quote! {
                #asyncness fn shut_down(&self) -> di::Outcome<()> {
                    self.shutdown.run(self, &[#(Self::#steps),*]) #awaited
                }
            }
        })
    }
}

fn suffix(effect: Effect) -> Option<TokenStream> {
    (effect == Effect::Fallible).then(|| quote!(?))
}

fn start_name(node: &Node) -> Ident {
    format_ident!("start_{}", node.name)
}

fn stop_name(node: &Node) -> Ident {
    format_ident!("stop_{}", node.name)
}
