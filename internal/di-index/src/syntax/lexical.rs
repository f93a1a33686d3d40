//! Finds where comments, literals and blocks end.
//!
//! These loops see every byte of a crate and run unoptimized, so they index bytes, use no iterators, and have their
//! one helper inlined.

#[inline(always)]
pub fn is_word(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 0x80..)
}

/// The end of the identifier, raw or not, or of the number that starts at `at`.
pub fn word_end(bytes: &[u8], mut at: usize) -> usize {
    let length = bytes.len();
    if bytes[at] == b'r' && at + 2 < length && bytes[at + 1] == b'#' && is_word(bytes[at + 2]) {
        at += 2;
    }
    while at < length && is_word(bytes[at]) {
        at += 1;
    }
    at
}

/// The end of the spaces and comments that start at `at`, which is `at` if there are none.
pub fn trivia_end(bytes: &[u8], mut at: usize) -> usize {
    let length = bytes.len();
    while at < length {
        at = match bytes[at] {
            b' ' | b'\t' | b'\r' | b'\n' => at + 1,
            b'/' if at + 1 < length && bytes[at + 1] == b'/' => line_end(bytes, at),
            b'/' if at + 1 < length && bytes[at + 1] == b'*' => match block_comment_end(bytes, at) {
                Some(end) => end,
                None => break,
            },
            _ => break,
        };
    }
    at
}

pub fn line_end(bytes: &[u8], mut at: usize) -> usize {
    let length = bytes.len();
    while at < length && bytes[at] != b'\n' {
        at += 1;
    }
    at
}

pub fn block_comment_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let mut depth = 0_usize;
    while at + 1 < bytes.len() {
        match (bytes[at], bytes[at + 1]) {
            (b'/', b'*') => (depth, at) = (depth + 1, at + 2),
            (b'*', b'/') if depth == 1 => return Some(at + 2),
            (b'*', b'/') => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    None
}

/// The end of the string or character whose quote is at `at`. For a lifetime, that is just past the quote.
pub fn literal_end(bytes: &[u8], at: usize) -> usize {
    if bytes[at] == b'"' {
        return raw_string_end(bytes, at).unwrap_or_else(|| quoted_end(bytes, at));
    }
    let width = match bytes.get(at + 1) {
        Some(b'\\') => return quoted_end(bytes, at),
        Some(first) => first.leading_ones().max(1) as usize,
        None => 0,
    };
    if bytes.get(at + 1 + width) == Some(&b'\'') { at + width + 2 } else { at + 1 }
}

fn quoted_end(bytes: &[u8], start: usize) -> usize {
    let (length, mut at) = (bytes.len(), start + 1);
    while at < length && bytes[at] != bytes[start] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    length.min(at + 1)
}

fn raw_string_end(bytes: &[u8], quote: usize) -> Option<usize> {
    let mut prefix = quote;
    while prefix > 0 && bytes[prefix - 1] == b'#' {
        prefix -= 1;
    }
    if prefix == 0 || bytes[prefix - 1] != b'r' {
        return None;
    }
    let (hashes, mut at) = (&bytes[prefix..quote], quote + 1);
    while at < bytes.len() && !(bytes[at] == b'"' && bytes[at + 1..].starts_with(hashes)) {
        at += 1;
    }
    Some(bytes.len().min(at + 1 + hashes.len()))
}

/// The position of the bracket that closes the one at `at`. Brackets of other kinds may be unbalanced in between.
pub fn closing_bracket(bytes: &[u8], mut at: usize) -> Option<usize> {
    let (length, mut depth, open) = (bytes.len(), 0_usize, bytes[at]);
    let close = if open == b'(' { b')' } else { open + 2 };
    while at < length {
        match bytes[at] {
            b' ' | b'a'..=b'z' => {}
            byte if byte == open => depth += 1,
            byte if byte == close && depth == 1 => return Some(at),
            byte if byte == close => depth -= 1,
            b'"' | b'\'' => at = literal_end(bytes, at) - 1,
            b'/' => at = trivia_end(bytes, at).max(at + 1) - 1,
            _ => {}
        }
        at += 1;
    }
    None
}
