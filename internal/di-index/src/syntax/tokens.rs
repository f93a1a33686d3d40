//! The tokens of one level. What is in brackets is a single token, and is cut further only if somebody looks inside.

use di_source::Source;

use super::Excerpt;
use super::lexical::{block_comment_end, closing_bracket, is_word, line_end, literal_end, word_end};

/// An expansion has what a macro captured between these comments, and a letter for its kind after the first. Another
/// macro that is passed it then sees one token, as in rustc.
pub const FRAGMENT_START: &str = "/*\u{2}";
pub const FRAGMENT_END: &str = "/*\u{3}*/";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Word,
    Lifetime,
    Literal,
    /// One character. `::` is two.
    Mark(u8),
    /// With its opening bracket.
    Group(u8),
    /// With the letter for its kind.
    Fragment(u8),
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

/// A position past the end is no fault: nothing is there.
pub struct Tokens {
    pub excerpt: Excerpt,
    /// Unlike a `Vec`, it is indexed without a call.
    pub list: Box<[Token]>,
    keeps_fragments: bool,
}

impl Tokens {
    /// `None` if a bracket or a comment isn't closed.
    pub fn of(excerpt: &Excerpt) -> Option<Self> {
        Self::cut(excerpt, false)
    }

    /// Like [`of`](Self::of), for text that has no place.
    pub fn of_text(text: &str) -> Option<Self> {
        Self::of(&Excerpt::of_file(Source::new("", text)))
    }

    /// Like [`of`](Self::of), as a macro sees them.
    pub fn with_fragments(excerpt: &Excerpt) -> Option<Self> {
        Self::cut(excerpt, true)
    }

    fn cut(excerpt: &Excerpt, keeps_fragments: bool) -> Option<Self> {
        let bytes = &excerpt.whole().as_bytes()[..excerpt.range.end];
        let (mut list, mut at) = (Vec::new(), excerpt.range.start);
        while at < bytes.len() {
            let (start, byte) = (at, bytes[at]);
            let next = if at + 1 < bytes.len() { bytes[at + 1] } else { 0 };
            let kind;
            (kind, at) = match byte {
                b' ' | b'\t' | b'\r' | b'\n' | 0x0b | 0x0c => (None, at + 1),
                b'/' if next == b'/' => (None, line_end(bytes, at)),
                b'/' if keeps_fragments && bytes[at..].starts_with(FRAGMENT_START.as_bytes()) => {
                    (Some(Kind::Fragment(*bytes.get(at + FRAGMENT_START.len())?)), fragment_end(bytes, at)?)
                }
                b'/' if next == b'*' => (None, block_comment_end(bytes, at)?),
                b'(' | b'[' | b'{' => (Some(Kind::Group(byte)), closing_bracket(bytes, at)? + 1),
                b')' | b']' | b'}' => return None,
                b'"' => (Some(Kind::Literal), literal_end(bytes, at)),
                b'\'' => match literal_end(bytes, at) {
                    end if end == at + 1 && is_word(next) => (Some(Kind::Lifetime), word_end(bytes, end)),
                    end => (Some(Kind::Literal), end),
                },
                b'0'..=b'9' => (Some(Kind::Literal), number_end(bytes, at)),
                _ if is_word(byte) => word_or_prefixed_literal(bytes, at),
                _ => (Some(Kind::Mark(byte)), at + 1),
            };
            if let Some(kind) = kind {
                list.push(Token { kind, start, end: at });
            }
        }
        Some(Self { excerpt: excerpt.clone(), list: list.into(), keeps_fragments })
    }

    pub(crate) fn len(&self) -> usize {
        self.list.len()
    }

    #[inline(always)]
    pub fn kind(&self, at: usize) -> Option<Kind> {
        if at < self.list.len() { Some(self.list[at].kind) } else { None }
    }

    pub fn text(&self, at: usize) -> &str {
        if at < self.list.len() { &self.excerpt.whole()[self.list[at].start..self.list[at].end] } else { "" }
    }

    /// The text from one token up to, but not including, a later one.
    pub fn text_of(&self, from: usize, to: usize) -> &str {
        &self.excerpt.whole()[self.list[from].start..self.list[to - 1].end]
    }

    /// The bytes from this token on, also past the last.
    pub fn rest(&self, at: usize) -> &[u8] {
        &self.excerpt.whole().as_bytes()[self.list[at].start..]
    }

    /// The word at this position, or the empty text.
    pub fn word(&self, at: usize) -> &str {
        if matches!(self.kind(at), Some(Kind::Word)) { self.text(at) } else { "" }
    }

    /// The name at this position, without any `r#`.
    pub fn name(&self, at: usize) -> Option<&str> {
        let word = self.word(at);
        if word.is_empty() { None } else { Some(word.strip_prefix("r#").unwrap_or(word)) }
    }

    #[inline(always)]
    pub fn is_mark(&self, at: usize, mark: u8) -> bool {
        matches!(self.kind(at), Some(Kind::Mark(found)) if found == mark)
    }

    #[inline(always)]
    pub fn is_group(&self, at: usize, open: u8) -> bool {
        matches!(self.kind(at), Some(Kind::Group(found)) if found == open)
    }

    /// Whether an operator of two marks, such as `::`, starts here.
    pub fn is_pair(&self, at: usize, pair: &[u8; 2]) -> bool {
        self.is_mark(at, pair[0]) && self.is_mark(at + 1, pair[1]) && self.list[at].end == self.list[at + 1].start
    }

    /// The text from one token up to, but not including, another.
    pub fn span(&self, from: usize, to: usize) -> Excerpt {
        if from < to && to <= self.list.len() {
            return self.excerpt.at(self.list[from].start..self.list[to - 1].end);
        }
        let at = self.list.get(from).map_or(self.excerpt.range.end, |token| token.start);
        self.excerpt.at(at..at)
    }

    /// What is between the brackets at this position.
    pub fn content(&self, at: usize) -> Option<Excerpt> {
        let Some(Kind::Group(_)) = self.kind(at) else { return None };
        Some(self.excerpt.at(self.list[at].start + 1..self.list[at].end - 1))
    }

    pub fn inside(&self, at: usize) -> Option<Self> {
        Self::cut(&self.content(at)?, self.keeps_fragments)
    }

    /// The first position from `at` on that has this mark, or else the end.
    pub fn find(&self, mut at: usize, mark: u8) -> usize {
        while at < self.list.len() && !self.is_mark(at, mark) {
            at += 1;
        }
        at
    }

    /// The segments of the path that starts here, without a leading `::`, and its end.
    pub fn path(&self, mut at: usize) -> (Vec<String>, usize) {
        let mut segments = Vec::new();
        loop {
            let has_colons = self.is_pair(at, b"::");
            let position = if has_colons { at + 2 } else { at };
            match self.name(position) {
                Some(name) if has_colons || segments.is_empty() => segments.push(name.to_owned()),
                _ => return (segments, at),
            }
            at = position + 1;
        }
    }

    /// The value of the string literal at this position.
    pub fn string(&self, at: usize) -> Option<String> {
        let text = self.text(at);
        match text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(plain) if !plain.contains('\\') => Some(plain.to_owned()),
            _ if self.kind(at) == Some(Kind::Literal) => Some(syn::parse_str::<syn::LitStr>(text).ok()?.value()),
            _ => None,
        }
    }

    /// How the depth in `<…>` changes at this position. The `>` of an arrow closes nothing.
    pub fn angle_step(&self, at: usize) -> isize {
        match self.kind(at) {
            Some(Kind::Mark(b'<')) => 1,
            Some(Kind::Mark(b'>')) if at == 0 || !self.is_pair(at - 1, b"->") => -1,
            _ => 0,
        }
    }
}

fn word_or_prefixed_literal(bytes: &[u8], at: usize) -> (Option<Kind>, usize) {
    let end = word_end(bytes, at);
    if end - at > 2 {
        return (Some(Kind::Word), end);
    }
    let mut quote = end;
    while bytes[end - 1] == b'r' && bytes.get(quote) == Some(&b'#') {
        quote += 1;
    }
    match (&bytes[at..end], bytes.get(quote)) {
        (b"b" | b"c" | b"r" | b"br" | b"cr", Some(b'"')) | (b"b", Some(b'\'')) => {
            (Some(Kind::Literal), literal_end(bytes, quote))
        }
        _ => (Some(Kind::Word), end),
    }
}

fn number_end(bytes: &[u8], at: usize) -> usize {
    let mut end = word_end(bytes, at);
    loop {
        let is_exponent = matches!(bytes[end - 1], b'e' | b'E') && !bytes[at..].starts_with(b"0x");
        match bytes.get(end..end + 2) {
            Some([b'.', b'0'..=b'9']) => end = word_end(bytes, end + 1),
            Some([b'-' | b'+', b'0'..=b'9']) if is_exponent => end = word_end(bytes, end + 1),
            _ => return end,
        }
    }
}

/// The end of the fragment whose first comment is at `at`. It may hold others.
fn fragment_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let mut depth = 0_usize;
    while at < bytes.len() {
        match bytes[at] {
            2 => depth += 1,
            3 if depth == 1 => return bytes[at + 1..].starts_with(b"*/").then_some(at + 3),
            3 => depth -= 1,
            _ => {}
        }
        at += 1;
    }
    None
}
