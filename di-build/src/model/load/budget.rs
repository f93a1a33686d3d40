//! The limits on imports.

use std::ffi::OsString;
use std::path::Path;

use di_source::{KeySet, Marks, Origin, Source, limit_passed};

use super::Read;

const MAX_DEPTH: usize = 64;
const MAX_FILES: usize = 10_000;
const MAX_REREAD_FILES: usize = 1_000;
const MAX_REREAD_ENTRIES: usize = 25_000;
const MAX_REREAD_MIB: usize = 1;

/// What one service file and its imports have used so far.
#[derive(Default)]
pub struct Budget {
    announced: usize,
    seen: KeySet<OsString>,
    /// Files that import each other more than once multiply, so reading again has tighter limits.
    reread: Reread,
    is_spent: bool,
}

#[derive(Default)]
struct Reread {
    files: usize,
    entries: usize,
    bytes: usize,
}

impl Budget {
    pub fn is_spent(&self) -> bool {
        self.is_spent
    }

    /// Counts a list of imports or the matches of a glob, so that too many are refused before any is read.
    pub fn announce(&mut self, files: usize, asked_at: &Origin) -> Read<()> {
        self.announced += files;
        if self.announced > MAX_FILES && !self.is_spent {
            return self.refuse(&format!("pass the limit of {MAX_FILES} files"), asked_at, "merge small files");
        }
        Ok(())
    }

    /// Counts a file that is about to be parsed, inside `depth` others.
    pub fn spend(&mut self, path: &Path, source: &Source, marks: Marks, depth: usize, asked_at: &Origin) -> Read<()> {
        let way_out = "import each file once, from the main file";
        if depth >= MAX_DEPTH {
            return self.refuse(&format!("nest deeper than the limit of {MAX_DEPTH} files"), asked_at, way_out);
        }
        if self.seen.insert(path.into()) {
            return Ok(());
        }
        self.reread.files += 1;
        self.reread.entries += marks.find(source.text()).count();
        self.reread.bytes += source.text().len();
        let limit = match self.reread {
            Reread { files, .. } if files > MAX_REREAD_FILES => format!("{MAX_REREAD_FILES} files"),
            Reread { entries, .. } if entries > MAX_REREAD_ENTRIES => format!("{MAX_REREAD_ENTRIES} entries"),
            Reread { bytes, .. } if bytes > MAX_REREAD_MIB << 20 => format!("{MAX_REREAD_MIB} MiB"),
            _ => return Ok(()),
        };
        self.refuse(&format!("of files that were read already pass the limit of {limit}"), asked_at, way_out)
    }

    fn refuse(&mut self, limit: &str, asked_at: &Origin, way_out: &str) -> Read<()> {
        self.is_spent = true;
        Err(limit_passed(format!("imports {limit}"), asked_at, way_out))
    }
}
