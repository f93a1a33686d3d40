//! Prints a block: the branches that it awaits together, its steps and its result.

use di_index::identifiers;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::expression::Body;
use super::hooks::stop_name;
use super::printer::Printer;
use super::tokens::{begin_function, mut_if, outcome};
use crate::compiler::plan::parts::{Block, Branch, Effect, Expr, Node, NodeId, Numbered, Step};

impl Printer<'_> {
    /// `node` is the one whose function has the block.
    pub fn block(&self, block: &Block, node: &Node) -> TokenStream {
        let mut code = TokenStream::new();
        if block.has_guarded_handle {
            code.extend(quote!(let building = di::Building::begin();));
        }
        code.extend(self.together(&block.branches));

        // The last value needs no variable if it is the result.
        let (steps, result) = match (block.steps.as_slice(), &block.result) {
            ([steps @ .., Step::Let { value, .. }], Expr::Service) => (steps, value),
            other => other,
        };
        let body = Body::new(self, quote!(self));
        let (first, unfinished) = steps.split_at(block.unfinished_from.unwrap_or(steps.len()));
        for step in first {
            code.extend(body.step(step));
        }
        let result = body.expr(result);
        if let (Some(position), [Step::Let { value, is_mutable }, rest @ ..]) = (node.shutdown_step, unfinished) {
            let (position, stop) = (Literal::usize_unsuffixed(position), stop_name(node));
            // A further try begins only when the last has been shut down.
            if node.effect == Effect::Async {
                code = quote!(di::close_unfinished(self, #position).await; #code);
            }
            let (value, mutable) = (body.expr(value), mut_if(*is_mutable));
            code.extend(quote! {
                let #mutable unfinished = di::Unfinished::new(self, #position, #value, |service| Self::#stop(#result));
            });
            let inside = Body { variable: quote!((*unfinished)), ..body };
            code.extend(rest.iter().map(|step| inside.step(step)));
            code.extend(quote!(let service = di::Unfinished::finish(unfinished);));
        }
        code.extend(if node.effect == Effect::Plain { result } else { outcome(&result) });
        code
    }

    /// The statements that run the branches concurrently.
    pub fn together(&self, branches: &[Branch]) -> TokenStream {
        let mut code = TokenStream::new();
        if branches.is_empty() {
            return code;
        }
        for branch in branches {
            if let Branch::Deliver { variable, .. } = branch {
                let variable = delivery(*variable);
                code.extend(quote!(let mut #variable = None;));
            }
        }
        let branches = branches.iter().map(|branch| self.branch(branch));
        code.extend(quote!(di::all(::std::vec::Vec::from([#(#branches),*])).await?;));
        code
    }

    fn branch(&self, branch: &Branch) -> TokenStream {
        let (Branch::Fill(id) | Branch::Pass(id) | Branch::Deliver { node: id, .. }) = *branch;
        let node = &self.plan.nodes[id];
        let services = self.services_of(node.realm, &quote!(self));
        let call = begin_function(&services, node);
        match branch {
            Branch::Fill(_) => match self.is_needed(id) {
                Some(is_needed) => quote!(di::step_if(#is_needed, #call)),
                None => quote!(di::step(#call)),
            },
            Branch::Pass(_) => {
                let gate = gate_name(id);
                quote!(di::step(#services.#gate()))
            }
            Branch::Deliver { variable, .. } => {
                let variable = delivery(*variable);
                quote!(di::deliver(&mut #variable, #call))
            }
        }
    }

    /// The function that awaits what is behind a gate. Its slot has that done once.
    pub fn gate(&self, node: NodeId, branches: &[Branch]) -> TokenStream {
        let (name, together) = (gate_name(node), self.together(branches));
        quote! {
            fn #name(&self) -> di::Lookup<'_, ()> {
                self.#name.get_or_try_init(move || di::boxed(async move { #together Ok(()) }))
            }
        }
    }
}

impl Body<'_> {
    fn step(&self, step: &Step) -> TokenStream {
        match step {
            Step::Let { value, is_mutable } => {
                let value = self.expr(value);
                let mutable = mut_if(*is_mutable);
                quote!(let #mutable service = #value;)
            }
            Step::Lend { variable, value } => {
                let (variable, value) = (loan(*variable), self.expr(value));
                quote!(let #variable = #value;)
            }
            Step::Prepare(value) => {
                let value = self.expr(value);
                quote!(#value;)
            }
            Step::Set { field, value } => {
                let (variable, value) = (&self.variable, self.expr(value));
                quote!(#variable.#field = #value;)
            }
            Step::Call(call) => self.statement(call),
        }
    }
}

pub fn gate_name(node: NodeId) -> Ident {
    identifiers::internal(&format!("__gate_{}", node.index()))
}

/// The variable in which a branch leaves its new instance.
pub fn delivery(variable: usize) -> Ident {
    identifiers::internal(&format!("made_{variable}"))
}

/// The variable that keeps a borrowed temporary.
pub fn loan(variable: usize) -> Ident {
    identifiers::internal(&format!("lent_{variable}"))
}
