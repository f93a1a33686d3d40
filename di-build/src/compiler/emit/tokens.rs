//! Small pieces of Rust that several parts of the code need.

use di_index::identifiers;
use di_source::CollectVec;
use proc_macro2::{Ident, Literal};

use crate::compiler::code::{Code, code, commas};
use crate::compiler::plan::parts::{CallerArgument, Effect, Holding, Node, Numbered};

/// The number by which di-core knows a node or an input.
pub fn number(id: impl Numbered) -> Literal {
    Literal::usize_unsuffixed(id.index())
}

pub fn async_if(is_async: bool) -> Code {
    if is_async { code!(async) } else { Code::new() }
}

pub fn await_if(is_async: bool) -> Code {
    if is_async { code!(.await) } else { Code::new() }
}

pub fn mut_if(is_mutable: bool) -> Code {
    if is_mutable { code!(mut) } else { Code::new() }
}

/// Calls a node's function on these services, and takes the value out of what it returns.
pub fn call_function(services: &Code, node: &Node) -> Code {
    let call = begin_function(services, node);
    match node.effect {
        Effect::Plain => call,
        Effect::Fallible => code!(#call?),
        Effect::Async => code!(#call.await?),
    }
}

/// Calls a node's function. Whoever calls one with arguments has them in variables of the same names.
pub fn begin_function(services: &Code, node: &Node) -> Code {
    let (name, arguments) = (&node.name, (0..node.arguments.len()).map(argument));
    code!(#services.#name(#{commas(arguments)}))
}

pub fn argument(position: usize) -> Ident {
    identifiers::internal(&format!("argument_{position}"))
}

/// What follows `&self` in the signature of a node's function or accessor.
pub fn parameters(node: &Node, lifetime: &Code) -> Code {
    let mut all = Code::new();
    for (position, CallerArgument { ty, is_borrowed }) in node.arguments.iter().enumerate() {
        let name = argument(position);
        all.push(&if *is_borrowed { code!(, #name: &#lifetime #ty) } else { code!(, #name: #ty) });
    }
    all
}

/// What a slot holds, or what a node that isn't shared gives.
pub fn held_type(node: &Node) -> Code {
    let ty = &node.ty;
    match node.holding {
        Holding::Shared | Holding::Arc => code!(di::Arc<#ty>),
        Holding::Optional => code!(Option<di::Arc<#ty>>),
        Holding::Value => code!(#ty),
        Holding::Box => code!(Box<#ty>),
    }
}

/// `Ok(value)`, without the needless `Ok(result?)`.
pub fn outcome(value: &Code) -> Code {
    let text = value.as_str().trim_matches([' ', '\n']);
    // In `&*result?`, the `?` doesn't apply to the whole.
    if let Some(result) = text.strip_suffix('?').filter(|_| !text.starts_with(['&', '*', '-', '!', '|'])) {
        return Code::verbatim(result.to_owned());
    }
    code!(Ok(#value))
}

/// A user's text inside a comment: on one line, and unable to end a code span.
pub fn commented(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b'('..=b'[' | b'_' | b'a'..=b'z')) {
        return text.to_owned();
    }
    let parts: Vec<String> = text.split(['"', '\'', '`']).map(|part| part.escape_debug().to_string()).collect_vec();
    parts.join("'")
}
