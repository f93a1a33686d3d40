use std::fmt;
use std::ops::Range;
use std::panic::Location;
use std::sync::Arc;

use crate::Source;

/// Where something was written: a range of a file, a call in Rust code, an environment variable or a named layer.
///
/// It displays as `file:line:column`. The default is an unknown place.
#[derive(Clone, Default)]
pub struct Origin {
    place: Place,
    /// XML can't tell a list of one from its item.
    is_xml: bool,
    /// A secret is here, so the place is named but never quoted.
    is_concealed: bool,
}

#[derive(Clone, Default)]
enum Place {
    #[default]
    Unknown,
    Text(Source, Range<usize>),
    Call(&'static Location<'static>),
    Variable(Arc<str>),
    Layer(Arc<str>),
}

impl Origin {
    /// The place of the call, or of the outermost `#[track_caller]` function's call.
    #[track_caller]
    pub fn caller() -> Self {
        Self::of(Place::Call(Location::caller()))
    }

    pub(crate) fn in_source(source: Source, range: Range<usize>) -> Self {
        Self::of(Place::Text(source, range))
    }

    pub(crate) fn in_variable(name: &str) -> Self {
        Self::of(Place::Variable(name.into()))
    }

    pub(crate) fn in_layer(name: &str) -> Self {
        Self::of(Place::Layer(name.into()))
    }

    fn of(place: Place) -> Self {
        Self { place, is_xml: false, is_concealed: false }
    }

    #[cfg(feature = "xml")]
    pub(crate) fn in_xml(&self) -> Self {
        Self { is_xml: true, ..self.clone() }
    }

    pub(crate) fn concealed(&self) -> Self {
        Self { is_concealed: true, ..self.clone() }
    }

    pub(crate) fn is_known(&self) -> bool {
        !matches!(self.place, Place::Unknown)
    }

    pub(crate) fn is_xml(&self) -> bool {
        self.is_xml
    }

    pub(crate) fn is_concealed(&self) -> bool {
        self.is_concealed
    }

    /// The name of the environment variable, if this is one.
    pub fn variable(&self) -> Option<&str> {
        match &self.place {
            Place::Variable(name) => Some(name),
            _ => None,
        }
    }

    /// The range of a file, even a concealed one.
    pub(crate) fn span(&self) -> Option<(&Source, Range<usize>)> {
        match &self.place {
            Place::Text(source, range) => Some((source, range.clone())),
            _ => None,
        }
    }

    /// The file's name, if the place is in a file.
    pub fn file(&self) -> Option<&str> {
        match &self.place {
            Place::Unknown | Place::Variable(_) | Place::Layer(_) => None,
            Place::Text(source, _) => Some(source.name()),
            Place::Call(call) => Some(call.file()),
        }
    }

    /// The line and the column, both counted from 1, if the place is in a file.
    pub fn position(&self) -> Option<(usize, usize)> {
        match &self.place {
            Place::Unknown | Place::Variable(_) | Place::Layer(_) => None,
            Place::Text(source, range) => Some(source.position(range.start)),
            Place::Call(call) => Some((call.line() as usize, call.column() as usize)),
        }
    }

    /// The text at this place, if it is a range of a file and holds no secret.
    pub fn text(&self) -> Option<&str> {
        match &self.place {
            Place::Text(source, range) if !self.is_concealed => Some(&source.text()[range.clone()]),
            _ => None,
        }
    }

    /// The first occurrence of `part` within this place, or the whole place if there is none.
    #[must_use]
    pub fn narrow(&self, part: &str) -> Self {
        match (&self.place, self.text().and_then(|text| text.find(part))) {
            (Place::Text(source, range), Some(at)) => source.origin(range.start + at..range.start + at + part.len()),
            _ => self.clone(),
        }
    }

    /// The source to quote. For a call, that is the called name in a file that is read now.
    pub(crate) fn snippet(&self) -> Option<(Source, Range<usize>)> {
        match &self.place {
            Place::Unknown | Place::Variable(_) | Place::Layer(_) => None,
            _ if self.is_concealed => None,
            Place::Text(source, range) => Some((source.clone(), range.clone())),
            Place::Call(call) => called_name(call),
        }
    }
}

/// The first byte of a place in a file that was read.
pub fn offset_of(origin: &Origin) -> Option<usize> {
    origin.span().map(|(_, range)| range.start)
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
        match (&self.place, &other.place) {
            (Place::Variable(one), Place::Variable(other)) | (Place::Layer(one), Place::Layer(other)) => one == other,
            (Place::Variable(_) | Place::Layer(_), _) | (_, Place::Variable(_) | Place::Layer(_)) => false,
            _ => self.file() == other.file() && self.position() == other.position(),
        }
    }
}

impl Eq for Origin {}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.place, self.file().zip(self.position())) {
            (_, Some((file, (line, column)))) => write!(f, "{file}:{line}:{column}"),
            (Place::Variable(name) | Place::Layer(name), _) => f.write_str(name),
            _ => f.write_str("an unknown place"),
        }
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
