//! The Rust paths within a type, an id or an expression.

use super::Span;

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether an id or a key names a type.
pub fn is_type(id: &str) -> bool {
    id.starts_with("dyn ") || id.starts_with("impl ") || id.contains(" $") || (id.contains("::") && !id.contains('.'))
}

/// `crate::Ring` and `u8` in `dyn crate::Ring<u8> $name`.
pub fn paths_in(text: &str) -> Vec<Span> {
    let is_in_path = |character| is_word_character(character) || matches!(character, ':' | '#');
    let (mut paths, mut at) = (Vec::new(), 0);
    while let Some(start) = text[at..].find(is_word_character).map(|distance| at + distance) {
        at = text[start..].find(|it| !is_in_path(it)).map_or(text.len(), |length| start + length);
        let path = text[start..at].trim_end_matches(':');
        // What follows `&` up to `;` is an entity of XML.
        let is_entity = text[..start].ends_with('&') && text[at..].starts_with(';');
        if !is_entity && !text[..start].ends_with(['$', '\'', '%']) && !["dyn", "impl", "mut", "fn"].contains(&path) {
            paths.push(start..start + path.len());
        }
    }
    paths
}

/// The path at an offset of the text, or else the first.
pub fn path_at(text: &str, offset: usize) -> Option<Span> {
    let paths = paths_in(text);
    paths.iter().find(|path| path.start <= offset && offset <= path.end).or(paths.first()).cloned()
}
