//! The code has holes where it names a file and a line, so that it can be reused when only line numbers change.

use std::cell::RefCell;
use std::path::Path;

use di_source::{CollectVec, Origin};

use super::tokens::commented;
use crate::compiler::code::Code;

/// The mark on both sides of a hole's number. A user's text never has it, since control characters are written as escapes.
const MARK: char = '\u{1}';

/// What goes in a hole.
#[derive(Debug, Clone)]
pub struct Place {
    pub origin: Origin,
    pub has_column: bool,
}

impl Place {
    /// Text that is safe both in a comment and in a string literal.
    pub fn text(&self) -> String {
        let file = commented(&without_root(self.origin.file().unwrap_or("build.rs")));
        match self.origin.position() {
            Some((line, column)) if self.has_column => format!("{file}:{line}:{column}"),
            Some((line, _)) => format!("{file}:{line}"),
            None => file,
        }
    }
}

/// A file outside the workspace has an absolute name, which must not end up in a binary. What is left starts at
/// the folder that is likely its package's.
fn without_root(file: &str) -> String {
    if !Path::new(file).has_root() {
        return file.to_owned();
    }
    let parts: Vec<&str> = file.split(['/', '\\']).collect_vec();
    let below_package = parts.iter().rposition(|part| *part == "src").unwrap_or(parts.len().saturating_sub(2));
    parts[below_package.saturating_sub(1)..].join("/").trim_start_matches('/').to_owned()
}

#[derive(Default)]
pub struct Holes(RefCell<Vec<Place>>);

impl Holes {
    /// A hole for `file:line`.
    pub fn line(&self, origin: &Origin) -> String {
        self.add(Place { origin: origin.clone(), has_column: false })
    }

    /// A hole for `file:line:column`.
    pub fn line_and_column(&self, origin: &Origin) -> String {
        self.add(Place { origin: origin.clone(), has_column: true })
    }

    fn add(&self, place: Place) -> String {
        let mut places = self.0.borrow_mut();
        places.push(place);
        format!("{MARK}{}{MARK}", places.len() - 1)
    }

    pub fn into_places(self) -> Vec<Place> {
        self.0.into_inner()
    }
}

/// Code that is yet to be laid out.
pub struct Printed {
    pub code: Code,
    pub places: Vec<Place>,
}

impl Printed {
    /// `format` is [`format()`](super::format()), or something that remembers its results.
    pub fn laid_out(self, format: &dyn Fn(&Code) -> String) -> Draft {
        Draft { text: format(&self.code), places: self.places }
    }
}

/// Formatted code, with its holes still open.
#[derive(Debug, Default)]
pub struct Draft {
    pub text: String,
    pub places: Vec<Place>,
}

impl Draft {
    /// The holes of `other` get the next numbers.
    pub fn append(&mut self, mut other: Self) {
        let numbers = (0..other.places.len()).map(|hole| format!("{MARK}{}{MARK}", self.places.len() + hole));
        self.text += &fill(&other.text, &numbers.collect_vec());
        self.places.append(&mut other.places);
    }

    pub fn code(&self) -> String {
        fill(&self.text, &self.places.iter().map(Place::text).collect_vec())
    }
}

/// Puts the text of each place in the hole with its number.
pub fn fill(draft: &str, places: &[String]) -> String {
    let mut code = String::with_capacity(2 * draft.len());
    // Code and the numbers of holes take turns.
    let mut parts = draft.split(MARK);
    while let Some(text) = parts.next() {
        code.push_str(text);
        let Some(Ok(hole)) = parts.next().map(str::parse::<usize>) else { continue };
        if let Some(place) = places.get(hole) {
            code.push_str(place);
        }
    }
    code
}
