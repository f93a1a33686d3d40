//! Prints the private struct of a realm: a slot for each shared node, and a function for each node.

use proc_macro2::Literal;
use quote::format_ident;

use super::block::gate_name;
use super::printer::{Names, Printer, cycle_field};
use super::tokens::{held_type, number, parameters};
use crate::compiler::code::{Code, code, each, terminated};
use crate::compiler::plan::parts::{Block, Case, Effect, Node, NodeId, ROOT, Recipe, Storage};

/// One field of the struct.
struct Member {
    name: Code,
    ty: Code,
    empty: Code,
}

impl Member {
    fn with_default(name: Code, ty: Code) -> Self {
        Self { name, empty: code!(#ty::default()), ty }
    }

    fn slot(node: &Node) -> Self {
        let (slot, empty) = match (node.storage, node.effect) {
            (Storage::Early | Storage::Moved, _) => (code!(di::Early), code!(default())),
            (_, Effect::Plain) => (code!(di::Slot), code!(EMPTY)),
            (_, Effect::Fallible) => (code!(di::TrySlot), code!(default())),
            (_, Effect::Async) => (code!(di::AsyncSlot), code!(default())),
        };
        let name = &node.name;
        let held = held_type(node);
        Self { name: code!(#name), ty: code!(#slot<#held>), empty: code!(#slot::#empty) }
    }
}

impl Printer<'_> {
    pub fn services(&self) -> Code {
        let name = &self.names.services;
        let members = self.members();
        let declared = members.iter().map(|Member { name, ty, .. }| code!(#name: #ty));
        let empty = members.iter().map(|Member { name, empty, .. }| code!(#name: #empty));
        let (parent, passed) = if self.id == ROOT {
            (Code::new(), Code::new())
        } else {
            let root = Names::of("").services;
            (code!(parent: di::Arc<#root>), code!(parent))
        };

        let functions = self.realm.layout.nodes.iter().map(|&node| self.function(node));
        let gates = self.realm.layout.gates.iter().map(|(node, branches)| self.gate(*node, branches));
        let hooks = self.hook_functions();
        let build_early = self.build_early();
        let start_up = self.start_up();
        let hooks_impl = self.hooks_impl();
        code! {
            struct #name { #{terminated(declared)} #parent }

            impl #name {
                fn new(#parent) -> Self {
                    Self { #{terminated(empty)} #passed }
                }
                #{each(functions)}
                #{each(gates)}
                #hooks
                #build_early
                #start_up
            }

            #hooks_impl
        }
    }

    /// In the order in which they are dropped.
    fn members(&self) -> Vec<Member> {
        let layout = &self.realm.layout;
        let mut members = Vec::new();
        if self.has_workers() {
            members.push(Member::with_default(code!(workers), code!(di::Workers)));
        }
        if self.realm.shutdown.has_work {
            members.push(Member::with_default(code!(shutdown), code!(di::Shutdown)));
        }
        for &node in &layout.slots {
            members.push(Member::slot(&self.plan.nodes[node]));
        }
        for (node, _) in &layout.gates {
            let name = gate_name(*node);
            members.push(Member {
                name: code!(#name),
                ty: code!(di::AsyncSlot<()>),
                empty: code!(di::AsyncSlot::default()),
            });
        }
        for &cycle in &layout.cycles {
            let field = cycle_field(cycle);
            members.push(Member::with_default(code!(#field), code!(di::Cycle)));
        }
        members.push(Member::with_default(code!(setup), code!(di::Setup)));
        if layout.is_pinned {
            members.push(Member { name: code!(this), ty: code!(di::Weak<Self>), empty: code!(di::Weak::default()) });
        }
        members
    }

    fn function(&self, id: NodeId) -> Code {
        let node = &self.plan.nodes[id];
        let (mut maker, mut pointer) = (Code::new(), Code::new());
        let mut block = |block: &Block| {
            let work = self.block(block, node);
            if !node.is_called_indirectly {
                return work;
            }
            (maker, pointer) = self.maker(node, &work);
            if node.effect == Effect::Async { code!(make(self).await) } else { code!(make(self)) }
        };
        // These statements give the value, an `Outcome` of it or a boxed future of that, by the node's effect.
        let work = match &node.recipe {
            Recipe::Synthetic => return Code::new(),
            Recipe::Construct(own) => self.construction(id, &block(own)),
            Recipe::Select { cases, .. } => self.construction(id, &self.choice(id, cases)),
            Recipe::Bind { block: own, .. } => {
                let work = block(own);
                if node.effect == Effect::Async { code!(di::boxed(async move { #work })) } else { work }
            }
        };
        let doc = self.defined_at(node);
        let name = &node.name;
        let (ty, inputs) = (held_type(node), parameters(node, &Code::new()));
        let function = match (node.storage, node.effect) {
            (Storage::Slot, _) => slot_function(node, &pointer, &work),
            (_, Effect::Plain) => code!(fn #name(&self #inputs) -> #ty { #pointer #work }),
            (_, Effect::Fallible) => code!(fn #name(&self #inputs) -> di::Outcome<#ty> { #pointer #work }),
            (_, Effect::Async) if node.arguments.iter().any(|it| it.is_borrowed) => {
                let inputs = parameters(node, &code!('a));
                code!(fn #name<'a>(&'a self #inputs) -> di::BoxFuture<'a, #ty> { #work })
            }
            (_, Effect::Async) => code!(fn #name(&self #inputs) -> di::BoxFuture<'_, #ty> { #pointer #work }),
        };
        code!(#doc #function #maker)
    }

    /// A function that does the work, and the statement that puts a pointer to it in `make`.
    fn maker(&self, node: &Node, work: &Code) -> (Code, Code) {
        let (doc, name, ty) = (self.defined_at(node), format_ident!("make_{}", node.name), held_type(node));
        let (output, work) = match node.effect {
            Effect::Plain => (ty, work.clone()),
            Effect::Fallible => (code!(di::Outcome<#ty>), work.clone()),
            Effect::Async => (code!(di::BoxFuture<'_, #ty>), code!(::std::boxed::Box::pin(async move { #work }))),
        };
        (code!(#doc fn #name(&self) -> #output { #work }), code!(let make: fn(&Self) -> #output = Self::#name;))
    }

    /// The `match` on the case that `build()` has chosen for a node.
    fn choice(&self, node: NodeId, cases: &[Case]) -> Code {
        let arms = cases.iter().enumerate().map(|(position, case)| {
            let work = self.block(&case.block, &self.plan.nodes[node]);
            if position + 1 == cases.len() {
                return code!(_ => { #work });
            }
            let position = Literal::usize_unsuffixed(position);
            code!(#position => { #work })
        });
        let setup = self.setup(&code!(self));
        let node = number(node);
        code! {
            match #setup.case(&WIRING, #node) { #{each(arms)} }
        }
    }

    /// Puts the work under the node's name, for traces and errors, and under its guard.
    fn construction(&self, id: NodeId, work: &Code) -> Code {
        let (node, member) = (&self.plan.nodes[id], number(id));
        let id = node.id.as_str();
        let guard = node.guarded_by.map(|cycle| self.cycle(cycle, &code!(self)));
        match (node.effect, guard) {
            (Effect::Plain, None) => code!(let _span = di::enter(di::Phase::Construct, #id); #work),
            (Effect::Plain, Some(guard)) => {
                code!(let _span = di::enter(di::Phase::Construct, #id); #guard.run(#member, || { #work }))
            }
            (Effect::Fallible, None) => code!(di::attempt(di::Phase::Construct, #id, || { #work })),
            (Effect::Fallible, Some(guard)) => {
                code!(di::attempt(di::Phase::Construct, #id, || #guard.run(#member, || { #work })))
            }
            (Effect::Async, None) => code!(di::attempt_async(di::Phase::Construct, #id, async move { #work })),
            (Effect::Async, Some(guard)) => {
                code!(di::attempt_async(di::Phase::Construct, #id, #guard.run_async(#member, async move { #work })))
            }
        }
    }
}

/// The function of a node that any thread may build. A shutdown waits for one that has a hook.
fn slot_function(node: &Node, pointer: &Code, work: &Code) -> Code {
    let (name, ty, step) = (&node.name, held_type(node), node.shutdown_step.map(Literal::usize_unsuffixed));
    let opening = |warm: Code| {
        let step = step.as_ref()?;
        Some(code! {
            if let Some(service) = self.#name.get() { return #warm; }
            let _opening = di::Opening::begin(self, #step);
        })
    };
    match node.effect {
        Effect::Plain => {
            let opening = opening(code!(service));
            code!(#[inline] fn #name(&self) -> &#ty { #opening #pointer self.#name.get_or_init(|| { #work }) })
        }
        Effect::Fallible => {
            let opening = opening(code!(Ok(service)));
            code!(#[inline] fn #name(&self) -> di::Outcome<&#ty> { #opening #pointer self.#name.get_or_try_init(|| { #work }) })
        }
        Effect::Async => {
            let mut lookup = code!(self.#name.get_or_try_init(move || { #work }));
            if let Some(step) = &step {
                lookup = code!(di::opening_async(self, #step, #lookup));
            }
            code!(#[inline] fn #name(&self) -> di::Lookup<'_, #ty> { #pointer #lookup })
        }
    }
}
