//! Finds where a scalar of YAML ends, also one that lacks a quote.

use super::tree::{Indent, Parser};
use crate::syntax::outline::Slip;
use crate::syntax::scalar::Scalar;
use crate::syntax::text::line_end;
use crate::syntax::{CURSOR, Edit, Quoting, Span};

/// Whether what YAML takes for an anchor starts a Rust type.
pub fn is_borrow(word: &str) -> bool {
    word.strip_prefix('&')
        .is_some_and(|name| matches!(name, "dyn" | "mut" | "str") || name.starts_with('\'') || name.contains("::"))
}

impl Parser<'_> {
    /// A value outside of brackets, which may go on over further lines. The span has its quotes.
    pub fn block_scalar(&mut self, indent: Indent) -> (Span, Scalar) {
        let start = self.at;
        if self.rest().starts_with(['|', '>']) {
            self.at = line_end(self.file, start);
            let content = self.at;
            while self.advance(|it| Some(it.column()) > indent) {
                self.at = line_end(self.file, self.at);
            }
            let content = self.at - self.file[content..self.at].trim_ascii_start().len();
            return (start..self.at, Scalar::raw(content..self.at));
        }
        let (span, mut scalar) = self.scalar(indent, Quoting::Plain { is_flow: false });
        if !matches!(scalar.quoting, Quoting::Plain { .. }) {
            return (span, scalar);
        }
        // As in `signature: fn(port: u16)`.
        if self.is_at(":") {
            let line = &self.file[start..line_end(self.file, start)];
            self.at = start + line.split(" #").next().unwrap_or(line).trim_end().len();
            self.slips.pop_if(|slip| slip.span.start == start);
            self.lacks_quotes(start..self.at);
        }
        loop {
            scalar.span.end = self.at;
            let is_sequel = self.advance(|it| Some(it.column()) > indent) && !self.is_at_key();
            let length = self.plain_length(false);
            if !is_sequel || length == 0 || self.rest()[..length].contains(CURSOR) {
                self.at = scalar.span.end;
                return (scalar.span.clone(), scalar);
            }
            self.at += length;
        }
    }

    /// A key or a value. `plain` is its quoting if it has no quotes.
    pub fn scalar(&mut self, indent: Indent, plain: Quoting) -> (Span, Scalar) {
        let (start, is_flow) = (self.at, plain == Quoting::Plain { is_flow: true });
        let Some(quote) = self.rest().chars().next().filter(|first| matches!(first, '\'' | '"')) else {
            self.at += self.plain_length(is_flow);
            let written = &self.file[start..self.at];
            let first_word = written.split(' ').next().unwrap_or_default();
            if written.starts_with(['@', '%']) || is_borrow(first_word) || (is_flow && written.contains(',')) {
                self.lacks_quotes(start..self.at);
            }
            return (start..self.at, Scalar { span: start..self.at, quoting: plain });
        };
        self.at += 1;
        let closed = self.quoted_length(quote, indent);
        let span = self.at..self.at + closed.unwrap_or_else(|| self.plain_length(is_flow));
        self.at = span.end + usize::from(closed.is_some());
        if closed.is_none() {
            self.slips.push(Slip { span: start..span.end, edits: vec![Edit::insertion(span.end, quote)] });
        }
        (start..self.at, Scalar { span, quoting: if quote == '"' { Quoting::Double } else { Quoting::Single } })
    }

    fn plain_length(&self, is_flow: bool) -> usize {
        let rest = self.rest();
        let is_separator = |it: char| it.is_ascii_whitespace() || (is_flow && ",[]{}".contains(it));
        let (mut open_angles, mut end) = (0_usize, rest.len());
        for (at, character) in rest.char_indices() {
            let after = &rest[at + character.len_utf8()..];
            // YAML ends a value at the comma of `Foo<A, B>`, but the writer didn't mean it to.
            let is_in_type = || open_angles > 0 && after.chars().find(|it| ">]}\n".contains(*it)) == Some('>');
            let is_end = match character {
                '\n' | '\r' => true,
                '#' => rest[..at].ends_with([' ', '\t']),
                ':' => after.chars().next().is_none_or(is_separator),
                ',' => is_flow && !is_in_type(),
                _ => is_flow && "[]{}".contains(character),
            };
            if is_end {
                end = at;
                break;
            }
            open_angles = (open_angles + usize::from(character == '<')).saturating_sub(usize::from(character == '>'));
        }
        rest[..end].trim_ascii_end().len()
    }

    /// `None` if the next quote seems to open another text.
    fn quoted_length(&self, quote: char, indent: Indent) -> Option<usize> {
        let rest = self.rest();
        let mut characters = rest.char_indices().peekable();
        let length = loop {
            let (at, character) = characters.next()?;
            if character == '\\' && quote == '"' {
                characters.next();
            } else if character == quote && characters.next_if(|(_, next)| quote == '\'' && *next == quote).is_none() {
                break at;
            }
        };
        let is_deeper = |line: &str| line.trim().is_empty() || Some(line.len() - line.trim_start().len()) > indent;
        let next = rest[length + 1..].trim_start_matches([' ', '\t']).chars().next();
        let is_closed =
            next.is_none_or(|next| ",]}:#\r\n".contains(next)) && rest[..=length].lines().skip(1).all(is_deeper);
        is_closed.then_some(length)
    }

    fn lacks_quotes(&mut self, span: Span) {
        let written = &self.file[span.clone()];
        let closing = written
            .chars()
            .next_back()
            .filter(|&last| matches!(last, '\'' | '"') && written.matches(last).count() == 1);
        let mut edits = vec![Edit::insertion(span.start, closing.unwrap_or('\''))];
        if closing.is_none() {
            edits.extend(written.match_indices('\'').map(|(at, _)| Edit::insertion(span.start + at, "'")));
            edits.push(Edit::insertion(span.end, "'"));
        }
        self.slips.push(Slip { span, edits });
    }
}
