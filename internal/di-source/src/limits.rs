//! What keeps a runaway file from taking the build down. `docs/format.md` lists the limits.

use crate::{Diagnostic, Origin, Source, codes};

const MAX_DEPTH: usize = 64;
const MAX_ENTRIES: usize = 250_000;
/// Nobody reads further, and each fault takes time to place and show.
pub const MAX_FAULTS: usize = 100;

/// The refusal for any limit.
pub fn passed(message: String, origin: &Origin, way_out: &str) -> Diagnostic {
    Diagnostic::error(codes::LIMIT, message).at(origin, "the limit is passed here").help(way_out)
}

/// Refuses a value that is nested too deeply.
pub fn check_depth(depth: usize, origin: &Origin) -> Result<(), Diagnostic> {
    if depth <= MAX_DEPTH { Ok(()) } else { Err(too_deep(origin)) }
}

pub fn too_deep(origin: &Origin) -> Diagnostic {
    passed(format!("values nest deeper than the limit of {MAX_DEPTH} levels"), origin, "flatten the value")
}

/// The punctuation that starts an entry. Counting it bounds a file's values in far less time than parsing them takes.
#[derive(Clone, Copy)]
pub enum Marks {
    /// `,`, `[`, `{`, and `:`, `-` or `?` before a space.
    Yaml,
    /// `=`, and `<` without a `/`.
    Xml,
}

impl Marks {
    /// The offset of each, also in comments and text.
    pub fn find(self, text: &str) -> impl Iterator<Item = usize> {
        let (bytes, mut at) = (text.as_bytes(), 0);
        // Build scripts are unoptimized, and there a plain loop is several times as fast as iterator adapters.
        std::iter::from_fn(move || {
            while at < bytes.len() {
                at += 1;
                match (self, bytes[at - 1]) {
                    (Self::Yaml, b',' | b'[' | b'{') | (Self::Xml, b'=') => {}
                    (Self::Yaml, b':' | b'-' | b'?') if at == bytes.len() || bytes[at] <= b' ' => {}
                    (Self::Xml, b'<') if at == bytes.len() || bytes[at] != b'/' => {}
                    _ => continue,
                }
                return Some(at - 1);
            }
            None
        })
    }
}

pub fn check_entries(source: &Source, marks: Marks) -> Result<(), Diagnostic> {
    let Some(at) = marks.find(source.text()).nth(MAX_ENTRIES) else { return Ok(()) };
    let message = format!("the file passes the limit of {MAX_ENTRIES} entries");
    Err(passed(message, &source.origin(at..at + 1), "split it into several files"))
}
