mod internal;
mod outline;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::panic::Location;
use std::sync::Arc;

pub use internal::{OriginExt, is_from_xml, offset_of};
pub use outline::{Spans, outline};

use crate::source::{Source, file};

/// Where something was written: a range of a file, a call in Rust code, an environment variable or a named layer.
///
/// It displays as `file:line:column`. The default is an unknown place.
#[derive(Clone, Default)]
pub struct Origin {
    place: Place,
    /// XML can't tell a list of one from its item.
    is_xml_setting: bool,
    /// A secret is here, so the place is named but never quoted.
    is_concealed: bool,
    /// The value here is marked `!replace`.
    replaces: bool,
}

#[derive(Clone, Default)]
enum Place {
    #[default]
    Unknown,
    Text(Source, Range<usize>),
    Call(&'static Location<'static>),
    Variable(Arc<Variable>),
    Layer(Arc<str>),
}

#[derive(PartialEq, Hash)]
struct Variable {
    name: String,
    /// As `file:line`, if a `.env` file sets it.
    set_at: Option<String>,
}

impl Origin {
    /// The place of the call, or of the outermost `#[track_caller]` function's call.
    #[track_caller]
    pub fn caller() -> Self {
        Self::of(Place::Call(Location::caller()))
    }

    fn of(place: Place) -> Self {
        Self { place, is_xml_setting: false, is_concealed: false, replaces: false }
    }

    #[cfg(feature = "xml")]
    pub(crate) fn in_xml_setting(&self) -> Self {
        Self { is_xml_setting: true, ..self.clone() }
    }

    pub(crate) fn is_concealed(&self) -> bool {
        self.is_concealed
    }

    /// The name of the environment variable, if this is one.
    pub fn variable(&self) -> Option<&str> {
        match &self.place {
            Place::Variable(variable) => Some(&variable.name),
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
            Place::Text(source, range) if !self.holds_secret() => Some(&source.text()[range.clone()]),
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

impl Source {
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
        Origin::of(Place::Text(self.clone(), start..end))
    }
}

fn called_name(call: &Location<'_>) -> Option<(Source, Range<usize>)> {
    let source = Source::new(call.file(), file::read_rust(call.file())?);
    let line = source.line_range(call.line() as usize)?;
    let (column, _) = source.text()[line.clone()].char_indices().nth((call.column() as usize).checked_sub(1)?)?;
    let start = line.start + column;
    let length = source.text()[start..].find(|c: char| !(c.is_alphanumeric() || matches!(c, '_' | ':')))?;
    Some((source, start..start + length))
}

impl PartialEq for Origin {
    fn eq(&self, other: &Self) -> bool {
        match (&self.place, &other.place) {
            // Counting lines and columns is slow, and within one text they differ exactly where the offsets do.
            (Place::Text(source, range), Place::Text(other_source, other_range)) if source.is_same(other_source) => {
                range.start == other_range.start
            }
            (Place::Variable(one), Place::Variable(other)) => one == other,
            (Place::Layer(one), Place::Layer(other)) => one == other,
            (Place::Variable(_) | Place::Layer(_), _) | (_, Place::Variable(_) | Place::Layer(_)) => false,
            _ => self.file() == other.file() && self.position() == other.position(),
        }
    }
}

impl Eq for Origin {}

impl Hash for Origin {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.place {
            Place::Unknown => {}
            // Not the offset: a call equals a range at its line and column, and so does a second reading of a file.
            Place::Text(..) | Place::Call(_) => (self.file(), self.position()).hash(state),
            Place::Variable(variable) => variable.hash(state),
            Place::Layer(name) => name.hash(state),
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.place, self.file().zip(self.position())) {
            (_, Some((file, (line, column)))) => write!(f, "{file}:{line}:{column}"),
            (Place::Variable(variable), _) => match &variable.set_at {
                Some(place) => write!(f, "{} ({place})", variable.name),
                None => f.write_str(&variable.name),
            },
            (Place::Layer(name), _) => f.write_str(name),
            _ => f.write_str("an unknown place"),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn equal_places_have_one_hash() {
        let (file, again) = (Source::new("a.yaml", "a: 1\nb: 2"), Source::new("a.yaml", "long: 1\nb: 2"));
        let places = HashSet::from([file.origin(5..6), file.origin(5..9), again.origin(8..9), file.origin(6..7)]);
        assert_eq!(places.len(), 2);

        let call = Origin::caller();
        let (line, column) = call.position().unwrap();
        let text = "\n".repeat(line - 1) + &" ".repeat(column - 1);
        let range = Source::new(call.file().unwrap(), &text).origin(text.len()..text.len());
        assert!(HashSet::from([call]).contains(&range));
    }

    #[cfg(feature = "xml")]
    #[test]
    fn the_reader_says_what_is_xml() {
        let file = Source::new("a.yaml", "<a b='one two'>text</a>");
        let root = crate::Element::from_xml(&file).unwrap();
        let narrowed = root.attributes()[0].text_origin().narrow("two");
        assert!([root.origin(), root.text_origin(), &narrowed].into_iter().all(is_from_xml));
        assert!(!narrowed.is_xml_setting());
        assert!(!is_from_xml(&file.origin(0..1)));
        assert!(!is_from_xml(crate::Value::from_yaml(&Source::new("a.xml", "a: 1")).unwrap().origin()));
    }
}
