//! Turns names into Rust identifiers. Keywords are handled here and nowhere else.

use proc_macro2::{Ident, Span};

/// Keywords that not even `r#` makes an identifier.
const NEVER_RAW: &[&str] = &["crate", "self", "Self", "super", "_"];

/// `name` as an identifier, raw if it is a keyword.
pub fn ident(name: &str) -> Option<Ident> {
    let name = name.strip_prefix("r#").unwrap_or(name);
    let is_word = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if !is_word || NEVER_RAW.contains(&name) {
        return None;
    }
    if is_plainly_no_keyword(name) {
        return Some(internal(name));
    }
    // syn doesn't count `gen`, which is reserved from edition 2024.
    syn::parse_str(name).ok().filter(|_| name != "gen").or_else(|| syn::parse_str(&format!("r#{name}")).ok())
}

/// A quick test that spares most names the parser. Keywords are short, and but for `Self` all in lower-case letters.
fn is_plainly_no_keyword(name: &str) -> bool {
    let bytes = name.as_bytes();
    bytes.first().is_some_and(u8::is_ascii_alphabetic)
        && bytes.iter().all(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
        && (bytes.len() > "continue".len() || !bytes.iter().all(u8::is_ascii_lowercase))
        && name != "Self"
}

/// An identifier that the generator makes up from parts that are known to be valid.
pub fn internal(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub fn path_segment(name: &str) -> String {
    if is_plainly_no_keyword(name) {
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
