mod encoding;

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use encoding::Undecodable;

use crate::limits::MAX_FILE_MIB;
use crate::{Diagnostic, Origin, codes};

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
}

impl Source {
    /// Wraps text that is already in memory. A leading byte order mark is dropped.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut content = text.into();
        content.drain(..content.len() - content.trim_start_matches('\u{feff}').len());
        let text = Text { name: name.into(), content, line_starts: OnceLock::new() };
        Self { text: Arc::new(text), is_read_as_xml: false }
    }

    /// Reads a file in UTF-8 or UTF-16. An XML file may also declare ISO-8859-1 or Windows-1252.
    ///
    /// # Errors
    ///
    /// The file can't be read, is over 16 MiB, or is in another encoding.
    pub fn read(path: &Path, name: impl Into<String>) -> Result<Self, Diagnostic> {
        let name = name.into();
        let limit = MAX_FILE_MIB << 20;
        let bytes = read_at_most(path, limit + 1)
            .map_err(|error| Diagnostic::error(codes::UNREADABLE_FILE, format!("cannot read `{name}`: {error}")))?;
        if bytes.len() as u64 > limit {
            return Err(Diagnostic::error(
                codes::LIMIT,
                format!("`{name}` is over the size limit of {MAX_FILE_MIB} MiB"),
            )
            .help("split it into several files"));
        }
        match encoding::decode(bytes) {
            Ok(text) => Ok(Self::new(name, text)),
            Err(Undecodable { lossy, unsupported }) => {
                let source = Self::new(name, lossy);
                let at = source.text().find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
                let (problem, way_out) = match unsupported {
                    Some(encoding) => (format!("is in the unsupported encoding `{encoding}`"), ", and declare that"),
                    None => ("is not valid Unicode".to_owned(), ""),
                };
                Err(Diagnostic::error(codes::UNREADABLE_FILE, format!("`{}` {problem}", source.name()))
                    .at(&source.origin(at..at + 1), "this character is in another encoding")
                    .help(format!("save the file as UTF-8{way_out}")))
            }
        }
    }

    /// The name that diagnostics show.
    pub fn name(&self) -> &str {
        &self.text.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text.content
    }

    /// The place of a byte range, widened to whole characters and cut to the text.
    pub fn origin(&self, range: Range<usize>) -> Origin {
        let text = self.text();
        let mut start = range.start.min(text.len());
        while !text.is_char_boundary(start) {
            start -= 1;
        }
        let mut end = range.end.clamp(start, text.len());
        while !text.is_char_boundary(end) {
            end += 1;
        }
        Origin::in_source(self.clone(), start..end)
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
        self.text.line_starts.get_or_init(|| std::iter::once(0).chain(breaks()).collect())
    }
}

/// The line of a byte offset, counted from 1.
pub fn line_of(source: &Source, offset: usize) -> usize {
    source.line(offset)
}

impl std::fmt::Debug for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Source").field(&self.name()).finish()
    }
}

fn read_at_most(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}
