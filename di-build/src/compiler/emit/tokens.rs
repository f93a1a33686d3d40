//! Small pieces of Rust that several parts of the code need.

use di_source::CollectVec;
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;

use crate::compiler::plan::parts::{Effect, Holding, Node, Numbered};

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
    let name = &node.name;
    match node.effect {
        Effect::Plain => quote!(#services.#name()),
        Effect::Fallible => quote!(#services.#name()?),
        Effect::Async => quote!(#services.#name().await?),
    }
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
