//! Turns ids and names into Rust identifiers. Keywords are handled here and nowhere else.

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

/// `app.mailer` is `app_mailer`, `crate::mail::HTTPClient<u8>` is `http_client`, `dyn Mailer $backup` is `backup_mailer`.
pub fn snake_case(id: &str) -> String {
    let (ty, argument) = id.rsplit_once(" $").unwrap_or((id, ""));
    let is_type = ty.contains("::") || ty.starts_with("dyn ");
    let path = if is_type { ty.split(['<', '(', '+']).next().unwrap_or(ty).trim() } else { ty };
    let name = if is_type { path.rsplit([':', ' ']).next().unwrap_or(path) } else { path };
    let characters: Vec<char> = format!("{argument} {}", name.trim_start_matches("r#")).chars().collect();

    let mut spaced = String::new();
    for (at, &character) in characters.iter().enumerate() {
        let (before, after) = (characters[at.saturating_sub(1)], characters.get(at + 1));
        let starts_word =
            character.is_uppercase() && (!before.is_uppercase() || after.is_some_and(|c| c.is_lowercase()));
        spaced.extend(starts_word.then_some(' '));
        spaced.extend(character.to_lowercase());
    }
    let is_separator = |c: char| !c.is_alphanumeric() || (!c.is_ascii() && ident(&format!("a{c}")).is_none());
    let snake = spaced.split(is_separator).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    if snake.starts_with(char::is_numeric) { format!("_{snake}") } else { snake }
}

pub fn pascal_case(snake: &str) -> String {
    let capitalize =
        |word: &str| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect::<String>();
    snake.split('_').map(capitalize).collect()
}

#[cfg(test)]
mod tests {
    use super::{ident, snake_case};

    #[test]
    fn ids_become_snake_case() {
        for (id, accessor) in [
            ("app.mailer", "app_mailer"),
            ("crate::mail::Smtp", "smtp"),
            ("dyn crate::Mailer + Send", "mailer"),
            ("crate::HTTPClient<crate::Tls>", "http_client"),
            ("crate::S3Store", "s3_store"),
            ("my-cache..Redis", "my_cache_redis"),
            ("dyn crate::Mailer $backup", "backup_mailer"),
            ("2fa", "_2fa"),
            ("café.½", "café"),
        ] {
            assert_eq!(snake_case(id), accessor);
        }
    }

    #[test]
    fn keywords_become_raw() {
        assert_eq!(["type", "gen", "plain"].map(|name| ident(name).unwrap().to_string()), ["r#type", "r#gen", "plain"]);
        assert!(["self", "", "a b", "a()", "1"].into_iter().all(|name| ident(name).is_none()));
    }
}
