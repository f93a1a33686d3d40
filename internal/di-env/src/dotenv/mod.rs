//! Reads the text of a `.env` file. No message quotes a value.

mod value;

use std::collections::BTreeMap;

use value::Reader;

/// What all values of one file may add up to. `A=$A$A` doubles with each line.
const MAX_EXPANDED_MIB: usize = 16;

/// One `NAME=value`, or a line that should have been one.
#[derive(Debug, PartialEq)]
pub struct Assignment {
    /// Empty if the line has none.
    pub name: String,
    /// The line on which it starts, counted from 1.
    pub line: usize,
    /// The value, or what is wrong and the way out.
    pub value: Result<String, String>,
}

/// The variables that `$NAME` sees besides the earlier lines.
pub struct Surroundings<'a> {
    /// Those that outrank the file.
    pub above: &'a dyn Fn(&str) -> Option<String>,
    /// Those of earlier files.
    pub below: &'a dyn Fn(&str) -> Option<String>,
}

/// Every assignment, in order. A faulty line doesn't hide the next, unless it leaves a quote open.
pub fn read(text: &str, surroundings: &Surroundings<'_>) -> Vec<Assignment> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut earlier: BTreeMap<&str, String> = BTreeMap::new();
    let (mut all, mut rest, mut line, mut room) = (Vec::new(), text.as_str(), 1, MAX_EXPANDED_MIB << 20);
    while !rest.is_empty() {
        let start = skip_blanks(rest);
        let mut after = start;
        if !start.is_empty() && !start.starts_with(['#', '\n']) {
            let (name, written) = split_name(start);
            let look_up = |name: &str| {
                (surroundings.above)(name).or_else(|| earlier.get(name).cloned()).or_else(|| (surroundings.below)(name))
            };
            let is_used = name.is_empty() || (surroundings.above)(name).is_none();
            let mut reader = Reader { rest: written.unwrap_or(start), look_up: &look_up, room: &mut room };
            let value = match written {
                Some(_) => reader.value(is_used),
                None => Err("expected `NAME=value`; a name has letters, digits and `_`".to_owned()),
            };
            after = reader.rest;
            earlier.extend(value.clone().ok().map(|value| (name, value)));
            all.push(Assignment { name: name.to_owned(), line, value });
        }
        let next = after.split_once('\n').map_or("", |(_, next)| next);
        line += rest[..rest.len() - next.len()].matches('\n').count();
        rest = next;
    }
    all
}

/// Files that were joined have a byte order mark in the middle.
fn skip_blanks(text: &str) -> &str {
    text.trim_start_matches(|c: char| c == '\u{feff}' || (c.is_whitespace() && c != '\n'))
}

/// The name with which a line starts, and the text after its `=`.
fn split_name(line: &str) -> (&str, Option<&str>) {
    let end = line.find(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '_' | '.' | '-')).unwrap_or(line.len());
    let (name, rest) = (&line[..end], skip_blanks(&line[end..]));
    match rest.strip_prefix('=') {
        _ if !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') => ("", None),
        Some(value) => (name, Some(skip_blanks(value))),
        None if name == "export" && !rest.starts_with("export ") => split_name(rest),
        None => (name, None),
    }
}
