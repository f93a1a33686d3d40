//! Prints the functions that call the `start`, `run` and `shutdown` hooks of a realm's services.

use proc_macro2::{Ident, Literal};
use quote::format_ident;

use super::expression::Body;
use super::printer::Printer;
use super::tokens::{argument, async_if, await_if, held_type, number};
use crate::compiler::code::{Code, code, commas, each};
use crate::compiler::plan::parts::{Grip, Hook, Node, NodeId, ROOT};

impl Printer<'_> {
    /// A function for each hook.
    pub fn hook_functions(&self) -> Code {
        let mut starts = Code::new();
        let mut stops = Code::new();
        for &id in &self.realm.layout.nodes {
            let node = &self.plan.nodes[id];
            starts.push(&node.start.as_ref().map(|hook| self.start_function(id, hook)));
            starts.push(&node.run.as_ref().map(|hook| self.run_function(id, hook)));
            stops.push(&node.shutdown.as_ref().map(|hook| self.stop_function(node, hook)));
        }
        starts.push(&stops);
        starts
    }

    /// The statement that runs a node's `start` hook.
    pub fn start(&self, node: NodeId) -> Code {
        let node = &self.plan.nodes[node];
        let name = start_name(node);
        let awaited = await_if(node.start.as_ref().is_some_and(|hook| hook.call.is_async));
        code!(self.#name() #awaited?;)
    }

    /// The statement that leaves the workers of `services` for a runtime.
    pub fn offer_workers(&self) -> Code {
        if !self.has_workers() {
            return Code::new();
        }
        let workers = self.plan.workers.iter().map(|&node| code!(services.#{run_name(&self.plan.nodes[node])}()));
        code!(services.workers.offer([#{commas(workers)}]);)
    }

    pub fn has_workers(&self) -> bool {
        self.id == ROOT && !self.plan.workers.is_empty()
    }

    /// The call that shuts down the services behind this borrow.
    pub fn shut_down(&self, services: &Code) -> Code {
        let function = if self.realm.shutdown.is_async { code!(shut_down_async) } else { code!(shut_down) };
        code!(di::#function(#services))
    }

    /// The impl through which di-core reaches the `shutdown` hooks.
    pub fn hooks_impl(&self) -> Code {
        let shutdown = &self.realm.shutdown;
        if !shutdown.has_work {
            return Code::new();
        }
        let (mut ids, mut tests, mut calls) = (Vec::new(), Vec::new(), Vec::new());
        for (step, &id) in shutdown.hooks.iter().enumerate() {
            let (step, node, id) = (Literal::usize_unsuffixed(step), &self.plan.nodes[id], number(id));
            let (slot, stop) = (&node.name, stop_name(node));
            ids.push(node.id.as_str());
            tests.push(code!(#step => self.#slot.get().is_some() && self.setup.owns(#id),));
            calls.push(code!(#step => Self::#stop(self.#slot.built().clone()),));
        }
        let (services, announce) = (&self.names.services, self.announce());
        code! {
            impl di::Hooks for #services {
                fn progress(&self) -> &di::Shutdown { &self.shutdown }
                fn ids(&self) -> &'static [&'static str] { &[#{commas(ids)}] }
                fn is_open(&self, step: usize) -> bool { match step { #{each(tests)} _ => false } }
                fn close(&self, step: usize) -> di::Eventually<'static, ()> {
                    match step { #{each(calls)} _ => di::Eventually::Now(Ok(())) }
                }
                #announce
            }
        }
    }

    fn announce(&self) -> Option<Code> {
        let stop = &self.plan.nodes[self.plan.stop.filter(|_| self.id == ROOT)?].name;
        let forgo = self.has_workers().then(|| code!(self.workers.forgo();));
        Some(code!(fn announce(&self) { if let Some(stop) = self.#stop.get() { stop.request(); } #forgo }))
    }

    fn start_function(&self, id: NodeId, hook: &Hook) -> Code {
        let node = &self.plan.nodes[id];
        let doc = self.defined_at(node);
        let name = start_name(node);
        let service = self.own_instance(id);
        let attempt = self.attempt_hook(node, hook, &code!(Start));
        let asyncness = async_if(hook.call.is_async);
        let awaited = await_if(hook.call.is_async);
        code! {
            #doc
            #asyncness fn #name(&self) -> di::Outcome<()> {
                let Some(service) = #service else { return Ok(()) };
                #attempt #awaited
            }
        }
    }

    fn run_function(&self, id: NodeId, hook: &Hook) -> Code {
        let node = &self.plan.nodes[id];
        let (doc, name, service) = (self.defined_at(node), run_name(node), self.own_instance(id));
        let stop = hook.stop.map(|stop| {
            let (variable, slot) = (argument(0), &self.plan.nodes[stop].name);
            code!(let #variable = di::Stop::clone(self.#slot.built());)
        });
        let (id, call) = (node.id.as_str(), self.hook_call(hook));
        let worker = match hook.call.is_async {
            true => code!(di::Worker::task(#id, async move { #call })),
            false => code!(di::Worker::thread(#id, move || { #call })),
        };
        code!(#doc fn #name(&self) -> Option<di::Worker> { let service = #service?; #stop Some(#worker) })
    }

    fn stop_function(&self, node: &Node, hook: &Hook) -> Code {
        let (doc, name, ty) = (self.defined_at(node), stop_name(node), held_type(node));
        let attempt = self.attempt_hook(node, hook, &code!(Shutdown));
        let when = if hook.call.is_async { code!(Later) } else { code!(Now) };
        code!(#doc fn #name(service: #ty) -> di::Eventually<'static, ()> { di::Eventually::#when(#attempt) })
    }

    /// An `Option` of the node's instance, which is `None` unless the realm has built it itself.
    fn own_instance(&self, node: NodeId) -> Code {
        let slot = &self.plan.nodes[node].name;
        let node = number(node);
        code!(self.setup.own(#node, self.#slot.get()))
    }

    fn attempt_hook(&self, node: &Node, hook: &Hook, phase: &Code) -> Code {
        let (id, call) = (node.id.as_str(), self.hook_call(hook));
        if hook.call.is_async {
            code!(di::attempt_async(di::Phase::#phase, #id, async move { #call }))
        } else {
            code!(di::attempt(di::Phase::#phase, #id, || { #call }))
        }
    }

    /// The statements that call the method on `service`, and give an `Outcome`.
    fn hook_call(&self, hook: &Hook) -> Code {
        let grip = match hook.grip {
            Grip::Shared => Code::new(),
            Grip::Lent => code!(let service = service.lend()?;),
            Grip::LentMutably => code!(let mut service = service.lend()?;),
            Grip::Taken => code!(let service = service.take()?;),
        };
        let call = Body::new(self, code!(self)).statement(&hook.call);
        code!(#grip #call Ok(()))
    }
}

fn start_name(node: &Node) -> Ident {
    format_ident!("start_{}", node.name)
}

fn run_name(node: &Node) -> Ident {
    format_ident!("run_{}", node.name)
}

pub fn stop_name(node: &Node) -> Ident {
    format_ident!("stop_{}", node.name)
}
