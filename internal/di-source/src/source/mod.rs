mod encoding;
pub mod file;
mod secrets;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::CollectVec;

/// The text of a file, and the name that diagnostics give it. Clones share the text.
#[derive(Clone)]
pub struct Source {
    text: Arc<Text>,
    /// Set on the XML reader's own handle, and so in every origin that it makes.
    is_read_as_xml: bool,
}

struct Text {
    name: String,
    content: String,
    line_starts: OnceLock<Vec<usize>>,
    secrets: secrets::Secrets,
}

impl Source {
    /// Wraps text that is already in memory. A leading byte order mark is dropped.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut content = text.into();
        content.drain(..content.len() - content.trim_start_matches('\u{feff}').len());
        let text =
            Text { name: name.into(), content, line_starts: OnceLock::new(), secrets: secrets::Secrets::default() };
        Self { text: Arc::new(text), is_read_as_xml: false }
    }

    /// The name that diagnostics show.
    pub fn name(&self) -> &str {
        &self.text.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text.content
    }

    #[cfg(feature = "xml")]
    pub(crate) fn read_as_xml(&self) -> Self {
        Self { is_read_as_xml: true, ..self.clone() }
    }

    pub(crate) fn is_read_as_xml(&self) -> bool {
        self.is_read_as_xml
    }

    /// Whether one is a clone of the other.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.text, &other.text)
    }

    /// The line and column of a byte offset, both counted from 1.
    pub(crate) fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line(offset);
        (line, self.text()[self.line_starts()[line - 1]..offset].chars().count() + 1)
    }

    pub(crate) fn line(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    /// The bytes of a line, with its line break.
    pub(crate) fn line_range(&self, line: usize) -> Option<Range<usize>> {
        let start = *self.line_starts().get(line.checked_sub(1)?)?;
        Some(start..self.line_starts().get(line).copied().unwrap_or(self.text().len()))
    }

    fn line_starts(&self) -> &[usize] {
        let breaks = || self.text().match_indices('\n').map(|(at, _)| at + 1);
        self.text.line_starts.get_or_init(|| std::iter::once(0).chain(breaks()).collect_vec())
    }
}

impl std::fmt::Debug for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Source").field(&self.name()).finish()
    }
}
