//! Prints a handle: a closure over a weak reference to the services.

use super::expression::Body;
use super::printer::Names;
use super::tokens::{argument, await_if, number, outcome};
use crate::compiler::code::{Code, code, commas, each, separated};
use crate::compiler::plan::parts::{Guard, Handle, NewHandle, NodeId, ROOT, ScopeGuard};

impl Body<'_> {
    pub fn handle(&self, handle: &NewHandle) -> Code {
        let make = match handle.kind {
            Handle::Scoped => return self.scoped(handle),
            Handle::Assisted if handle.is_async => code!(async_assisted),
            Handle::Assisted => code!(assisted),
            Handle::Provider if handle.is_async => code!(async_provider),
            Handle::Provider => code!(provider),
            Handle::Lazy | Handle::Locator if handle.is_async => code!(async_lazy),
            Handle::Lazy | Handle::Locator => code!(lazy),
        };
        let inside = Body::new(self.printer, code!(services));
        let checks = inside.checks(handle);
        let value = outcome(&inside.expr(&handle.value));
        let (inputs, loans) = self.caller_arguments(handle);
        let work = code!(#checks #loans #value);
        let closure =
            if handle.is_async { async_closure(handle, &inputs, &work) } else { closure(handle, &inputs, &work) };
        let services = &self.services;
        code!(di::#make(&#services.this, #closure))
    }

    /// The parameters of a handle's closure, and the statements that lend those which its target only borrows.
    fn caller_arguments(&self, handle: &NewHandle) -> (Code, Code) {
        let Some(ty) = &handle.arguments else { return (code!(services), Code::new()) };
        let all = &self.printer.plan.nodes[handle.target].arguments;
        let names = (0..all.len()).map(argument);
        let pattern = if all.len() == 1 { each(names) } else { code!((#{commas(names)})) };
        let borrowed = (0..all.len()).filter(|&position| all[position].is_borrowed).map(argument);
        (code!(services, #pattern: #ty), each(borrowed.map(|name| code!(let #name = &#name;))))
    }

    fn scoped(&self, handle: &NewHandle) -> Code {
        let container = self.printer.for_realm(ROOT);
        let scope = self.printer.for_realm(self.printer.plan.nodes[handle.target].realm);
        let Names { front, services, .. } = &scope.names;

        let checks = Body::new(&container, code!(services)).checks(handle);
        let opened = await_if(scope.realm.build.is_async);
        let open =
            async_closure(handle, &code!(services), &code!(#checks #front::__open(#services::new(services)) #opened));
        let value = outcome(&Body::new(&scope, code!(scope.0)).expr(&handle.value));
        let closed = await_if(scope.realm.shutdown.is_async);
        let root = self.printer.services_of(ROOT, &self.services);
        let is_async = handle.is_async;
        code! {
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
    fn checks(&self, handle: &NewHandle) -> Code {
        let mut checks = Code::new();
        if let Some(guard) = &handle.guard {
            checks.push(&self.guard(guard, handle.target));
        }
        checks.push(&handle.scope_guard.as_ref().map(|guard| self.scope_guard(guard)));
        if handle.checks_inputs {
            let setup = self.printer.setup(&self.services);
            let target = number(handle.target);
            checks.push(&code!(#setup.require(&WIRING, #target)?;));
        }
        checks
    }

    fn guard(&self, guard: &Guard, target: NodeId) -> Code {
        let are_built = self.are_built(&guard.eager_needs);
        let cycle = self.printer.cycle(guard.cycle, &self.services);
        let id = self.printer.plan.nodes[target].id.as_str();
        let admit = code!(#cycle.admit(&owner, #id, #are_built)?;);
        if guard.unless_built.is_empty() {
            return admit;
        }
        let slots = guard.unless_built.iter().map(|&node| code!(#{self.slot(node)}.get().is_none()));
        code!(if #{separated(slots, "&&")} { #admit })
    }

    fn scope_guard(&self, guard: &ScopeGuard) -> Code {
        let (cycle, are_built) = (self.printer.cycle(guard.cycle, &self.services), self.are_built(&guard.eager_needs));
        let owner = if guard.needs_holder { code!(Some(&owner)) } else { code!(None) };
        let (id, needs) =
            (self.printer.plan.nodes[guard.eager].id.as_str(), guard.needs.iter().map(|&node| number(node)));
        code!(#cycle.admit_scope(#owner, #id, &[#{commas(needs)}], #are_built)?;)
    }

    /// The test of whether `build()` has reached these eager services.
    fn are_built(&self, eager: &[NodeId]) -> Code {
        let pairs = eager.iter().map(|&node| {
            let (slot, node) = (self.slot(node), number(node));
            code!((#node, #slot.get().is_some()))
        });
        let setup = self.printer.setup(&self.services);
        code!(#setup.are_built(&[#{commas(pairs)}]))
    }
}

fn closure(handle: &NewHandle, inputs: &Code, work: &Code) -> Code {
    if !handle.watches_holder() {
        return code!(|#inputs| { #work });
    }
    code!({
        let owner = building.watch();
        move |#inputs| { #work }
    })
}

fn async_closure(handle: &NewHandle, inputs: &Code, work: &Code) -> Code {
    if !handle.watches_holder() {
        return code!(|#inputs| di::boxed(async move { #work }));
    }
    code!({
        let owner = building.watch();
        move |#inputs| {
            let owner = owner.clone();
            di::boxed(async move { #work })
        }
    })
}
