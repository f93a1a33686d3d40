//! Steps through text, and reads the parts that types, signatures and structs share.

use std::ops::Range;

use proc_macro2::{Ident, Span};
use syn::punctuated::Punctuated;

use crate::identifiers::is_keyword;
use crate::syntax::lexical::{closing_bracket, is_word, trivia_end};

/// Deeper types are left to `syn`, whose callers guard the stack.
const MAX_DEPTH: usize = 16;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    bytes: &'a [u8],
    /// Where the next token starts.
    pub at: usize,
    /// Where the last one ended.
    end: usize,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, bytes: text.as_bytes(), at: trivia_end(text.as_bytes(), 0), end: 0, depth: 0 }
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.bytes.len()
    }

    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.end
    }

    fn pass(&mut self, length: usize) {
        self.end = self.at + length;
        self.at = trivia_end(self.bytes, self.end);
    }

    fn sees(&self, mark: &[u8]) -> bool {
        let mut length = 0;
        while length < mark.len() && self.at + length < self.bytes.len() && self.bytes[self.at + length] == mark[length]
        {
            length += 1;
        }
        length == mark.len()
    }

    /// Passes this mark, if it is next.
    pub fn mark(&mut self, mark: &[u8]) -> bool {
        let is_next = self.sees(mark);
        if is_next {
            self.pass(mark.len());
        }
        is_next
    }

    pub fn expect(&mut self, mark: &[u8]) -> Option<()> {
        if self.mark(mark) { Some(()) } else { None }
    }

    pub fn expect_colon(&mut self) -> Option<()> {
        if self.sees(b"::") { None } else { self.expect(b":") }
    }

    /// Passes a comma, unless the list ends here.
    pub fn end_of_item(&mut self, close: &[u8]) -> Option<()> {
        if self.sees(close) { Some(()) } else { self.expect(b",") }
    }

    /// Passes this keyword, if it is next.
    pub fn keyword(&mut self, keyword: &str) -> bool {
        let end = self.at + keyword.len();
        (end >= self.bytes.len() || !is_word(self.bytes[end])) && self.mark(keyword.as_bytes())
    }

    pub fn expect_keyword(&mut self, keyword: &str) -> Option<()> {
        if self.keyword(keyword) { Some(()) } else { None }
    }

    /// The next word, if it is in ASCII and no number.
    fn word(&mut self) -> Option<&'a str> {
        let (bytes, start, mut end) = (self.bytes, self.at, self.at);
        while end < bytes.len() && is_word(bytes[end]) {
            if bytes[end] >= 0x80 {
                return None;
            }
            end += 1;
        }
        if end == start || bytes[start] <= b'9' {
            return None;
        }
        self.pass(end - start);
        Some(&self.text[start..end])
    }

    pub fn name(&mut self) -> Option<Ident> {
        let word = self.word()?;
        if is_keyword(word) { None } else { Some(Ident::new(word, Span::call_site())) }
    }

    /// Returns where the last one ends, or 0.
    pub fn skip_attributes(&mut self) -> Option<usize> {
        while self.mark(b"#") {
            self.sees(b"[").then_some(())?;
            self.pass(closing_bracket(self.bytes, self.at)? + 1 - self.at);
        }
        Some(self.end)
    }

    pub fn visibility(&mut self) -> Option<syn::Visibility> {
        if !self.keyword("pub") {
            return Some(syn::Visibility::Inherited);
        }
        if !self.mark(b"(") {
            return Some(syn::Visibility::Public(Default::default()));
        }
        let module = self.word().filter(|word| matches!(*word, "crate" | "super"))?;
        self.expect(b")")?;
        Some(syn::Visibility::Restricted(syn::VisRestricted {
            pub_token: Default::default(),
            paren_token: Default::default(),
            in_token: None,
            path: Box::new(Ident::new(module, Span::call_site()).into()),
        }))
    }

    /// `self`, `&self` or `&mut self`. It stays where it is for anything else.
    pub fn receiver(&mut self) -> Option<syn::Receiver> {
        let (mut ahead, mut kind) = (*self, syn::ReceiverKind::Value);
        if ahead.mark(b"&") {
            kind = syn::ReceiverKind::Reference(Default::default(), None, ahead.keyword("mut").then(Default::default));
        }
        ahead.expect_keyword("self")?;
        *self = ahead;
        Some(syn::Receiver { attrs: Vec::new(), mutability: None, self_token: Default::default(), kind })
    }

    pub fn ty(&mut self) -> Option<syn::Type> {
        if self.depth == MAX_DEPTH {
            return None;
        }
        self.depth += 1;
        let ty = if self.mark(b"&") {
            syn::Type::Reference(self.reference()?)
        } else if self.keyword("dyn") {
            syn::Type::TraitObject(self.object()?)
        } else {
            syn::Type::Path(syn::TypePath { attrs: Vec::new(), qself: None, path: self.path()? })
        };
        self.depth -= 1;
        Some(ty)
    }

    fn reference(&mut self) -> Option<syn::TypeReference> {
        let lifetime = self.keyword("'static").then(|| syn::Lifetime::new("'static", Span::call_site()));
        let mutability = self.keyword("mut").then(Default::default);
        let elem = Box::new(self.ty()?);
        Some(syn::TypeReference { attrs: Vec::new(), and_token: Default::default(), lifetime, mutability, elem })
    }

    fn object(&mut self) -> Option<syn::TypeTraitObject> {
        let (mut bounds, path) = (Punctuated::new(), self.path()?);
        let bound =
            syn::TraitBound { paren_token: None, lifetimes: None, modifiers: Default::default(), maybe: None, path };
        bounds.push_value(syn::TypeParamBound::Trait(bound));
        Some(syn::TypeTraitObject { attrs: Vec::new(), dyn_token: Some(Default::default()), bounds })
    }

    /// Only its last segment may have arguments.
    fn path(&mut self) -> Option<syn::Path> {
        let leading_colon = if self.mark(b"::") { Some(Default::default()) } else { None };
        let mut segments = Punctuated::new();
        loop {
            let (word, mut arguments) = (self.word()?, syn::PathArguments::None);
            if is_keyword(word) {
                matches!(word, "crate" | "Self" | "self" | "super").then_some(())?;
            } else if self.mark(b"<") {
                arguments = syn::PathArguments::AngleBracketed(self.arguments()?);
            }
            let is_last = !matches!(arguments, syn::PathArguments::None) || !self.mark(b"::");
            segments.push_value(syn::PathSegment { ident: Ident::new(word, Span::call_site()), arguments });
            if is_last {
                return Some(syn::Path { leading_colon, segments });
            }
            segments.push_punct(Default::default());
        }
    }

    fn arguments(&mut self) -> Option<syn::AngleBracketedGenericArguments> {
        let mut args = Punctuated::new();
        loop {
            args.push_value(syn::GenericArgument::Type(self.ty()?));
            if self.mark(b">") {
                let (lt_token, gt_token) = Default::default();
                return Some(syn::AngleBracketedGenericArguments { colon2_token: None, lt_token, args, gt_token });
            }
            self.expect(b",")?;
            args.push_punct(Default::default());
        }
    }
}
