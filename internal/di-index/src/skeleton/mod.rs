//! A source file without its comments and function bodies, and with the methods of its impls set aside.
//!
//! That is all the index needs. It is a fraction of the text to parse, and most edits leave it as it was.

mod lexical;
mod scan;
#[cfg(test)]
mod tests;

use std::ops::Range;

#[derive(Default)]
pub struct Skeleton {
    pub text: String,
    /// The start of each run of text that was copied from the source.
    pieces: Vec<Offsets>,
    pub methods: Vec<UnreadMethod>,
}

/// Where one byte is in both texts.
#[derive(Clone, Copy)]
struct Offsets {
    skeleton: usize,
    source: usize,
}

/// A function of an impl that is parsed only if wiring asks for its name.
#[derive(Clone)]
pub struct UnreadMethod {
    pub name: String,
    /// Where it would be in the skeleton.
    pub at: usize,
    /// All of it but the body, in the source.
    pub head: Range<usize>,
}

impl Skeleton {
    pub fn of(source: &str) -> Self {
        scan::scan(source)
    }

    /// The bytes of the source for those of the skeleton.
    pub fn in_source(&self, range: Range<usize>) -> Range<usize> {
        let one = |offset: usize| {
            let before = &self.pieces[..self.pieces.partition_point(|piece| piece.skeleton <= offset)];
            before.last().map_or(0, |piece| piece.source + offset - piece.skeleton)
        };
        let start = one(range.start);
        start..if range.is_empty() { start } else { one(range.end - 1) + 1 }
    }

    /// The skeleton's offset for one of the source, unless that was left out.
    pub fn offset_of(&self, in_source: usize) -> Option<usize> {
        let next = self.pieces.partition_point(|piece| piece.source <= in_source);
        let piece = self.pieces[next.checked_sub(1)?];
        let end = self.pieces.get(next).map_or(self.text.len(), |following| following.skeleton);
        let offset = piece.skeleton + in_source - piece.source;
        (offset < end).then_some(offset)
    }

    /// Whether the index learns the same from both, but for where things are. Each comes with its source.
    pub fn is_like(&self, source: &str, other: &Self, other_source: &str) -> bool {
        let is_same = |(one, two): (&UnreadMethod, &UnreadMethod)| {
            one.at == two.at && source[one.head.clone()] == other_source[two.head.clone()]
        };
        self.text == other.text
            && self.methods.len() == other.methods.len()
            && self.methods.iter().zip(&other.methods).all(is_same)
    }

    /// The methods that were set aside within this range of the skeleton.
    pub fn methods_within(&self, range: Range<usize>) -> &[UnreadMethod] {
        let before = |offset: usize| self.methods.partition_point(|method| method.at < offset);
        &self.methods[before(range.start)..before(range.end)]
    }

    fn add(&mut self, source: &str, range: Range<usize>) {
        if range.start < range.end {
            self.pieces.push(Offsets { skeleton: self.text.len(), source: range.start });
            self.text.push_str(&source[range]);
        }
    }

    fn add_space(&mut self) {
        if !matches!(self.text.as_bytes(), [] | [.., b' ']) {
            self.text.push(' ');
        }
    }

    fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
        while self.pieces.pop_if(|piece| piece.skeleton >= length).is_some() {}
    }
}
