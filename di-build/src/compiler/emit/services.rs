//! Prints the private struct of a realm: a slot for each shared node, and a function for each node.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::block::gate_name;
use super::printer::{Names, Printer, cycle_field};
use super::tokens::{held_type, number, parameters};
use crate::compiler::plan::parts::{Block, Case, Effect, Node, NodeId, ROOT, Recipe, Storage};

/// One field of the struct.
struct Member {
    name: TokenStream,
    ty: TokenStream,
    empty: TokenStream,
}

impl Member {
    fn with_default(name: TokenStream, ty: TokenStream) -> Self {
        Self { name, empty: quote!(#ty::default()), ty }
    }

    fn slot(node: &Node) -> Self {
        let (slot, empty) = match (node.storage, node.effect) {
            (Storage::Early | Storage::Moved, _) => (quote!(di::Early), quote!(default())),
            (_, Effect::Plain) => (quote!(di::Slot), quote!(EMPTY)),
            (_, Effect::Fallible) => (quote!(di::TrySlot), quote!(default())),
            (_, Effect::Async) => (quote!(di::AsyncSlot), quote!(default())),
        };
        let name = &node.name;
        let held = held_type(node);
        Self { name: quote!(#name), ty: quote!(#slot<#held>), empty: quote!(#slot::#empty) }
    }
}

impl Printer<'_> {
    pub fn services(&self) -> TokenStream {
        let name = &self.names.services;
        let members = self.members();
        let declared = members.iter().map(|Member { name, ty, .. }| quote!(#name: #ty));
        let empty = members.iter().map(|Member { name, empty, .. }| quote!(#name: #empty));
        let (parent, passed) = if self.id == ROOT {
            (TokenStream::new(), TokenStream::new())
        } else {
            let root = Names::of("").services;
            (quote!(parent: di::Arc<#root>), quote!(parent))
        };

        let functions = self.realm.layout.nodes.iter().map(|&node| self.function(node));
        let gates = self.realm.layout.gates.iter().map(|(node, branches)| self.gate(*node, branches));
        let hooks = self.hook_functions();
        let build_early = self.build_early();
        let start_up = self.start_up();
        let hooks_impl = self.hooks_impl();
        quote! {
            struct #name { #(#declared,)* #parent }

            impl #name {
                fn new(#parent) -> Self {
                    Self { #(#empty,)* #passed }
                }
                #(#functions)*
                #(#gates)*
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
            members.push(Member::with_default(quote!(workers), quote!(di::Workers)));
        }
        if self.realm.shutdown.has_work {
            members.push(Member::with_default(quote!(shutdown), quote!(di::Shutdown)));
        }
        for &node in &layout.slots {
            members.push(Member::slot(&self.plan.nodes[node]));
        }
        for (node, _) in &layout.gates {
            let name = gate_name(*node);
            members.push(Member {
                name: quote!(#name),
                ty: quote!(di::AsyncSlot<()>),
                empty: quote!(di::AsyncSlot::default()),
            });
        }
        for &cycle in &layout.cycles {
            let field = cycle_field(cycle);
            members.push(Member::with_default(quote!(#field), quote!(di::Cycle)));
        }
        members.push(Member::with_default(quote!(setup), quote!(di::Setup)));
        if layout.is_pinned {
            members.push(Member { name: quote!(this), ty: quote!(di::Weak<Self>), empty: quote!(di::Weak::default()) });
        }
        members
    }

    fn function(&self, id: NodeId) -> TokenStream {
        let node = &self.plan.nodes[id];
        let (mut maker, mut pointer) = (TokenStream::new(), TokenStream::new());
        let mut block = |block: &Block| {
            let work = self.block(block, node);
            if !node.is_called_indirectly {
                return work;
            }
            (maker, pointer) = self.maker(node, &work);
            if node.effect == Effect::Async { quote!(make(self).await) } else { quote!(make(self)) }
        };
        // These statements give the value, an `Outcome` of it or a boxed future of that, by the node's effect.
        let work = match &node.recipe {
            Recipe::Synthetic => return TokenStream::new(),
            Recipe::Construct(own) => self.construction(id, &block(own)),
            Recipe::Select { cases, .. } => self.construction(id, &self.choice(id, cases)),
            Recipe::Bind { block: own, .. } => {
                let work = block(own);
                if node.effect == Effect::Async { quote!(di::boxed(async move { #work })) } else { work }
            }
        };
        let doc = self.defined_at(node);
        let name = &node.name;
        let (ty, inputs) = (held_type(node), parameters(node, &TokenStream::new()));
        let function = match (node.storage, node.effect) {
            (Storage::Slot, _) => slot_function(node, &pointer, &work),
            (_, Effect::Plain) => quote!(fn #name(&self #inputs) -> #ty { #pointer #work }),
            (_, Effect::Fallible) => quote!(fn #name(&self #inputs) -> di::Outcome<#ty> { #pointer #work }),
            (_, Effect::Async) if node.arguments.iter().any(|it| it.is_borrowed) => {
                let inputs = parameters(node, &quote!('a));
                quote!(fn #name<'a>(&'a self #inputs) -> di::BoxFuture<'a, #ty> { #work })
            }
            (_, Effect::Async) => quote!(fn #name(&self #inputs) -> di::BoxFuture<'_, #ty> { #pointer #work }),
        };
        quote!(#doc #function #maker)
    }

    /// A function that does the work, and the statement that puts a pointer to it in `make`.
    fn maker(&self, node: &Node, work: &TokenStream) -> (TokenStream, TokenStream) {
        let (doc, name, ty) = (self.defined_at(node), format_ident!("make_{}", node.name), held_type(node));
        let (output, work) = match node.effect {
            Effect::Plain => (ty, work.clone()),
            Effect::Fallible => (quote!(di::Outcome<#ty>), work.clone()),
            Effect::Async => (quote!(di::BoxFuture<'_, #ty>), quote!(::std::boxed::Box::pin(async move { #work }))),
        };
        (quote!(#doc fn #name(&self) -> #output { #work }), quote!(let make: fn(&Self) -> #output = Self::#name;))
    }

    /// The `match` on the case that `build()` has chosen for a node.
    fn choice(&self, node: NodeId, cases: &[Case]) -> TokenStream {
        let arms = cases.iter().enumerate().map(|(position, case)| {
            let work = self.block(&case.block, &self.plan.nodes[node]);
            if position + 1 == cases.len() {
                return quote!(_ => { #work });
            }
            let position = Literal::usize_unsuffixed(position);
            quote!(#position => { #work })
        });
        let setup = self.setup(&quote!(self));
        let node = number(node);
        quote! {
            match #setup.case(&WIRING, #node) { #(#arms)* }
        }
    }

    /// Puts the work under the node's name, for traces and errors, and under its guard.
    fn construction(&self, id: NodeId, work: &TokenStream) -> TokenStream {
        let (node, member) = (&self.plan.nodes[id], number(id));
        let id = node.id.as_str();
        let guard = node.guarded_by.map(|cycle| self.cycle(cycle, &quote!(self)));
        match (node.effect, guard) {
            (Effect::Plain, None) => quote!(let _span = di::enter(di::Phase::Construct, #id); #work),
            (Effect::Plain, Some(guard)) => {
                quote!(let _span = di::enter(di::Phase::Construct, #id); #guard.run(#member, || { #work }))
            }
            (Effect::Fallible, None) => quote!(di::attempt(di::Phase::Construct, #id, || { #work })),
            (Effect::Fallible, Some(guard)) => {
                quote!(di::attempt(di::Phase::Construct, #id, || #guard.run(#member, || { #work })))
            }
            (Effect::Async, None) => quote!(di::attempt_async(di::Phase::Construct, #id, async move { #work })),
            (Effect::Async, Some(guard)) => {
                quote!(di::attempt_async(di::Phase::Construct, #id, #guard.run_async(#member, async move { #work })))
            }
        }
    }
}

/// The function of a node that any thread may build. A shutdown waits for one that has a hook.
fn slot_function(node: &Node, pointer: &TokenStream, work: &TokenStream) -> TokenStream {
    let (name, ty, step) = (&node.name, held_type(node), node.shutdown_step.map(Literal::usize_unsuffixed));
    let opening = |warm: TokenStream| {
        let step = step.as_ref()?;
        Some(quote! {
            if let Some(service) = self.#name.get() { return #warm; }
            let _opening = di::Opening::begin(self, #step);
        })
    };
    match node.effect {
        Effect::Plain => {
            let opening = opening(quote!(service));
            quote!(#[inline] fn #name(&self) -> &#ty { #opening #pointer self.#name.get_or_init(|| { #work }) })
        }
        Effect::Fallible => {
            let opening = opening(quote!(Ok(service)));
            quote!(#[inline] fn #name(&self) -> di::Outcome<&#ty> { #opening #pointer self.#name.get_or_try_init(|| { #work }) })
        }
        Effect::Async => {
            let mut lookup = quote!(self.#name.get_or_try_init(move || { #work }));
            if let Some(step) = &step {
                lookup = quote!(di::opening_async(self, #step, #lookup));
            }
            quote!(#[inline] fn #name(&self) -> di::Lookup<'_, #ty> { #pointer #lookup })
        }
    }
}
