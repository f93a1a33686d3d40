//! Converts between byte offsets, the positions of editors, and those of diagnostics.

use super::Span;

const BYTE_ORDER_MARK: char = '\u{feff}';

pub struct Text {
    content: String,
    /// For an editor, a line also ends at a carriage return alone.
    line_starts: Vec<usize>,
}

impl Text {
    pub fn new(content: String) -> Self {
        let is_whole_break = |&(at, sign): &(usize, &str)| sign == "\n" || !content[at..].starts_with("\r\n");
        let breaks = content.match_indices(['\n', '\r']).filter(is_whole_break).map(|(at, _)| at + 1);
        Self { line_starts: [0].into_iter().chain(breaks).collect(), content }
    }

    /// An editor's line and UTF-16 column, both from 0.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        (line, self.content.get(self.line_starts[line]..offset).unwrap_or_default().encode_utf16().count())
    }

    /// The reverse of [`position`](Self::position). One past the end of a line or of the text stands for that end.
    pub fn offset(&self, line: usize, column: usize) -> usize {
        let Some(&start) = self.line_starts.get(line) else { return self.content.len() };
        let mut units = 0;
        for (at, character) in self.content[start..].char_indices() {
            units += character.len_utf16();
            if units > column || matches!(character, '\n' | '\r') {
                return start + at;
            }
        }
        self.content.len()
    }

    /// The offset of a diagnostic's line and column. Both count from 1, and the column counts characters.
    pub fn offset_of_label(&self, line: usize, column: usize) -> usize {
        let content = self.content.trim_start_matches(BYTE_ORDER_MARK);
        let mut lines = content.split_inclusive('\n');
        let before: usize = lines.by_ref().take(line.saturating_sub(1)).map(str::len).sum();
        let own = lines.next().unwrap_or_default().trim_end_matches(['\n', '\r']);
        let within: usize = own.chars().take(column.saturating_sub(1)).map(char::len_utf8).sum();
        self.content.len() - content.len() + before + within
    }

    /// The reverse of [`offset_of_label`](Self::offset_of_label).
    pub fn label_position(&self, offset: usize) -> (usize, usize) {
        let before = self.content[..offset].trim_start_matches(BYTE_ORDER_MARK);
        (before.matches('\n').count() + 1, before.rsplit('\n').next().unwrap_or_default().chars().count() + 1)
    }

    /// The letters, digits and underscores around an offset.
    pub fn word_at(&self, offset: usize) -> Span {
        let (before, after) = self.content.split_at(offset);
        let is_in_word = super::is_word_character;
        before.trim_end_matches(is_in_word).len()..self.content.len() - after.trim_start_matches(is_in_word).len()
    }
}

impl std::ops::Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.content
    }
}

/// The offset after the last character of the line that has this offset.
pub fn line_end(text: &str, offset: usize) -> usize {
    text[offset..].find(['\n', '\r']).map_or(text.len(), |length| offset + length)
}

/// What stands in a line before this offset.
pub fn line_before(text: &str, offset: usize) -> &str {
    text[..offset].rsplit(['\n', '\r']).next().unwrap_or_default().trim_start_matches(BYTE_ORDER_MARK)
}

/// The line break that a text uses.
pub fn line_break(text: &str) -> &'static str {
    if text[line_end(text, 0)..].starts_with("\r\n") { "\r\n" } else { "\n" }
}

#[cfg(test)]
mod tests {
    use super::Text;

    #[test]
    fn editors_count_utf16_and_diagnostics_count_characters() {
        let text = Text::new("\u{feff}a\r\n🦀é: x\rz".to_owned());
        let (x, z) = (text.find('x').unwrap(), text.find('z').unwrap());
        assert_eq!((text.position(x), text.offset(1, 5)), ((1, 5), x));
        assert_eq!((text.label_position(x), text.offset_of_label(2, 5)), ((2, 5), x));
        assert_eq!((text.position(z), text.label_position(z)), ((2, 0), (2, 7)));
        assert_eq!(text.offset_of_label(1, 1), text.find('a').unwrap());
        // Inside a character, past a line, and past the text.
        assert_eq!([text.offset(1, 1), text.offset(0, 9), text.offset(7, 0)], [6, 4, text.len()]);
    }
}
