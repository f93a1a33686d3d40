//! Prints a block: the branches that it awaits together, its steps and its result.

use di_index::identifiers;
use proc_macro2::{Ident, Literal};

use super::expression::Body;
use super::hooks::stop_name;
use super::printer::Printer;
use super::tokens::{begin_function, mut_if, outcome};
use crate::compiler::code::{Code, code, commas, each};
use crate::compiler::plan::parts::{Block, Branch, Effect, Expr, Node, NodeId, Numbered, Step};

impl Printer<'_> {
    /// `node` is the one whose function has the block.
    pub fn block(&self, block: &Block, node: &Node) -> Code {
        let mut code = Code::new();
        if block.has_guarded_handle {
            code.push(&code!(let building = di::Building::begin();));
        }
        code.push(&self.together(&block.branches));

        // The last value needs no variable if it is the result.
        let (steps, result) = match (block.steps.as_slice(), &block.result) {
            ([steps @ .., Step::Let { value, .. }], Expr::Service) => (steps, value),
            other => other,
        };
        let body = Body::new(self, code!(self));
        let (first, unfinished) = steps.split_at(block.unfinished_from.unwrap_or(steps.len()));
        for step in first {
            code.push(&body.step(step));
        }
        let result = body.expr(result);
        if let (Some(position), [Step::Let { value, is_mutable }, rest @ ..]) = (node.shutdown_step, unfinished) {
            let (position, stop) = (Literal::usize_unsuffixed(position), stop_name(node));
            // A further try begins only when the last has been shut down.
            if node.effect == Effect::Async {
                code = code!(di::close_unfinished(self, #position).await; #code);
            }
            let (value, mutable) = (body.expr(value), mut_if(*is_mutable));
            code.push(&code! {
                let #mutable unfinished = di::Unfinished::new(self, #position, #value, |service| Self::#stop(#result));
            });
            let inside = Body { variable: code!((*unfinished)), ..body };
            code.push(&each(rest.iter().map(|step| inside.step(step))));
            code.push(&code!(let service = di::Unfinished::finish(unfinished);));
        }
        code.push(&if node.effect == Effect::Plain { result } else { outcome(&result) });
        code
    }

    /// The statements that run the branches concurrently.
    pub fn together(&self, branches: &[Branch]) -> Code {
        let mut code = Code::new();
        if branches.is_empty() {
            return code;
        }
        for branch in branches {
            if let Branch::Deliver { variable, .. } = branch {
                let variable = delivery(*variable);
                code.push(&code!(let mut #variable = None;));
            }
        }
        let branches = branches.iter().map(|branch| self.branch(branch));
        code.push(&code!(di::all(::std::vec::Vec::from([#{commas(branches)}])).await?;));
        code
    }

    fn branch(&self, branch: &Branch) -> Code {
        let (Branch::Fill(id) | Branch::Pass(id) | Branch::Deliver { node: id, .. }) = *branch;
        let node = &self.plan.nodes[id];
        let services = self.services_of(node.realm, &code!(self));
        let call = begin_function(&services, node);
        match branch {
            Branch::Fill(_) => match self.is_needed(id) {
                Some(is_needed) => code!(di::step_if(#is_needed, #call)),
                None => code!(di::step(#call)),
            },
            Branch::Pass(_) => {
                let gate = gate_name(id);
                code!(di::step(#services.#gate()))
            }
            Branch::Deliver { variable, .. } => {
                let variable = delivery(*variable);
                code!(di::deliver(&mut #variable, #call))
            }
        }
    }

    /// The function that awaits what is behind a gate. Its slot has that done once.
    pub fn gate(&self, node: NodeId, branches: &[Branch]) -> Code {
        let (name, together) = (gate_name(node), self.together(branches));
        code! {
            fn #name(&self) -> di::Lookup<'_, ()> {
                self.#name.get_or_try_init(move || di::boxed(async move { #together Ok(()) }))
            }
        }
    }
}

impl Body<'_> {
    fn step(&self, step: &Step) -> Code {
        match step {
            Step::Let { value, is_mutable } => {
                let value = self.expr(value);
                let mutable = mut_if(*is_mutable);
                code!(let #mutable service = #value;)
            }
            Step::Lend { variable, value } => {
                let (variable, value) = (loan(*variable), self.expr(value));
                code!(let #variable = #value;)
            }
            Step::Prepare(value) => {
                let value = self.expr(value);
                code!(#value;)
            }
            Step::Set { field, value } => {
                let (variable, value) = (&self.variable, self.expr(value));
                code!(#variable.#field = #value;)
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
