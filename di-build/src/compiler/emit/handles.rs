//! Prints a handle: a closure over a weak reference to the services.

use proc_macro2::TokenStream;
use quote::quote;

use super::expression::Body;
use super::printer::Names;
use super::tokens::{await_if, number, outcome};
use crate::compiler::plan::parts::{Guard, Handle, NewHandle, NodeId, ROOT};

impl Body<'_> {
    pub fn handle(&self, handle: &NewHandle) -> TokenStream {
        let make = match handle.kind {
            Handle::Scoped => return self.scoped(handle),
            Handle::Provider if handle.is_async => quote!(async_provider),
            Handle::Provider => quote!(provider),
            Handle::Lazy | Handle::Locator if handle.is_async => quote!(async_lazy),
            Handle::Lazy | Handle::Locator => quote!(lazy),
        };
        let inside = Body::new(self.printer, quote!(services));
        let checks = inside.checks(handle);
        let value = outcome(&inside.expr(&handle.value));
        let work = quote!(#checks #value);
        let closure = if handle.is_async { async_closure(handle, &work) } else { closure(handle, &work) };
        let services = &self.services;
        quote!(di::#make(&#services.this, #closure))
    }

    fn scoped(&self, handle: &NewHandle) -> TokenStream {
        let container = self.printer.for_realm(ROOT);
        let scope = self.printer.for_realm(self.printer.plan.nodes[handle.target].realm);
        let Names { front, services, .. } = &scope.names;

        let checks = Body::new(&container, quote!(services)).checks(handle);
        let opened = await_if(scope.realm.build.is_async);
        let open = async_closure(handle, &quote!(#checks #front::__open(#services::new(services)) #opened));
        let value = outcome(&Body::new(&scope, quote!(scope.0)).expr(&handle.value));
        let closed = await_if(scope.realm.shutdown.is_async);
        let root = self.printer.services_of(ROOT, &self.services);
        let is_async = handle.is_async;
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

    /// The statements that run before a handle builds its target.
    fn checks(&self, handle: &NewHandle) -> TokenStream {
        let mut checks = TokenStream::new();
        if let Some(guard) = &handle.guard {
            checks.extend(self.guard(guard, handle.target));
        }
        if handle.checks_inputs {
            let setup = self.printer.setup(&self.services);
            let target = number(handle.target);
            checks.extend(quote!(#setup.require(&WIRING, #target)?;));
        }
        checks
    }

    fn guard(&self, guard: &Guard, target: NodeId) -> TokenStream {
        let eager = guard.eager_needs.iter().map(|&node| {
            let slot = self.slot(node);
            let node = number(node);
            quote!((#node, #slot.get().is_some()))
        });
        let cycle = self.printer.cycle(guard.cycle, &self.services);
        let setup = self.printer.setup(&self.services);
        let id = self.printer.plan.nodes[target].id.as_str();
        let admit = quote!(#cycle.admit(&owner, #id, #setup.are_built(&[#(#eager),*]))?;);
        if guard.unless_built.is_empty() {
            return admit;
        }
        let slots = guard.unless_built.iter().map(|&node| self.slot(node));
        quote!(if #(#slots.get().is_none())&&* { #admit })
    }
}

fn closure(handle: &NewHandle, work: &TokenStream) -> TokenStream {
    if handle.guard.is_none() {
        return quote!(|services| { #work });
    }
    quote!({
        let owner = building.watch();
        move |services| { #work }
    })
}

fn async_closure(handle: &NewHandle, work: &TokenStream) -> TokenStream {
    if handle.guard.is_none() {
        return quote!(|services| di::boxed(async move { #work }));
    }
    quote!({
        let owner = building.watch();
        move |services| {
            let owner = owner.clone();
            di::boxed(async move { #work })
        }
    })
}
