//! Rust text that is a file or a macro's expansion, and the way from any part of it to where that was written.

use std::ops::Range;
use std::rc::Rc;

use di_source::{Origin, Source};
use proc_macro2::Span;

enum Text {
    File(Source),
    Made { text: String, pieces: Vec<Piece> },
}

/// A run of made text, and the text that it stands for. It is mostly a copy of that.
struct Piece {
    start: usize,
    from: Excerpt,
}

/// A range of some text. Positions within it count from the start of the whole.
#[derive(Clone)]
pub struct Excerpt {
    whole: Rc<Text>,
    pub range: Range<usize>,
}

impl Excerpt {
    pub fn of_file(source: Source) -> Self {
        Self { range: 0..source.text().len(), whole: Rc::new(Text::File(source)) }
    }

    pub fn whole(&self) -> &str {
        match &*self.whole {
            Text::File(source) => source.text(),
            Text::Made { text, .. } => text,
        }
    }

    pub fn text(&self) -> &str {
        &self.whole()[self.range.clone()]
    }

    /// Whether it is part of a file, and not of an expansion.
    pub fn is_written(&self) -> bool {
        matches!(*self.whole, Text::File(_))
    }

    /// Another range of the same text.
    pub fn at(&self, range: Range<usize>) -> Self {
        Self { whole: Rc::clone(&self.whole), range }
    }

    pub fn origin(&self) -> Origin {
        let (mut whole, mut range) = (&self.whole, self.range.clone());
        loop {
            let pieces = match &**whole {
                Text::File(source) => return source.origin(range),
                Text::Made { pieces, .. } => pieces,
            };
            let Some(piece) = pieces[..pieces.partition_point(|piece| piece.start <= range.start)].last() else {
                return Origin::default();
            };
            let moved = |at: usize| (piece.from.range.start + at - piece.start).min(piece.from.range.end);
            (whole, range) = (&piece.from.whole, moved(range.start)..moved(range.end));
        }
    }

    /// The origin of a span of what `syn` made of this excerpt.
    pub fn origin_of(&self, span: Span) -> Origin {
        self.part(span.byte_range()).origin()
    }

    /// A range that counts from the start of this excerpt.
    pub fn part(&self, range: Range<usize>) -> Self {
        self.at(self.range.start + range.start..self.range.start + range.end)
    }

    /// Whether the word occurs in it, if only in a comment.
    pub fn mentions(&self, word: &str) -> bool {
        self.text().contains(word) && self.any_word(&mut |found| found == word)
    }

    /// Whether some word in it passes the test.
    pub fn any_word(&self, test: &mut dyn FnMut(&str) -> bool) -> bool {
        let (text, mut at) = (self.text(), 0);
        let bytes = text.as_bytes();
        while at < bytes.len() {
            let start = at;
            while at < bytes.len() && super::lexical::is_word(bytes[at]) {
                at += 1;
            }
            if at > start && test(&text[start..at]) {
                return true;
            }
            at += 1;
        }
        false
    }
}

/// Makes text from parts of others.
#[derive(Default)]
pub struct TextBuilder {
    text: String,
    pieces: Vec<Piece>,
}

impl TextBuilder {
    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn copy(&mut self, from: &Excerpt) {
        self.replace(from, from.text());
    }

    /// Adds text that stands for `from`.
    pub fn replace(&mut self, from: &Excerpt, text: &str) {
        self.pieces.push(Piece { start: self.text.len(), from: from.clone() });
        self.text.push_str(text);
    }

    /// Adds text that nobody wrote.
    pub fn add(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub fn finish(self) -> Excerpt {
        Excerpt { range: 0..self.text.len(), whole: Rc::new(Text::Made { text: self.text, pieces: self.pieces }) }
    }
}
