//! Parses a source file without its function bodies: that is faster, and an edit in progress breaks nothing.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

pub fn file(text: &str) -> syn::Result<syn::File> {
    let is_shebang = text.strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('['));
    // A comment of the same length keeps the offsets.
    let tokens: TokenStream = if is_shebang { format!("//{}", &text[2..]).parse()? } else { text.parse()? };
    syn::parse2(without_bodies(tokens))
}

fn without_bodies(tokens: TokenStream) -> TokenStream {
    let (mut after_fn, mut after_bang, mut in_signature) = (false, false, false);
    let stripped = tokens.into_iter().map(|token| {
        let (was_fn, was_bang) = (std::mem::take(&mut after_fn), std::mem::take(&mut after_bang));
        match token {
            TokenTree::Ident(ref word) => {
                in_signature |= was_fn;
                after_fn = word == "fn";
                after_bang = was_bang;
            }
            TokenTree::Punct(ref mark) => {
                in_signature &= mark.as_char() != ';';
                after_bang = mark.as_char() == '!';
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace && (in_signature || !was_bang) => {
                let span = group.span();
                let content =
                    if std::mem::take(&mut in_signature) { TokenStream::new() } else { without_bodies(group.stream()) };
                let mut group = Group::new(Delimiter::Brace, content);
                group.set_span(span);
                return TokenTree::Group(group);
            }
            _ => {}
        }
        token
    });
    stripped.collect()
}

/// The text as a `T`, if it is one, and isn't nested so deeply that parsing it could overflow the stack.
pub fn snippet<T: syn::parse::Parse>(text: &str) -> syn::Result<T> {
    const MAX_NESTING: usize = 200;
    if text.matches(['<', '(', '[', '{', '&', '*', '!', '-', '|']).count() > MAX_NESTING {
        return Err(syn::Error::new(proc_macro2::Span::call_site(), "it is too complex; give it a name in your crate"));
    }
    syn::parse_str(text)
}
