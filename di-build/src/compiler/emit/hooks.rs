//! Prints the functions that call the `start` and `shutdown` hooks of a realm's services.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::expression::Body;
use super::printer::Printer;
use super::tokens::{async_if, await_if, number};
use crate::compiler::plan::parts::{Invocation, Node, NodeId};

impl Printer<'_> {
    /// A function for each hook.
    pub fn hook_functions(&self) -> TokenStream {
        let mut starts = TokenStream::new();
        let mut stops = TokenStream::new();
        for &id in &self.realm.layout.nodes {
            let node = &self.plan.nodes[id];
            if let Some(call) = &node.start {
                starts.extend(self.start_function(id, call));
            }
            if let Some(call) = &node.shutdown {
                stops.extend(self.stop_function(id, call));
            }
        }
        starts.extend(stops);
        starts
    }

    /// The statement that runs a node's `start` hook.
    pub fn start(&self, node: NodeId) -> TokenStream {
        let node = &self.plan.nodes[node];
        let name = start_name(node);
        let awaited = await_if(node.start.as_ref().is_some_and(|call| call.is_async));
        quote!(self.#name() #awaited?;)
    }

    /// The function that runs all `shutdown` hooks.
    pub fn shut_down(&self) -> TokenStream {
        let shutdown = &self.realm.shutdown;
        if shutdown.hooks.is_empty() {
            return TokenStream::new();
        }
        let stops = shutdown.hooks.iter().map(|&node| stop_name(&self.plan.nodes[node]));
        let asyncness = async_if(shutdown.is_async);
        let awaited = await_if(shutdown.is_async);
        quote! {
            #asyncness fn shut_down(&self) -> di::Outcome<()> {
                self.shutdown.run(self, &[#(Self::#stops),*]) #awaited
            }
        }
    }

    fn start_function(&self, id: NodeId, call: &Invocation) -> TokenStream {
        let node = &self.plan.nodes[id];
        let doc = self.defined_at(node);
        let name = start_name(node);
        let service = self.own_instance(id);
        let attempt = self.attempt_hook(node, call, &quote!(Start), call.is_async);
        let asyncness = async_if(call.is_async);
        let awaited = await_if(call.is_async);
        quote! {
            #doc
            #asyncness fn #name(&self) -> di::Outcome<()> {
                let Some(service) = #service else { return Ok(()) };
                #attempt #awaited
            }
        }
    }

    fn stop_function(&self, id: NodeId, call: &Invocation) -> TokenStream {
        let node = &self.plan.nodes[id];
        let doc = self.defined_at(node);
        let name = stop_name(node);
        let service = self.own_instance(id);
        let attempt = self.attempt_hook(node, call, &quote!(Shutdown), self.realm.shutdown.is_async);
        if self.realm.shutdown.is_async {
            return quote! {
                #doc
                fn #name(&self) -> Option<di::BoxFuture<'static, ()>> {
                    let service = #service?;
                    Some(#attempt)
                }
            };
        }
        quote! {
            #doc
            fn #name(&self) -> di::Outcome<()> {
                let Some(service) = #service else { return Ok(()) };
                #attempt
            }
        }
    }

    /// An `Option` of the node's instance, which is `None` unless the realm has built it itself.
    fn own_instance(&self, node: NodeId) -> TokenStream {
        let slot = &self.plan.nodes[node].name;
        let node = number(node);
        quote!(self.setup.own(#node, self.#slot.get()))
    }

    fn attempt_hook(&self, node: &Node, call: &Invocation, phase: &TokenStream, is_async: bool) -> TokenStream {
        let id = node.id.as_str();
        let call = Body::new(self, quote!(self)).statement(call);
        if is_async {
            quote!(di::attempt_async(di::Phase::#phase, #id, async move { #call Ok(()) }))
        } else {
            quote!(di::attempt(di::Phase::#phase, #id, || { #call Ok(()) }))
        }
    }
}

fn start_name(node: &Node) -> Ident {
    format_ident!("start_{}", node.name)
}

fn stop_name(node: &Node) -> Ident {
    format_ident!("stop_{}", node.name)
}
