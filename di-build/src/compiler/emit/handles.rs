//! Prints a handle: a closure over a weak reference to the services.

use proc_macro2::TokenStream;
use quote::quote;

use super::expression::Body;
use super::printer::Names;
use super::tokens::{argument, await_if, number, outcome};
use crate::compiler::plan::parts::{Guard, Handle, NewHandle, NodeId, ROOT, ScopeGuard};

impl Body<'_> {
    pub fn handle(&self, handle: &NewHandle) -> TokenStream {
        let make = match handle.kind {
            Handle::Scoped => return self.scoped(handle),
            Handle::Assisted if handle.is_async => quote!(async_assisted),
            Handle::Assisted => quote!(assisted),
            Handle::Provider if handle.is_async => quote!(async_provider),
            Handle::Provider => quote!(provider),
            Handle::Lazy | Handle::Locator if handle.is_async => quote!(async_lazy),
            Handle::Lazy | Handle::Locator => quote!(lazy),
        };
        let inside = Body::new(self.printer, quote!(services));
        let checks = inside.checks(handle);
        let value = outcome(&inside.expr(&handle.value));
        let (inputs, loans) = self.caller_arguments(handle);
        let work = quote!(#checks #loans #value);
        let closure =
            if handle.is_async { async_closure(handle, &inputs, &work) } else { closure(handle, &inputs, &work) };
        let services = &self.services;
        quote!(di::#make(&#services.this, #closure))
    }

    /// The parameters of a handle's closure, and the statements that lend those which its target only borrows.
    fn caller_arguments(&self, handle: &NewHandle) -> (TokenStream, TokenStream) {
        let Some(ty) = &handle.arguments else { return (quote!(services), TokenStream::new()) };
        let all = &self.printer.plan.nodes[handle.target].arguments;
        let names = (0..all.len()).map(argument);
        let pattern = if all.len() == 1 { quote!(#(#names)*) } else { quote!((#(#names),*)) };
        let borrowed = (0..all.len()).filter(|&position| all[position].is_borrowed).map(argument);
        (quote!(services, #pattern: #ty), quote!(#(let #borrowed = &#borrowed;)*))
    }

    fn scoped(&self, handle: &NewHandle) -> TokenStream {
        let container = self.printer.for_realm(ROOT);
        let scope = self.printer.for_realm(self.printer.plan.nodes[handle.target].realm);
        let Names { front, services, .. } = &scope.names;

        let checks = Body::new(&container, quote!(services)).checks(handle);
        let opened = await_if(scope.realm.build.is_async);
        let open =
            async_closure(handle, &quote!(services), &quote!(#checks #front::__open(#services::new(services)) #opened));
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
        checks.extend(handle.scope_guard.as_ref().map(|guard| self.scope_guard(guard)));
        if handle.checks_inputs {
            let setup = self.printer.setup(&self.services);
            let target = number(handle.target);
            checks.extend(quote!(#setup.require(&WIRING, #target)?;));
        }
        checks
    }

    fn guard(&self, guard: &Guard, target: NodeId) -> TokenStream {
        let are_built = self.are_built(&guard.eager_needs);
        let cycle = self.printer.cycle(guard.cycle, &self.services);
        let id = self.printer.plan.nodes[target].id.as_str();
        let admit = quote!(#cycle.admit(&owner, #id, #are_built)?;);
        if guard.unless_built.is_empty() {
            return admit;
        }
        let slots = guard.unless_built.iter().map(|&node| self.slot(node));
        quote!(if #(#slots.get().is_none())&&* { #admit })
    }

    fn scope_guard(&self, guard: &ScopeGuard) -> TokenStream {
        let (cycle, are_built) = (self.printer.cycle(guard.cycle, &self.services), self.are_built(&guard.eager_needs));
        let owner = if guard.needs_holder { quote!(Some(&owner)) } else { quote!(None) };
        let (id, needs) =
            (self.printer.plan.nodes[guard.eager].id.as_str(), guard.needs.iter().map(|&node| number(node)));
        quote!(#cycle.admit_scope(#owner, #id, &[#(#needs),*], #are_built)?;)
    }

    /// The test of whether `build()` has reached these eager services.
    fn are_built(&self, eager: &[NodeId]) -> TokenStream {
        let pairs = eager.iter().map(|&node| {
            let (slot, node) = (self.slot(node), number(node));
            quote!((#node, #slot.get().is_some()))
        });
        let setup = self.printer.setup(&self.services);
        quote!(#setup.are_built(&[#(#pairs),*]))
    }
}

fn closure(handle: &NewHandle, inputs: &TokenStream, work: &TokenStream) -> TokenStream {
    if !handle.watches_holder() {
        return quote!(|#inputs| { #work });
    }
    quote!({
        let owner = building.watch();
        move |#inputs| { #work }
    })
}

fn async_closure(handle: &NewHandle, inputs: &TokenStream, work: &TokenStream) -> TokenStream {
    if !handle.watches_holder() {
        return quote!(|#inputs| di::boxed(async move { #work }));
    }
    quote!({
        let owner = building.watch();
        move |#inputs| {
            let owner = owner.clone();
            di::boxed(async move { #work })
        }
    })
}
