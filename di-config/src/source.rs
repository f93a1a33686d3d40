use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use crate::{Diagnostic, Origin, codes};

const MAX_FILE_MIB: u64 = 16;

/// The text of a file, and the name that diagnostics give it. Clones share the text.
#[derive(Clone)]
pub struct Source(Arc<Text>);

struct Text {
    name: String,
    content: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    /// Wraps text that is already in memory. A leading byte order mark is dropped.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut content = text.into();
        if content.starts_with('\u{feff}') {
            content.remove(0);
        }
        Self(Arc::new(Text { name: name.into(), content, line_starts: OnceLock::new() }))
    }

    /// Reads a UTF-8 file, or a UTF-16 file that starts with a byte order mark.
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
        match decode(bytes) {
            Ok(text) => Ok(Self::new(name, text)),
            Err(lossy) => {
                let source = Self::new(name, lossy);
                let at = source.text().find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
                Err(Diagnostic::error(codes::UNREADABLE_FILE, format!("`{}` is not valid Unicode", source.name()))
                    .at(&source.origin(at..at + 1), "this character is in another encoding")
                    .help("save the file as UTF-8"))
            }
        }
    }

    /// The name that diagnostics show.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.0.content
    }

    /// The place of a byte range, widened to whole characters and cut to the text.
    pub fn origin(&self, range: Range<usize>) -> Origin {
        let text = self.text();
        let start = (0..=range.start.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let end = (range.end.max(start)..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        Origin::in_source(self.clone(), start..end)
    }

    /// The line and column of a byte offset, both counted from 1.
    pub(crate) fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts().partition_point(|&start| start <= offset);
        (line, self.text()[self.line_starts()[line - 1]..offset].chars().count() + 1)
    }

    /// The bytes of a line, with its line break.
    pub(crate) fn line_range(&self, line: usize) -> Option<Range<usize>> {
        let start = *self.line_starts().get(line.checked_sub(1)?)?;
        Some(start..self.line_starts().get(line).copied().unwrap_or(self.text().len()))
    }

    fn line_starts(&self) -> &[usize] {
        let breaks = || self.text().match_indices('\n').map(|(at, _)| at + 1);
        self.0.line_starts.get_or_init(|| std::iter::once(0).chain(breaks()).collect())
    }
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

/// The text, or else a lossy copy in which the first fault can be shown.
fn decode(bytes: Vec<u8>) -> Result<String, String> {
    let unit: fn([u8; 2]) -> u16 = match bytes.as_slice() {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => return String::from_utf8(bytes).map_err(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()),
    };
    let (pairs, rest) = bytes.as_chunks();
    let mut units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    if !rest.is_empty() {
        // Half a unit becomes a lone surrogate, so that it is reported like any other fault.
        units.push(0xd800);
    }
    String::from_utf16(&units).map_err(|_| String::from_utf16_lossy(&units))
}
