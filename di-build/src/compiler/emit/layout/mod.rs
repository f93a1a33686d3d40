//! Breaks tokens into indented lines, without parsing them.
//!
//! A formatter that parses would cost every application its compile time, and a third of each run. This one goes by
//! brackets and punctuation alone, so the worst that it can do to a user's expression is to space it oddly.

mod spacing;
#[cfg(test)]
mod tests;

use di_index::{TokenKind, Tokens};
use spacing::{Gap, Token};

/// Of a line up to the end of a group. What follows that is mostly short.
const WIDTH: usize = 88;
const BALANCED: &str = "the brackets of generated code are balanced";
pub const INDENT: &str = "    ";

pub struct Line {
    pub depth: usize,
    pub text: String,
}

/// What a group's content is like.
#[derive(Clone, Copy)]
struct Content {
    /// Whether it has a statement or an attribute, and so needs lines of its own.
    is_rigid: bool,
    /// The position of the line on which its last item starts.
    last_item: usize,
}

struct Layout {
    /// All but the last.
    lines: Vec<Line>,
    current: Line,
}

pub fn lines(code: &str) -> Vec<Line> {
    let mut layout = Layout { lines: Vec::new(), current: Line { depth: 0, text: String::new() } };
    layout.content(&Tokens::of_text(code).expect(BALANCED), true);
    layout.end_line();
    layout.lines
}

impl Layout {
    fn end_line(&mut self) {
        if !self.current.text.is_empty() {
            self.lines.push(Line { depth: self.current.depth, text: std::mem::take(&mut self.current.text) });
        }
    }

    fn write(&mut self, has_space: bool, text: &str) {
        // `1. .abs()` must not become a range.
        let line = self.current.text.as_bytes();
        let is_needed = matches!((line, text.as_bytes()), ([.., b'.'], b"."));
        if (has_space || is_needed) && !line.is_empty() {
            self.current.text.push(' ');
        }
        self.current.text.push_str(text);
    }

    /// Writes each item or statement on a line of its own.
    fn content(&mut self, tokens: &Tokens, is_block: bool) -> Content {
        let mut content = Content { is_rigid: false, last_item: self.lines.len() };
        let (mut gap, mut is_declaration, mut at) = (Gap::default(), false, 0);
        while let Some(kind) = tokens.kind(at) {
            if is_block && gap.is_after_block() && begins_item(kind, tokens.text(at)) {
                self.end_line();
                (content.is_rigid, gap, is_declaration) = (true, Gap::default(), false);
            }
            if self.current.text.is_empty() {
                content.last_item = self.lines.len();
            }
            let (start, is_joined) = (at, at > 0 && is_joined(tokens, at));
            at += 1;
            match kind {
                TokenKind::Word => {
                    let word = tokens.text(start);
                    is_declaration |= matches!(word.as_bytes(), b"fn" | b"impl" | b"struct" | b"mod" | b"macro_rules");
                    if is_declaration && matches!(word.as_bytes(), b"where") {
                        self.end_line();
                    }
                    self.write(gap.before(Token::Word(word.as_bytes())) && !is_joined, word);
                }
                TokenKind::Lifetime => self.write(gap.before(Token::Lifetime), tokens.text(start)),
                TokenKind::Literal | TokenKind::Fragment(_) => {
                    at += usize::from(ends_in_point(tokens, start));
                    self.write(gap.before(Token::Literal), tokens.text_of(start, at));
                }
                TokenKind::Group(b'[') if gap.is_after_hash() => {
                    self.attribute(tokens, start);
                    (content.is_rigid, gap) = (true, Gap::default());
                }
                TokenKind::Group(open) => {
                    let has_space = gap.before(Token::Group(open));
                    self.group(tokens, start, has_space, is_declaration && open == b'{');
                }
                TokenKind::Mark(mark) => {
                    at = start + operator_length(tokens.rest(start));
                    let operator = tokens.text_of(start, at);
                    self.write(gap.before(Token::Operator(operator.as_bytes())) && !is_joined, operator);
                    if mark == b';' && is_block {
                        self.end_line();
                        (content.is_rigid, gap, is_declaration) = (true, Gap::default(), false);
                    } else if mark == b',' && !gap.is_nested() {
                        self.end_line();
                    }
                }
            }
        }
        content
    }

    /// The `#` has been written.
    fn attribute(&mut self, tokens: &Tokens, at: usize) {
        match doc_line(tokens, at).filter(|_| self.current.text == "#") {
            Some(doc) => self.current.text = format!("///{doc}"),
            None => self.group(tokens, at, false, false),
        }
        self.end_line();
    }

    /// A body keeps its lines. Any other group is put on the line that opens it, as far as it fits.
    fn group(&mut self, around: &Tokens, at: usize, has_space: bool, is_body: bool) {
        let (open, close, padding) = match around.kind(at) {
            Some(TokenKind::Group(b'{')) => ("{", "}", " "),
            Some(TokenKind::Group(b'[')) => ("[", "]", ""),
            _ => ("(", ")", ""),
        };
        self.write(has_space, open);
        let tokens = around.inside(at).expect(BALANCED);
        if tokens.kind(0).is_none() {
            return self.write(false, close);
        }
        let opening = self.lines.len();
        self.end_line();
        self.current.depth += 1;
        let content = self.content(&tokens, !padding.is_empty());
        self.end_line();
        self.current.depth -= 1;

        let is_flat = content.last_item + 1 == self.lines.len();
        let may_join = !is_body && !content.is_rigid && (is_flat || padding.is_empty());
        if may_join && self.fits(opening, content.last_item) {
            self.join(opening, content.last_item, padding);
            self.write(!padding.is_empty(), close);
        } else {
            self.write(false, close);
        }
    }

    /// Whether the lines up to `last` are each a whole item, and fit on the one that opens their group.
    fn fits(&self, opening: usize, last: usize) -> bool {
        let depth = self.lines[opening].depth;
        let mut width = depth * INDENT.len();
        for line in &self.lines[opening..=last] {
            width += line.text.len() + 1;
            if line.depth > depth + 1 || width > WIDTH {
                return false;
            }
        }
        true
    }

    /// Joins those lines. What follows them moves out, and the last line of all is open again.
    fn join(&mut self, opening: usize, last: usize, padding: &str) {
        let mut text = String::new();
        for (position, line) in self.lines.drain(opening + 1..=last).enumerate() {
            text.push_str(if position == 0 { padding } else { " " });
            text.push_str(&line.text);
        }
        self.lines[opening].text.push_str(&text);
        for line in &mut self.lines[opening + 1..] {
            line.depth -= 1;
        }
        if let Some(line) = self.lines.pop() {
            self.current.text = line.text;
        }
    }
}

/// Whether a token must keep touching the one before it: a mark a mark, or a suffix its literal.
fn is_joined(tokens: &Tokens, at: usize) -> bool {
    let (before, token) = (tokens.list[at - 1], tokens.list[at]);
    let is_pair = match (before.kind, token.kind) {
        (TokenKind::Mark(b',' | b';'), _) => false,
        (TokenKind::Mark(_), TokenKind::Mark(_)) | (TokenKind::Literal, TokenKind::Word) => true,
        _ => false,
    };
    is_pair && before.end == token.start
}

/// Whether this literal and the next token are one number, such as `1.`.
fn ends_in_point(tokens: &Tokens, at: usize) -> bool {
    let after = &tokens.rest(at)[tokens.text(at).len()..];
    let starts_more = matches!(after, [_, b'.' | b'_' | b'a'..=b'z' | b'A'..=b'Z' | 0x80.., ..]);
    matches!(after, [b'.', ..]) && !starts_more && tokens.rest(at)[0].is_ascii_digit()
}

fn operator_length(marks: &[u8]) -> usize {
    match marks {
        [b'.', b'.', b'=' | b'.', ..] | [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => 3,
        [b'=' | b'!' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/' | b'%' | b'^' | b'&' | b'|', b'=', ..] => 2,
        [b'-' | b'=', b'>', ..] => 2,
        [first @ (b':' | b'.' | b'&' | b'|' | b'<' | b'>'), second, ..] if first == second => 2,
        _ => 1,
    }
}

/// After a block.
fn begins_item(kind: TokenKind, text: &str) -> bool {
    match kind {
        TokenKind::Word => text != "else" && text != "as",
        TokenKind::Mark(mark) => mark == b'#',
        TokenKind::Literal => true,
        _ => false,
    }
}

/// The text of `[doc = "…"]`, if that can stand behind `///`.
fn doc_line(around: &Tokens, at: usize) -> Option<String> {
    let tokens = around.inside(at).filter(|tokens| tokens.word(0) == "doc" && tokens.kind(3).is_none())?;
    tokens.string(2).filter(|text| !text.starts_with('/') && !text.contains('\n') && !text.contains('\r'))
}
