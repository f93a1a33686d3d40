//! Prints the end of `build()`, where a realm builds and starts its eager services.

use proc_macro2::TokenStream;
use quote::quote;

use super::printer::Printer;
use super::tokens::{async_if, await_if, call_function, mut_if, number};
use crate::compiler::plan::parts::{Cleanup, Field, Filling, NodeId, ROOT};

impl Printer<'_> {
    /// The function that turns the private struct into the public type.
    pub fn open(&self) -> TokenStream {
        let (build, layout) = (&self.realm.build, &self.realm.layout);
        let services = &self.names.services;

        let mut work = self.early_part();
        for field in layout.fields.iter().rev() {
            if field.filling == Filling::MoveBeforePinning {
                let name = &self.plan.nodes[field.node].name;
                work.extend(quote!(let #name = services.#name.take();));
            }
        }
        if layout.is_pinned {
            work.extend(
                quote!(let services = di::Arc::new_cyclic(|this| #services { this: this.clone(), ..services });),
            );
        } else if layout.fields.is_empty() {
            work.extend(quote!(let services = di::Arc::new(services);));
        }
        work.extend(self.later_part(&if layout.is_in_arc() { quote!(&*services) } else { quote!(&services) }));
        work.extend(self.offer_workers());

        let content = if layout.fields.is_empty() {
            quote!(services)
        } else {
            let fields = layout.fields.iter().map(|field| self.filled_field(field));
            quote!(di::Arc::new(Built { #(#fields,)* services }))
        };
        let asyncness = async_if(build.is_async);
        let mutable = mut_if(!build.early.is_empty());
        let deadline = self.has_deadline().then(|| quote!(, deadline: impl ::std::future::Future));
        quote! {
            #asyncness fn __open(#mutable services: #services #deadline) -> di::Outcome<Self> {
                #work
                Ok(Self(#content))
            }
        }
    }

    /// Whether `__open` takes the future of `build_until`, since there is something to wait for.
    pub fn has_deadline(&self) -> bool {
        self.id == ROOT && self.realm.build.start_up.as_ref().is_some_and(|start_up| start_up.is_async)
    }

    fn early_part(&self) -> TokenStream {
        if self.realm.build.early.is_empty() {
            return TokenStream::new();
        }
        let Some(cleanup) = self.cleanup(&quote!(&services)) else { return quote!(services.build_early()?;) };
        let services = &self.names.services;
        quote! {
            if let Err(error) = di::early(&mut services, #services::build_early) {
                let _starting = di::Starting(&services);
                return Err(di::after_cleanup(error, #cleanup));
            }
        }
    }

    fn later_part(&self, borrowed: &TokenStream) -> TokenStream {
        let Some(start_up) = &self.realm.build.start_up else { return TokenStream::new() };
        let mut attempt = quote!(services.start_up());
        if self.has_deadline() {
            attempt = quote!(di::until(deadline, #attempt));
        }
        attempt.extend(await_if(start_up.is_async));
        let Some(cleanup) = self.cleanup(borrowed) else { return quote!(#attempt?;) };
        quote! {
            let starting = di::Starting(#borrowed);
            if let Err(error) = #attempt { return Err(di::after_cleanup(error, #cleanup)); }
            starting.finish();
        }
    }

    /// What a failed `build()` does with the services behind this borrow.
    fn cleanup(&self, borrowed: &TokenStream) -> Option<TokenStream> {
        let call = self.shut_down(borrowed);
        match self.realm.build.cleanup {
            Cleanup::Nothing => None,
            Cleanup::Call => Some(call),
            Cleanup::Await => Some(quote!(#call.await)),
            Cleanup::PollOnce => Some(quote!(di::at_once(#call))),
        }
    }

    fn filled_field(&self, field: &Field) -> TokenStream {
        let name = &self.plan.nodes[field.node].name;
        match field.filling {
            Filling::MoveBeforePinning => quote!(#name),
            Filling::Move => quote!(#name: services.#name.take()),
            Filling::Clone => quote!(#name: services.#name.built().clone()),
        }
    }

    pub fn build_early(&self) -> TokenStream {
        let early = &self.realm.build.early;
        if early.is_empty() {
            return TokenStream::new();
        }
        let statements = early.iter().map(|&id| {
            let node = &self.plan.nodes[id];
            let name = &node.name;
            let value = call_function(&quote!(self), node);
            let and_is_needed = self.is_needed(id).map(|is_needed| quote!(&& #is_needed));
            quote!(if self.#name.is_empty() #and_is_needed { self.#name.set(#value); })
        });
        quote!(fn build_early(&mut self) -> di::Outcome<()> { #(#statements)* Ok(()) })
    }

    pub fn start_up(&self) -> TokenStream {
        let Some(start_up) = &self.realm.build.start_up else { return TokenStream::new() };
        let at_once = start_up.at_once.iter().map(|&node| {
            let build = call_function(&quote!(self), &self.plan.nodes[node]);
            match self.is_needed(node) {
                Some(is_needed) => quote!(if #is_needed { #build; }),
                None => quote!(#build;),
            }
        });
        let together = self.together(&start_up.branches);
        let starts = start_up.hooks.iter().map(|&node| self.start(node));
        let asyncness = async_if(start_up.is_async);
        quote! {
            #asyncness fn start_up(&self) -> di::Outcome<()> {
                #(#at_once)*
                #together
                #(#starts)*
                Ok(())
            }
        }
    }

    /// The test of whether an eager service is still needed, if it can become needless.
    pub fn is_needed(&self, node: NodeId) -> Option<TokenStream> {
        if !self.plan.nodes[node].can_become_needless {
            return None;
        }
        let setup = self.setup(&quote!(self));
        let node = number(node);
        Some(quote!(#setup.needs(#node)))
    }
}
