//! Breaks tokens into indented lines, without parsing them.
//!
//! A formatter that parses would cost every application its compile time, and a third of each run. This one goes by
//! brackets and punctuation alone, so the worst that it can do to a user's expression is to space it oddly.

mod spacing;
#[cfg(test)]
mod tests;

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use spacing::{Gap, Token};

/// Of a line up to the end of a group. What follows that is mostly short.
const WIDTH: usize = 88;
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

pub fn lines(tokens: TokenStream) -> Vec<Line> {
    let mut layout = Layout { lines: Vec::new(), current: Line { depth: 0, text: String::new() } };
    layout.content(tokens, Delimiter::Brace);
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
        let is_needed = text == "." && self.current.text.ends_with('.');
        if (has_space || is_needed) && !self.current.text.is_empty() {
            self.current.text.push(' ');
        }
        self.current.text.push_str(text);
    }

    /// Writes each item or statement on a line of its own.
    fn content(&mut self, tokens: TokenStream, around: Delimiter) -> Content {
        let mut content = Content { is_rigid: false, last_item: self.lines.len() };
        let (mut gap, mut operator, mut is_declaration) = (Gap::default(), String::new(), false);
        for tree in tokens {
            if !operator.is_empty() && !continues_operator(&tree) {
                self.marks(&mut operator, &mut gap);
            }
            if around == Delimiter::Brace && gap.is_after_block() && begins_item(&tree) {
                self.end_line();
                (content.is_rigid, gap, is_declaration) = (true, Gap::default(), false);
            }
            if self.current.text.is_empty() && operator.is_empty() {
                content.last_item = self.lines.len();
            }
            match tree {
                TokenTree::Ident(word) => {
                    let word = word.to_string();
                    is_declaration |= matches!(word.as_str(), "fn" | "impl" | "struct" | "mod" | "macro_rules");
                    if is_declaration && word == "where" {
                        self.end_line();
                    }
                    self.write(gap.before(Token::Word(&word)), &word);
                }
                TokenTree::Literal(literal) => self.write(gap.before(Token::Literal), &literal.to_string()),
                TokenTree::Group(group) if gap.is_after_hash() && group.delimiter() == Delimiter::Bracket => {
                    self.attribute(&group);
                    (content.is_rigid, gap) = (true, Gap::default());
                }
                TokenTree::Group(group) => {
                    let has_space = gap.before(Token::Group(group.delimiter()));
                    self.group(&group, has_space, is_declaration && group.delimiter() == Delimiter::Brace);
                }
                TokenTree::Punct(mark) => {
                    operator.push(mark.as_char());
                    let is_end = matches!(mark.as_char(), ',' | ';');
                    if mark.spacing() == Spacing::Joint && !is_end {
                        continue;
                    }
                    self.marks(&mut operator, &mut gap);
                    if mark.as_char() == ';' && around == Delimiter::Brace {
                        self.end_line();
                        (content.is_rigid, gap, is_declaration) = (true, Gap::default(), false);
                    } else if mark.as_char() == ',' && !gap.is_nested() {
                        self.end_line();
                    }
                }
            }
        }
        self.marks(&mut operator, &mut gap);
        content
    }

    /// Takes marks that are joined, such as `>::`. They may be several operators, and stay joined.
    fn marks(&mut self, marks: &mut String, gap: &mut Gap) {
        let mut start = 0;
        while start < marks.len() {
            let operator = &marks[start..start + operator_length(&marks.as_bytes()[start..])];
            self.write(gap.before(Token::Operator(operator)) && start == 0, operator);
            start += operator.len();
        }
        marks.clear();
    }

    /// The `#` has been written.
    fn attribute(&mut self, group: &Group) {
        match doc_line(group).filter(|_| self.current.text == "#") {
            Some(doc) => self.current.text = format!("///{doc}"),
            None => self.group(group, false, false),
        }
        self.end_line();
    }

    /// A body keeps its lines. Any other group is put on the line that opens it, as far as it fits.
    fn group(&mut self, group: &Group, has_space: bool, is_body: bool) {
        let (open, close, padding) = match group.delimiter() {
            Delimiter::Brace => ("{", "}", " "),
            Delimiter::Bracket => ("[", "]", ""),
            Delimiter::Parenthesis | Delimiter::None => ("(", ")", ""),
        };
        self.write(has_space, open);
        let tokens = group.stream();
        if tokens.is_empty() {
            return self.write(false, close);
        }
        let opening = self.lines.len();
        self.end_line();
        self.current.depth += 1;
        let content = self.content(tokens, group.delimiter());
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

/// A lifetime's quote, a comma and a semicolon may be joined to a mark before them, but are no part of that.
fn continues_operator(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Punct(mark) if !matches!(mark.as_char(), '\'' | ',' | ';'))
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
fn begins_item(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Ident(word) => word != "else" && word != "as",
        TokenTree::Punct(mark) => mark.as_char() == '#',
        TokenTree::Literal(_) => true,
        TokenTree::Group(_) => false,
    }
}

/// The text of `[doc = "…"]`, if that can stand behind `///`.
fn doc_line(attribute: &Group) -> Option<String> {
    let mut tokens = attribute.stream().into_iter();
    let (TokenTree::Ident(name), TokenTree::Literal(literal)) = (tokens.next()?, tokens.nth(1)?) else { return None };
    let syn::Lit::Str(text) = syn::Lit::new(literal) else { return None };
    Some(text.value()).filter(|text| name == "doc" && !text.starts_with('/') && !text.contains(['\n', '\r']))
}
