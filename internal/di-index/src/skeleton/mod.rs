//! A source file without its comments and function bodies.
//!
//! The index reads nothing else, and most edits leave it as it was.

mod scan;
#[cfg(test)]
mod tests;

use std::ops::Range;

#[derive(Default)]
pub struct Skeleton {
    pub text: String,
    /// The start of each run of text that was copied from the source.
    pieces: Vec<Offsets>,
}

/// Where one byte is in both texts.
#[derive(Clone, Copy)]
struct Offsets {
    skeleton: usize,
    source: usize,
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
}
