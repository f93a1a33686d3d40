//! What keeps a runaway file from taking the build down. `docs/format.md` lists the limits.

use crate::{Diagnostic, Origin, codes};

pub const MAX_FILE_MIB: u64 = 16;
const MAX_DEPTH: usize = 64;
const MAX_VALUES: usize = 250_000;
/// Nobody reads further, and each fault takes time to place and show.
pub const MAX_FAULTS: usize = 100;

/// The refusal for any limit.
pub fn passed(message: String, origin: &Origin, way_out: &str) -> Diagnostic {
    Diagnostic::error(codes::LIMIT, message).at(origin, "the limit is passed here").help(way_out)
}

pub fn check_depth(depth: usize, origin: &Origin) -> Result<(), Diagnostic> {
    if depth <= MAX_DEPTH { Ok(()) } else { Err(too_deep(origin)) }
}

pub fn too_deep(origin: &Origin) -> Diagnostic {
    passed(format!("values nest deeper than the limit of {MAX_DEPTH} levels"), origin, "flatten the value")
}

/// Counts the values of one file.
#[derive(Default)]
pub struct ValueCount(usize);

impl ValueCount {
    pub fn add(&mut self, origin: &Origin) -> Result<(), Diagnostic> {
        self.0 += 1;
        if self.0 <= MAX_VALUES {
            return Ok(());
        }
        Err(passed(format!("the file passes the limit of {MAX_VALUES} values"), origin, "split it into several files"))
    }
}
