//! Walks a file's bytes, and tells the skeleton what to leave out.

use std::ops::Range;

use super::Skeleton;
use crate::syntax::lexical::{closing_bracket, is_word, line_end, literal_end, trivia_end, word_end};

pub fn scan(source: &str) -> Skeleton {
    let mut scanner = Scanner { source, ..Scanner::default() };
    let bytes = source.as_bytes();
    if source.strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('[')) {
        scanner.kept_from = line_end(bytes, 0);
    }
    let mut at = scanner.kept_from;
    while at < bytes.len() {
        at = scanner.step(bytes, at);
    }
    scanner.keep_until(bytes.len());
    scanner.skeleton
}

#[derive(Default)]
struct Scanner<'a> {
    source: &'a str,
    skeleton: Skeleton,
    /// The start of the text that is to be kept and hasn't been copied yet.
    kept_from: usize,
    /// How deep this is in parentheses, brackets and the braces of macros, which hold no items.
    nesting: usize,
    item: Item,
}

/// What has been seen of the present item.
#[derive(Default)]
struct Item {
    is_function: bool,
    /// The open `<` of a signature, within which a brace starts no body.
    angles: usize,
    after_fn: bool,
    /// The number of tokens since a `!`, as long as a macro's braces may follow.
    since_bang: Option<u8>,
}

impl Scanner<'_> {
    /// Takes one token, or the space before one, and returns its end.
    fn step(&mut self, bytes: &[u8], at: usize) -> usize {
        let byte = bytes[at];
        if matches!(byte, b' ' | b'\t' | b'\r' | b'\n' | b'/') {
            let end = trivia_end(bytes, at);
            if end > at + 1 || (end > at && (byte != b' ' || at == self.kept_from)) {
                self.keep_until(at);
                self.skeleton.add_space();
                self.kept_from = end;
            }
            if end > at {
                return end;
            }
        }
        let end = match byte {
            b'"' | b'\'' => literal_end(bytes, at),
            _ if is_word(byte) => word_end(bytes, at),
            _ => at + 1,
        };
        if self.nesting == 0 {
            return self.among_items(bytes, at..end);
        }
        match byte {
            b'(' | b'[' | b'{' => self.nesting += 1,
            b')' | b']' | b'}' => self.nesting -= 1,
            _ => {}
        }
        // A macro's braces end its item.
        if self.nesting == 0 && byte == b'}' && !self.item.is_function {
            self.item = Item::default();
        }
        end
    }

    fn among_items(&mut self, bytes: &[u8], token: Range<usize>) -> usize {
        let (Range { start, end }, item) = (token.clone(), &mut self.item);
        let (after_fn, since_bang) = (item.after_fn, item.since_bang);
        (item.after_fn, item.since_bang) = (false, None);
        let in_signature = item.is_function;
        match bytes[start] {
            b'{' if in_signature && item.angles == 0 => return self.body(bytes, start),
            b'{' if !in_signature && since_bang.is_none() => *item = Item::default(),
            b'(' | b'[' | b'{' => self.nesting = 1,
            b'}' | b';' => *item = Item::default(),
            b'!' => item.since_bang = Some(0),
            b'<' if in_signature => item.angles += 1,
            b'>' if item.angles > 0 && bytes[start - 1] != b'-' => item.angles -= 1,
            first if in_signature || !is_word(first) => {}
            _ if after_fn => item.is_function = true,
            _ if since_bang == Some(0) => item.since_bang = Some(1),
            b'f' => item.after_fn = matches!(&bytes[token], b"fn"),
            _ => {}
        }
        end
    }

    /// Leaves out the body that opens at `open`.
    fn body(&mut self, bytes: &[u8], open: usize) -> usize {
        self.item = Item::default();
        // A body that doesn't end stays, for the parser to report.
        let Some(close) = closing_bracket(bytes, open) else { return bytes.len() };
        self.keep_until(open + 1);
        self.kept_from = close;
        close + 1
    }

    fn keep_until(&mut self, end: usize) {
        self.skeleton.add(self.source, self.kept_from..end);
        self.kept_from = end;
    }
}
