//! Reads a source from the disk, or says why that fails.

use std::path::Path;

use crate::source::file::{self, MAX_FILE_MIB, Unreadable};
use crate::{Diagnostic, Source, codes};

impl Source {
    /// Reads a file in UTF-8 or UTF-16. An XML file may also declare ISO-8859-1 or Windows-1252.
    ///
    /// # Errors
    ///
    /// The file can't be read, is over 16 MiB, or is in another encoding.
    pub fn read(path: &Path, name: impl Into<String>) -> Result<Self, Diagnostic> {
        match file::read(path) {
            Ok(text) => Ok(Self::new(name, text)),
            Err(fault) => Err(explain(fault, &name.into())),
        }
    }
}

fn explain(fault: Unreadable, name: &str) -> Diagnostic {
    match fault {
        Unreadable::Io(error) => Diagnostic::error(codes::UNREADABLE_FILE, format!("cannot read `{name}`: {error}")),
        Unreadable::TooLarge => {
            Diagnostic::error(codes::LIMIT, format!("`{name}` is over the size limit of {MAX_FILE_MIB} MiB"))
                .help("split it into several files")
        }
        Unreadable::Undecodable(content) => {
            let source = Source::new(name, content.lossy);
            let at = source.text().find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
            let (problem, way_out) = match content.unsupported {
                Some(encoding) => (format!("is in the unsupported encoding `{encoding}`"), ", and declare that"),
                None => ("is not valid Unicode".to_owned(), ""),
            };
            Diagnostic::error(codes::UNREADABLE_FILE, format!("`{name}` {problem}"))
                .at(&source.origin(at..at + 1), "this character is in another encoding")
                .help(format!("save the file as UTF-8{way_out}"))
        }
    }
}
