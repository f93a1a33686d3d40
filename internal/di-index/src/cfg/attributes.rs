//! Evaluates `#[cfg]` and `#[cfg_attr]`.

use di_source::PushAll;
use proc_macro2::Span;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, LitBool, LitStr, Meta, Token};

use super::{Build, Cfg};
use crate::answer::Answer;

/// Whether an item is compiled. The span is the `cfg` that decides.
pub enum Presence {
    Present,
    Absent(Span),
    Unknown(Span),
}

impl Cfg {
    /// Expands each `cfg_attr` in place, and judges the `cfg`s.
    pub fn apply(&self, attributes: &mut Vec<Attribute>) -> Presence {
        let mut presence = Presence::Present;
        let mut pending = std::mem::take(attributes);
        pending.reverse();
        while let Some(attribute) = pending.pop() {
            if attribute.path().is_ident("cfg") {
                match attribute.parse_args_with(|input: ParseStream<'_>| self.judge(input)) {
                    Ok(Answer::Yes) => {}
                    Ok(Answer::No) => return Presence::Absent(attribute.span()),
                    Ok(Answer::Unknown) | Err(_) => presence = Presence::Unknown(attribute.span()),
                }
            } else if attribute.path().is_ident("cfg_attr") {
                let parsed = attribute.parse_args_with(|input: ParseStream<'_>| {
                    Ok((self.judge(input)?, Punctuated::<Meta, Token![,]>::parse_terminated(input)?))
                });
                let Ok((answer @ (Answer::Yes | Answer::Unknown), metas)) = parsed else { continue };
                if answer == Answer::Unknown && metas.iter().any(affects_wiring) {
                    presence = Presence::Unknown(attribute.span());
                }
                pending.push_all(metas.into_iter().rev().map(|meta| Attribute { meta, ..attribute.clone() }));
            } else if !attribute.path().is_ident("doc") {
                attributes.push(attribute);
            }
        }
        presence
    }

    /// One container serves both normal and test builds. So what only tests have is absent, and what only normal
    /// builds have can't be relied on.
    fn judge(&self, input: ParseStream<'_>) -> syn::Result<Answer> {
        let in_tests = self.predicate(&input.fork(), Build::Test)?;
        let answer = self.predicate(input, Build::Normal)?;
        input.parse::<Option<Token![,]>>()?;
        Ok(if answer == Answer::Yes && in_tests != Answer::Yes { Answer::Unknown } else { answer })
    }

    fn predicate(&self, input: ParseStream<'_>, build: Build) -> syn::Result<Answer> {
        if input.peek(LitBool) {
            return Ok(input.parse::<LitBool>()?.value.into());
        }
        let name = input.parse::<Ident>()?.to_string();
        if input.peek(syn::token::Paren) {
            let content;
            syn::parenthesized!(content in input);
            let mut parts = Vec::new();
            while !content.is_empty() {
                parts.push(self.predicate(&content, build)?);
                content.parse::<Option<Token![,]>>()?;
            }
            return Ok(match name.as_str() {
                "all" => Answer::all(parts),
                "any" => Answer::any(parts),
                "not" => !Answer::all(parts),
                _ => Answer::Unknown,
            });
        }
        let has_value = input.parse::<Option<Token![=]>>()?.is_some();
        let value = if has_value { Some(input.parse::<LitStr>()?.value()) } else { None };
        Ok(self.option(&name, value.as_deref(), build))
    }
}

fn affects_wiring(attribute: &Meta) -> bool {
    attribute.path().is_ident("di") || attribute.path().is_ident("path")
}
