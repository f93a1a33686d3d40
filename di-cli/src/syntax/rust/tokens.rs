//! Cuts any text into the tokens of Rust, as far as finding attributes needs.

use crate::syntax::scalar::Scalar;
use crate::syntax::text::{line_before, line_end};
use crate::syntax::{Quoting, Span, is_word_character};

pub struct Token<'a> {
    pub span: Span,
    /// A word or one sign. It is empty for a literal.
    pub text: &'a str,
    /// The content, if it is a string.
    pub string: Option<Scalar>,
}

pub fn all(file: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = file[at..].chars().next() {
        let rest = &file[at..];
        let word = &rest[..rest.len() - rest.trim_start_matches(is_word_character).len()];
        let mut token = Token { span: at..at + word.len().max(first.len_utf8()), text: "", string: None };
        if first.is_whitespace() || rest.starts_with("//") || rest.starts_with("/*") {
            at += comment_length(rest).max(first.len_utf8());
            continue;
        } else if let Some((scalar, end)) = string(file, at, word) {
            (token.span.end, token.string) = (end, Some(scalar));
        } else if let Some(length) = character_length(rest) {
            token.span.end = at + length;
        } else {
            token.text = &file[token.span.clone()];
        }
        at = token.span.end;
        tokens.push(token);
    }
    tokens
}

fn comment_length(rest: &str) -> usize {
    if !rest.starts_with("/*") {
        return if rest.starts_with("//") { line_end(rest, 0) } else { 0 };
    }
    let (mut depth, mut at) = (1, 2);
    while depth > 0 && at < rest.len() {
        (depth, at) = match &rest.as_bytes()[at..] {
            [b'/', b'*', ..] => (depth + 1, at + 2),
            [b'*', b'/', ..] => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    at
}

/// `None` for a lifetime.
fn character_length(rest: &str) -> Option<usize> {
    let inner = rest.strip_prefix('\'')?;
    let first = inner.chars().next()?;
    let length = if first == '\\' { 2 + inner.get(2..)?.find('\'')? } else { first.len_utf8() };
    inner[length..].starts_with('\'').then_some(length + 2)
}

/// The string that starts here, perhaps with `word` as its prefix, and where it ends.
fn string(file: &str, at: usize, word: &str) -> Option<(Scalar, usize)> {
    if matches!(word, "r" | "br" | "cr") {
        let rest = &file[at + word.len()..];
        let hashes = &rest[..rest.len() - rest.trim_start_matches('#').len()];
        let content = rest[hashes.len()..].strip_prefix('"')?;
        let (start, closing) = (file.len() - content.len(), format!("\"{hashes}"));
        let end = start + content.find(&closing).unwrap_or(content.len());
        return Some((Scalar::raw(start..end), (end + closing.len()).min(file.len())));
    }
    let (start, content) = (at + 1, file[at..].strip_prefix('"')?);
    let mut is_escaped = false;
    let is_closing = |character| {
        let is_closing = character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        is_closing
    };
    let length = content.find(is_closing).unwrap_or(content.len());
    let line = &content[..line_end(content, 0)];
    // One that is being typed in an attribute must not swallow the code below.
    if length >= line.len()
        && !content[line.len()..].starts_with('"')
        && !line.ends_with('\\')
        && line_before(file, at).contains("di(")
    {
        let end = start + line.rfind(")]").unwrap_or(line.len());
        return Some((Scalar { span: start..end, quoting: Quoting::Double }, end));
    }
    Some((Scalar { span: start..start + length, quoting: Quoting::Double }, (start + length + 1).min(file.len())))
}
