//! The one question that reads the bodies of functions.

use di_source::{CollectVec, Origin};
use proc_macro2::{Span, TokenStream, TokenTree};

use super::Index;
use super::impls::Search;
use crate::answer::Answer;
use crate::ty::Ty;

impl Index {
    /// Where a method of the application's `ty` has `self.field.method(…)`.
    pub fn call_on_field(&self, ty: &Ty, field: &str, method: &str) -> Option<Origin> {
        ty.declaration().filter(|item| !item.is_in_library())?;
        let impls = self.impls_for(ty, None, Search::Near);
        for found in impls.iter().filter(|it| it.presence == Answer::Yes) {
            let text = &found.block.body.text;
            let file = text.origin().file().map(str::to_owned);
            self.tree(self.application).files_with_read_bodies.borrow_mut().extend(file);
            let tokens = text.mentions(method).then(|| text.text().parse().ok()).flatten();
            if let Some(span) = tokens.and_then(|tokens| find_call(tokens, &["self", ".", field, ".", method])) {
                return Some(text.origin_of(span));
            }
        }
        None
    }
}

/// The last of these words, where they stand before a bracket. What is under a `cfg` may not be compiled.
fn find_call(tokens: TokenStream, words: &[&str]) -> Option<Span> {
    let tokens = tokens.into_iter().collect_vec();
    let mut is_conditional = false;
    for (position, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else { continue };
        let is_attribute = position > 0 && tokens[position - 1].to_string() == "#";
        if is_attribute || is_conditional {
            let begins = is_attribute && group.stream().to_string().starts_with("cfg");
            is_conditional = begins || (is_conditional && group.delimiter() != proc_macro2::Delimiter::Brace);
            continue;
        }
        let before = &tokens[position.saturating_sub(words.len())..position];
        let is_word =
            |(token, word): (&TokenTree, &&str)| !matches!(token, TokenTree::Group(_)) && token.to_string() == *word;
        if before.len() == words.len() && before.iter().zip(words).all(is_word) {
            return before.last().map(TokenTree::span);
        }
        if let Some(span) = find_call(group.stream(), words) {
            return Some(span);
        }
    }
    None
}
