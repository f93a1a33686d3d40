//! Rewrites how the paths in a piece of Rust start, and leaves all else as it was written.

use std::ops::Range;

use di_source::{CollectVec, OrderBy, PushAll};
use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::ext::IdentExt;

type Replace<'a> = dyn FnMut(&[String]) -> Option<String> + 'a;

/// Replaces the first segment of each path by what `replace` makes of the path's segments. Text that isn't made of
/// Rust's tokens has no paths.
pub fn path_starts(text: &str, replace: &mut Replace<'_>) -> String {
    if let Some(segments) = only_path(text) {
        return replace(&segments).map_or_else(|| text.to_owned(), |first| first + &text[segments[0].len()..]);
    }
    let mut edits: Vec<(Range<usize>, String)> = Vec::new();
    let mut pending: Vec<TokenStream> = Vec::from_iter(text.parse().ok());
    while let Some(stream) = pending.pop() {
        let tokens: Vec<TokenTree> = stream.into_iter().collect_vec();
        for (at, token) in tokens.iter().enumerate() {
            let range = token.span().byte_range();
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(_) => {
                    let Some(start) = start_of_path(&text[..range.start]) else { continue };
                    edits.push_all(replace(&segments(&tokens[at..])).map(|new| (start..range.end, new)));
                }
                // The id in `service("…")` is treated like the code around it.
                TokenTree::Literal(_) if text[..range.start].trim_end().ends_with("service(") => {
                    let id = text[range.clone()].strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
                    edits.push_all(id.map(|id| (range, format!("\"{}\"", path_starts(id, replace)))));
                }
                _ => {}
            }
        }
    }
    edits.order_by(|(range, _)| std::cmp::Reverse(range.start));
    let mut result = text.to_owned();
    for (range, new) in edits {
        result.replace_range(range, &new);
    }
    result
}

/// The segments of a text that is nothing but a path, as most are. They need no lexer.
fn only_path(text: &str) -> Option<Vec<String>> {
    let (bytes, mut segments, mut start, mut at) = (text.as_bytes(), Vec::new(), 0, 0);
    loop {
        match bytes[at..] {
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => at += 1,
            [b'0'..=b'9', ..] if at > start => at += 1,
            [] | [b':', b':', ..] if at > start => {
                segments.push(text[start..at].to_owned());
                if at == bytes.len() {
                    return Some(segments);
                }
                (start, at) = (at + 2, at + 2);
            }
            _ => return None,
        }
    }
}

/// Where a path starts, with any leading `::`, if the word after this text is its first segment.
fn start_of_path(before: &str) -> Option<usize> {
    match before.strip_suffix("::") {
        Some(earlier) if earlier.ends_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '>')) => None,
        Some(earlier) => Some(earlier.len()),
        // A field or a method, an argument's name, a parameter, or part of a name.
        None if before.ends_with(['.', '$', '%', '#']) && !before.ends_with("..") => None,
        None => Some(before.len()),
    }
}

/// The segments of the path that these tokens start with.
fn segments(mut tokens: &[TokenTree]) -> Vec<String> {
    let mut path = Vec::new();
    while let [TokenTree::Ident(name), rest @ ..] = tokens {
        path.push(if path.is_empty() { name.to_string() } else { name.unraw().to_string() });
        tokens = match rest {
            [TokenTree::Punct(one), TokenTree::Punct(two), rest @ ..]
                if one.as_char() == ':' && one.spacing() == Spacing::Joint && two.as_char() == ':' =>
            {
                rest
            }
            _ => break,
        };
    }
    path
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_start_of_a_path_is_replaced() {
        let mut replace = |path: &[String]| (path.len() > 1 && path[0] == "a").then(|| "b".to_owned());
        for (text, expected) in [
            ("a::X<a::Y, c::a::Z>", "b::X<b::Y, c::a::Z>"),
            ("0..a::MAX /* a::B */ + r#\"a::C\"#.len()", "0..b::MAX /* a::B */ + r#\"a::C\"#.len()"),
            ("%a::B% a::C.inner", "%a::B% b::C.inner"),
            ("a::c::X1", "b::c::X1"),
            ("a::X<(", "a::X<("),
            ("dyn ::a::T $a", "dyn b::T $a"),
            ("fn(a: a::X) -> <a::X>::a::Y", "fn(a: b::X) -> <b::X>::a::Y"),
            (
                r#"a::f("a::\"a::", '"', service("a::S").a::<u8>(), a::é)"#,
                r#"b::f("a::\"a::", '"', service("b::S").a::<u8>(), b::é)"#,
            ),
        ] {
            assert_eq!(super::path_starts(text, &mut replace), expected);
        }
    }
}
