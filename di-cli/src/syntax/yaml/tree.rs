//! Reads any text as a tree of YAML. What makes no sense ends with its line, or where the indentation falls back.

use crate::syntax::outline::Slip;
use crate::syntax::scalar::Scalar;
use crate::syntax::scanner::MAX_DEPTH;
use crate::syntax::text::{line_before, line_end};
use crate::syntax::{CURSOR, Quoting, Span};

pub struct Node {
    /// With its quotes or brackets, and without its tag.
    pub span: Span,
    /// Without the `!`.
    pub tag: Option<Span>,
    pub shape: Shape,
    pub is_flow: bool,
}

pub enum Shape {
    Nothing,
    /// `*name`, whose content is read where its anchor is.
    Copy,
    Scalar(Scalar),
    List(Vec<Node>),
    Map(Vec<Entry>),
}

pub struct Entry {
    pub span: Span,
    pub key: Scalar,
    pub value: Node,
}

impl Node {
    fn new(span: Span, shape: Shape) -> Self {
        Self { span, tag: None, shape, is_flow: false }
    }

    pub fn scalar(&self) -> Option<&Scalar> {
        if let Shape::Scalar(scalar) = &self.shape { Some(scalar) } else { None }
    }

    pub fn items(&self) -> &[Self] {
        if let Shape::List(items) = &self.shape { items } else { &[] }
    }

    pub fn entries(&self) -> &[Entry] {
        if let Shape::Map(entries) = &self.shape { entries } else { &[] }
    }

    /// Its items if it is a list, and else itself.
    pub fn one_or_many(&self) -> &[Self] {
        if let Shape::List(items) = &self.shape { items } else { std::slice::from_ref(self) }
    }
}

pub fn parse(file: &str) -> (Node, Vec<Slip>) {
    let at = file.len() - file.trim_start_matches('\u{feff}').len();
    let mut parser = Parser { file, at, depth: 0, slips: Vec::new() };
    (parser.block(None, false), parser.slips)
}

/// The column of the key or the dash that a value belongs to. `None` for the document.
pub(super) type Indent = Option<usize>;

pub(super) struct Parser<'a> {
    pub file: &'a str,
    pub at: usize,
    depth: usize,
    pub slips: Vec<Slip>,
}

impl<'a> Parser<'a> {
    pub fn rest(&self) -> &'a str {
        &self.file[self.at..]
    }

    pub fn column(&self) -> usize {
        line_before(self.file, self.at).len()
    }

    /// Whether this sign is next, with a space or a line's end after it.
    pub fn is_at(&self, sign: &str) -> bool {
        self.rest().strip_prefix(sign).is_some_and(|rest| rest.chars().next().is_none_or(|it| it.is_ascii_whitespace()))
    }

    /// Skips spaces, comments and `---`. Tells whether a new line has begun.
    pub fn skip_blanks(&mut self) -> bool {
        let start = self.at;
        loop {
            self.at = self.file.len() - self.rest().trim_ascii_start().len();
            let is_marker = (self.is_at("---") || self.is_at("...")) && self.column() == 0;
            if !self.rest().starts_with('#') && !is_marker {
                return self.file[start..self.at].contains(['\n', '\r']);
            }
            self.at = line_end(self.file, self.at);
        }
    }

    /// Moves to the next content if that is on this line, or if `belongs` accepts it.
    pub fn advance(&mut self, belongs: impl FnOnce(&Self) -> bool) -> bool {
        let before = self.at;
        let is_new_line = self.skip_blanks();
        let is_content = !self.rest().is_empty() && (!is_new_line || belongs(self));
        if !is_content {
            self.at = before;
        }
        is_content
    }

    /// Skips an anchor, or reads a tag.
    fn property(&mut self, tag: &mut Option<Span>) -> bool {
        let word =
            self.rest().split(|it: char| it.is_ascii_whitespace() || ",[]{}".contains(it)).next().unwrap_or_default();
        if word.starts_with('!') {
            *tag = Some(self.at + 1..self.at + word.len());
        } else if !word.starts_with('&') || super::scalars::is_borrow(word) {
            return false;
        }
        self.at += word.len();
        true
    }

    /// A value outside of brackets.
    fn block(&mut self, indent: Indent, follows_key: bool) -> Node {
        let (start, mut tag) = (self.at, None);
        let belongs =
            |it: &Self| Some(it.column()) > indent || (follows_key && Some(it.column()) == indent && it.is_at("-"));
        loop {
            if self.depth > MAX_DEPTH || !self.advance(belongs) {
                return Node { tag, ..Node::new(self.at..self.at, Shape::Nothing) };
            }
            if !self.property(&mut tag) {
                break;
            }
        }
        let is_on_own_line = indent.is_none() || self.file[start..self.at].contains(['\n', '\r']);
        self.depth += 1;
        let node = if self.rest().starts_with(['[', '{']) {
            self.brackets(indent)
        } else if self.is_at("-") && (is_on_own_line || !follows_key) {
            self.list()
        } else if (is_on_own_line || !follows_key) && self.starts_map(is_on_own_line) {
            self.map()
        } else {
            let (span, scalar) = self.block_scalar(indent);
            self.leaf(span, scalar)
        };
        self.depth -= 1;
        Node { tag, ..node }
    }

    fn leaf(&self, span: Span, scalar: Scalar) -> Node {
        let shape = match &self.file[span.clone()] {
            "" | "~" | "null" => Shape::Nothing,
            written if written.starts_with('*') => Shape::Copy,
            _ => Shape::Scalar(scalar),
        };
        Node::new(span, shape)
    }

    /// A first key may still lack its colon.
    fn starts_map(&mut self, is_on_own_line: bool) -> bool {
        let (start, column) = (self.at, self.column());
        let is_being_typed = is_on_own_line && self.file[start..line_end(self.file, start)].contains(CURSOR);
        let mut is_map = is_being_typed || self.is_at_key();
        if !is_map {
            self.at = line_end(self.file, start);
            is_map = self.advance(|it| it.column() == column) && self.is_at_key();
        }
        self.at = start;
        is_map
    }

    pub fn is_at_key(&mut self) -> bool {
        let (start, slips) = (self.at, self.slips.len());
        let is_key = self.key().2;
        self.at = start;
        self.slips.truncate(slips);
        is_key
    }

    /// Reads a key with its colon, and tells whether it has one.
    fn key(&mut self) -> (Span, Scalar, bool) {
        let (span, scalar) = self.scalar(Some(usize::MAX), Quoting::Plain { is_flow: false });
        let has_colon = self.advance(|_| false) && self.is_at(":");
        self.at += usize::from(has_colon);
        (span, scalar, has_colon)
    }

    /// Leaves this line for the next one at this column. Deeper ones belong to nothing.
    fn next_line_at(&mut self, column: usize) -> bool {
        loop {
            self.at = line_end(self.file, self.at);
            if !self.advance(|it| it.column() >= column) {
                return false;
            }
            if self.column() == column {
                return true;
            }
        }
    }

    fn map(&mut self) -> Node {
        let (start, column, mut entries) = (self.at, self.column(), Vec::<Entry>::new());
        loop {
            // An anchor may stand before a key.
            if self.property(&mut None) {
                self.advance(|_| false);
            }
            let (span, key, _) = self.key();
            let value = self.block(Some(column), true);
            entries.push(Entry { span: span.start..value.span.end, key, value });
            if !self.next_line_at(column) {
                let end = entries.last().map_or(start, |last| last.span.end);
                return Node::new(start..end, Shape::Map(entries));
            }
        }
    }

    fn list(&mut self) -> Node {
        let (start, column, mut items) = (self.at, self.column(), Vec::new());
        loop {
            self.at += 1;
            let item = self.block(Some(column), false);
            let (end, before) = (item.span.end, self.at);
            items.push(item);
            if !(self.next_line_at(column) && self.is_at("-")) {
                self.at = before;
                return Node::new(start..end, Shape::List(items));
            }
        }
    }

    /// Whether the brackets go on. Without a closing one, they end where the indentation falls back.
    fn advance_in_brackets(&mut self, indent: Indent) -> bool {
        self.advance(|it| Some(it.column()) > indent || it.rest().starts_with([']', '}']))
    }

    fn brackets(&mut self, indent: Indent) -> Node {
        let (start, is_map) = (self.at, self.rest().starts_with('{'));
        let (mut items, mut entries) = (Vec::new(), Vec::new());
        self.at += 1;
        while self.advance_in_brackets(indent) {
            if self.rest().starts_with([']', '}']) {
                self.at += usize::from(self.rest().starts_with('}') == is_map);
                break;
            }
            let before = self.at;
            let node = self.flow(indent);
            let has_colon = self.advance(|_| false) && self.rest().starts_with(':');
            self.at += usize::from(has_colon);
            match node.shape {
                Shape::Scalar(key) if is_map || has_colon => {
                    let nothing = Node::new(node.span.end..node.span.end, Shape::Nothing);
                    let value = if has_colon { self.flow(indent) } else { nothing };
                    let entry = Entry { span: node.span.start..value.span.end, key, value };
                    if is_map {
                        entries.push(entry);
                    } else {
                        items.push(Node::new(entry.span.clone(), Shape::Map(vec![entry])));
                    }
                }
                // This is a comma, or a sign that starts nothing.
                _ if self.at == before => self.at += self.rest().chars().next().map_or(0, char::len_utf8),
                _ => items.push(node),
            }
        }
        let shape = if is_map { Shape::Map(entries) } else { Shape::List(items) };
        Node { is_flow: true, ..Node::new(start..self.at, shape) }
    }

    /// A value within brackets.
    fn flow(&mut self, indent: Indent) -> Node {
        let mut tag = None;
        loop {
            let before = self.at;
            if self.depth > MAX_DEPTH || !self.advance_in_brackets(indent) || self.rest().starts_with([',', ']', '}']) {
                self.at = before;
                return Node { tag, ..Node::new(before..before, Shape::Nothing) };
            }
            if !self.property(&mut tag) {
                break;
            }
        }
        self.depth += 1;
        let node = if self.rest().starts_with(['[', '{']) {
            self.brackets(indent)
        } else {
            let (span, scalar) = self.scalar(indent, Quoting::Plain { is_flow: true });
            self.leaf(span, scalar)
        };
        self.depth -= 1;
        Node { tag, ..node }
    }
}
