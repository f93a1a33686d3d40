use std::fmt;
use std::ops::Range;
use std::panic::Location;

use crate::Source;

/// Where something was written: a range of a file, or a call in Rust code.
///
/// It displays as `file:line:column`. The default is an unknown place.
#[derive(Clone, Default)]
pub struct Origin(Place);

#[derive(Clone, Default)]
enum Place {
    #[default]
    Unknown,
    Text(Source, Range<usize>),
    Call(&'static Location<'static>),
}

impl Origin {
    /// The place of the call, or of the outermost `#[track_caller]` function's call.
    #[track_caller]
    pub fn caller() -> Self {
        Self(Place::Call(Location::caller()))
    }

    pub(crate) fn in_source(source: Source, range: Range<usize>) -> Self {
        Self(Place::Text(source, range))
    }

    /// The file's name, unless the place is unknown.
    pub fn file(&self) -> Option<&str> {
        match &self.0 {
            Place::Unknown => None,
            Place::Text(source, _) => Some(source.name()),
            Place::Call(call) => Some(call.file()),
        }
    }

    /// The line and the column, both counted from 1, unless the place is unknown.
    pub fn position(&self) -> Option<(usize, usize)> {
        match &self.0 {
            Place::Unknown => None,
            Place::Text(source, range) => Some(source.position(range.start)),
            Place::Call(call) => Some((call.line() as usize, call.column() as usize)),
        }
    }

    /// The text at this place, if it is a range of a file.
    pub fn text(&self) -> Option<&str> {
        match &self.0 {
            Place::Text(source, range) => Some(&source.text()[range.clone()]),
            _ => None,
        }
    }

    /// The first occurrence of `part` within this place, or the whole place if there is none.
    #[must_use]
    pub fn narrow(&self, part: &str) -> Self {
        match (&self.0, self.text().and_then(|text| text.find(part))) {
            (Place::Text(source, range), Some(at)) => source.origin(range.start + at..range.start + at + part.len()),
            _ => self.clone(),
        }
    }

    /// The source to quote. For a call, that is the called name in a file that is read now.
    pub(crate) fn snippet(&self) -> Option<(Source, Range<usize>)> {
        match &self.0 {
            Place::Unknown => None,
            Place::Text(source, range) => Some((source.clone(), range.clone())),
            Place::Call(call) => called_name(call),
        }
    }
}

fn called_name(call: &Location<'_>) -> Option<(Source, Range<usize>)> {
    // rustc names a file from the workspace root, but a build script runs in its package.
    let here = std::env::current_dir().ok()?;
    let path = here.ancestors().map(|folder| folder.join(call.file())).find(|path| path.is_file())?;
    let source = Source::read(&path, call.file()).ok()?;
    let line = source.line_range(call.line() as usize)?;
    let (column, _) = source.text()[line.clone()].char_indices().nth((call.column() as usize).checked_sub(1)?)?;
    let start = line.start + column;
    let length = source.text()[start..].find(|c: char| !(c.is_alphanumeric() || matches!(c, '_' | ':')))?;
    Some((source, start..start + length))
}

impl PartialEq for Origin {
    fn eq(&self, other: &Self) -> bool {
        self.file() == other.file() && self.position() == other.position()
    }
}

impl Eq for Origin {}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.file().zip(self.position()) {
            Some((file, (line, column))) => write!(f, "{file}:{line}:{column}"),
            None => f.write_str("an unknown place"),
        }
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
