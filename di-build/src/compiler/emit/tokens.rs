//! Small pieces of Rust that several parts of the code need.

use di_index::identifiers;
use di_source::CollectVec;
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::quote;

use crate::compiler::plan::parts::{CallerArgument, Effect, Holding, Node, Numbered};

/// The number by which di-core knows a node or an input.
pub fn number(id: impl Numbered) -> Literal {
    Literal::usize_unsuffixed(id.index())
}

pub fn async_if(is_async: bool) -> TokenStream {
    if is_async { quote!(async) } else { TokenStream::new() }
}

pub fn await_if(is_async: bool) -> TokenStream {
    if is_async { quote!(.await) } else { TokenStream::new() }
}

pub fn mut_if(is_mutable: bool) -> TokenStream {
    if is_mutable { quote!(mut) } else { TokenStream::new() }
}

/// Calls a node's function on these services, and takes the value out of what it returns.
pub fn call_function(services: &TokenStream, node: &Node) -> TokenStream {
    let call = begin_function(services, node);
    match node.effect {
        Effect::Plain => call,
        Effect::Fallible => quote!(#call?),
        Effect::Async => quote!(#call.await?),
    }
}

/// Calls a node's function. Whoever calls one with arguments has them in variables of the same names.
pub fn begin_function(services: &TokenStream, node: &Node) -> TokenStream {
    let (name, arguments) = (&node.name, (0..node.arguments.len()).map(argument));
    quote!(#services.#name(#(#arguments),*))
}

pub fn argument(position: usize) -> Ident {
    identifiers::internal(&format!("argument_{position}"))
}

/// What follows `&self` in the signature of a node's function or accessor.
pub fn parameters(node: &Node, lifetime: &TokenStream) -> TokenStream {
    let mut all = TokenStream::new();
    for (position, CallerArgument { ty, is_borrowed }) in node.arguments.iter().enumerate() {
        let name = argument(position);
        all.extend(if *is_borrowed { quote!(, #name: &#lifetime #ty) } else { quote!(, #name: #ty) });
    }
    all
}

/// What a slot holds, or what a node that isn't shared gives.
pub fn held_type(node: &Node) -> TokenStream {
    let ty = &node.ty;
    match node.holding {
        Holding::Shared | Holding::Arc => quote!(di::Arc<#ty>),
        Holding::Optional => quote!(Option<di::Arc<#ty>>),
        Holding::Value => quote!(#ty),
        Holding::Box => quote!(Box<#ty>),
    }
}

/// `Ok(value)`, without the needless `Ok(result?)`.
pub fn outcome(value: &TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> = value.clone().into_iter().collect_vec();
    // In `&*result?`, the `?` doesn't apply to the whole.
    let has_prefix = matches!(tokens.first(), Some(TokenTree::Punct(_)));
    let ends_in_question_mark = matches!(tokens.last(), Some(TokenTree::Punct(mark)) if mark.as_char() == '?');
    if ends_in_question_mark && !has_prefix {
        tokens.pop();
        return tokens.into_iter().collect();
    }
    quote!(Ok(#value))
}

/// A user's text inside a comment: on one line, and unable to end a code span.
pub fn commented(text: &str) -> String {
    let parts: Vec<String> = text.split(['"', '\'', '`']).map(|part| part.escape_debug().to_string()).collect_vec();
    parts.join("'")
}
