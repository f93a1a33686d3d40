//! Reads any text as a tree of XML. A tag that isn't closed ends where the next begins.

use crate::syntax::outline::Slip;
use crate::syntax::scalar::Scalar;
use crate::syntax::scanner::MAX_DEPTH;
use crate::syntax::text::line_end;
use crate::syntax::{Edit, Quoting, Span};

#[derive(Default)]
pub struct Element {
    pub span: Span,
    /// Without a prefix.
    pub name: Span,
    /// The name in its closing tag.
    pub closing: Option<Span>,
    /// Where the closing tag or the `/>` starts.
    pub content_end: Option<usize>,
    pub attributes: Vec<(Span, Option<Scalar>)>,
    pub children: Vec<Element>,
    /// Without the space around each piece.
    pub texts: Vec<Scalar>,
}

struct Parser<'a> {
    file: &'a str,
    at: usize,
    /// The elements around the place that is read, from the document on.
    open: Vec<Element>,
    slips: Vec<Slip>,
}

/// The document, as an element without a name.
pub fn parse(file: &str) -> (Element, Vec<Slip>) {
    let mut parser = Parser { file, at: 0, open: vec![Element::default()], slips: Vec::new() };
    while parser.at < file.len() {
        parser.step();
    }
    parser.close_down_to(1);
    (parser.open.pop().unwrap_or_default(), parser.slips)
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.file[self.at..]
    }

    /// Moves past `end`, and gives what was before it.
    fn through(&mut self, end: &str) -> Span {
        let (start, length) = (self.at, self.rest().find(end));
        self.at = length.map_or(self.file.len(), |length| start + length + end.len());
        start..length.map_or(self.at, |length| start + length)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    fn skip_spaces(&mut self) {
        self.at = self.file.len() - self.rest().trim_ascii_start().len();
    }

    fn name(&mut self) -> Span {
        let start = self.at;
        self.at = self.file.len()
            - self.rest().trim_start_matches(|it: char| it.is_alphanumeric() || "_-.:".contains(it)).len();
        start..self.at
    }

    fn local_name(&mut self) -> Span {
        let name = self.name();
        name.start + self.file[name.clone()].rfind(':').map_or(0, |colon| colon + 1)..name.end
    }

    fn step(&mut self) {
        let start = self.at;
        if self.eat("<!--") {
            self.through("-->");
        } else if self.eat("<![CDATA[") {
            let span = self.through("]]>");
            self.text(span, Quoting::Raw);
        } else if self.eat("<?") || self.eat("<!") {
            self.through(">");
        } else if self.eat("</") {
            self.closing_tag(start);
        } else if self.eat("<") {
            self.opening_tag(start);
        } else {
            self.at += self.rest().find('<').unwrap_or(self.rest().len());
            self.text(start..self.at, Quoting::Xml);
        }
    }

    fn text(&mut self, span: Span, quoting: Quoting) {
        let written = self.file[span.clone()].trim_ascii_start();
        let start = span.end - written.len();
        if let Some(parent) = self.open.last_mut().filter(|_| !written.is_empty()) {
            parent.texts.push(Scalar { span: start..start + written.trim_ascii_end().len(), quoting });
        }
    }

    fn closing_tag(&mut self, start: usize) {
        let (name, file) = (self.local_name(), self.file);
        self.skip_spaces();
        self.eat(">");
        let is_opener = |it: &Element| file[it.name.clone()] == file[name.clone()];
        if let Some(depth) = self.open.iter().rposition(is_opener).filter(|&depth| depth > 0) {
            (self.open[depth].closing, self.open[depth].content_end) = (Some(name), Some(start));
            self.close_down_to(depth);
        }
    }

    fn close_down_to(&mut self, depth: usize) {
        while self.open.len() > depth
            && let Some(mut element) = self.open.pop()
            && let Some(parent) = self.open.last_mut()
        {
            element.span.end = self.at;
            parent.children.push(element);
        }
    }

    fn opening_tag(&mut self, start: usize) {
        let mut element = Element { span: start..start, name: self.local_name(), ..Element::default() };
        let has_content = loop {
            self.skip_spaces();
            if self.eat("/>") {
                element.content_end = Some(self.at - "/>".len());
                break false;
            } else if self.eat(">") {
                break self.open.len() < MAX_DEPTH;
            }
            let Some(next) = self.rest().chars().next().filter(|&next| next != '<') else { break false };
            let name = self.name();
            if name.is_empty() {
                self.at += next.len_utf8();
                continue;
            }
            self.skip_spaces();
            element.attributes.push((name, self.eat("=").then(|| self.value())));
        };
        self.open.push(element);
        if !has_content {
            self.close_down_to(self.open.len() - 1);
        }
    }

    fn value(&mut self) -> Scalar {
        self.skip_spaces();
        let (opening, quote) = (self.at, ["\"", "'"].into_iter().find(|quote| self.eat(quote)));
        let (start, rest) = (self.at, self.rest());
        let is_closed = |&length: &usize| {
            let next = rest[length + 1..].chars().next();
            let is_one_line = !rest[..length].contains('\n');
            next.is_none_or(|next| next.is_ascii_whitespace() || "/>".contains(next))
                && (is_one_line || !rest[..length].contains('<'))
        };
        if let Some(length) = quote.and_then(|quote| rest.find(quote)).filter(is_closed) {
            self.at += length + 1;
            return Scalar { span: start..start + length, quoting: Quoting::Xml };
        }
        let end = start + unquoted_length(&self.file[start..line_end(self.file, start)]);
        let closing =
            self.file[start..end].chars().next_back().filter(|last| quote.is_none() && matches!(last, '"' | '\''));
        let edits = match (quote, closing) {
            (Some(quote), _) => vec![Edit::insertion(end, quote)],
            (None, Some(quote)) => vec![Edit::insertion(start, quote)],
            (None, None) => vec![Edit::insertion(start, "\""), Edit::insertion(end, "\"")],
        };
        self.slips.push(Slip { span: opening..end, edits });
        self.at = end;
        Scalar { span: start..end - usize::from(closing.is_some()), quoting: Quoting::Xml }
    }
}

/// A value without its closing quote goes up to the next attribute, or to the end of the tag.
fn unquoted_length(line: &str) -> usize {
    let before_next = line.find('=').and_then(|equals| line[..equals].rfind(' '));
    let end = [before_next, line.find("/>"), line.find('>')].into_iter().flatten().min();
    line[..end.unwrap_or(line.len())].trim_ascii_end().len()
}
