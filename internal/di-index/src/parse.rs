//! Parses Rust that a definition holds.

/// The text as a `T`, if it is one, and isn't nested so deeply that parsing it could overflow the stack.
pub fn snippet<T: syn::parse::Parse>(text: &str) -> syn::Result<T> {
    const MAX_NESTING: usize = 200;
    if text.matches(['<', '(', '[', '{', '&', '*', '!', '-', '|']).count() > MAX_NESTING {
        return Err(syn::Error::new(proc_macro2::Span::call_site(), "it is too complex; give it a name in your crate"));
    }
    syn::parse_str(text)
}

/// Like [`snippet`], for a type whose spans nobody needs.
pub fn type_snippet(text: &str) -> syn::Result<syn::Type> {
    crate::syntax::plain::ty(text).map_or_else(|| snippet(text), Ok)
}
