//! Turns names into Rust identifiers. Keywords are handled here and nowhere else.

use proc_macro2::{Ident, Span};

/// Keywords that not even `r#` makes an identifier.
const NEVER_RAW: &[&str] = &["crate", "self", "Self", "super", "_"];

/// `name` as an identifier, raw if it is a keyword.
pub fn ident(name: &str) -> Option<Ident> {
    let name = name.strip_prefix("r#").unwrap_or(name);
    if is_keyword(name) && NEVER_RAW.contains(&name) {
        return None;
    }
    if is_plain_word(name) {
        return Some(if is_keyword(name) { Ident::new_raw(name, Span::call_site()) } else { internal(name) });
    }
    syn::parse_str(name).ok().filter(|_| name.chars().all(|c| c.is_alphanumeric() || c == '_'))
}

/// Spares most names the parser.
fn is_plain_word(name: &str) -> bool {
    let (bytes, mut at) = (name.as_bytes(), 0);
    while at < bytes.len() && matches!(bytes[at], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') {
        at += 1;
    }
    at == bytes.len() && at > 0 && bytes[0] > b'9'
}

/// In any edition. Bytes match without a call, also unoptimized.
#[rustfmt::skip]
pub(crate) fn is_keyword(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        b"_" | b"Self" | b"abstract" | b"as" | b"async" | b"await" | b"become" | b"box" | b"break" | b"const" | b"continue"
            | b"crate" | b"do" | b"dyn" | b"else" | b"enum" | b"extern" | b"false" | b"final" | b"fn" | b"for" | b"gen"
            | b"if" | b"impl" | b"in" | b"let" | b"loop" | b"macro" | b"match" | b"mod" | b"move" | b"mut" | b"override"
            | b"priv" | b"pub" | b"ref" | b"return" | b"self" | b"static" | b"struct" | b"super" | b"trait" | b"true"
            | b"try" | b"type" | b"typeof" | b"unsafe" | b"unsized" | b"use" | b"virtual" | b"where" | b"while" | b"yield"
    )
}

/// The name without any `r#`.
pub(crate) fn unraw(ident: &Ident) -> String {
    let mut name = ident.to_string();
    if let [b'r', b'#', ..] = name.as_bytes() {
        name.drain(..2);
    }
    name
}

/// An identifier that the generator makes up from parts that are known to be valid.
pub fn internal(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub fn path_segment(name: &str) -> String {
    if !is_keyword(name) && !name.starts_with("r#") {
        return name.to_owned();
    }
    ident(name).map_or_else(|| name.to_owned(), |ident| ident.to_string())
}

#[cfg(test)]
mod tests {
    use super::ident;

    #[test]
    fn keywords_become_raw() {
        assert_eq!(["type", "gen", "plain"].map(|name| ident(name).unwrap().to_string()), ["r#type", "r#gen", "plain"]);
        assert!(["self", "", "a b", "a()", "1"].into_iter().all(|name| ident(name).is_none()));
    }
}
