//! Spares a build script the work that its last run did. What it reuses is byte for byte what it would have made.
//!
//! The cache is in `OUT_DIR`. Whatever goes wrong with it, the work is simply done again.

mod edits;
mod handover;
mod last_run;
mod recorder;
mod shelf;

pub use handover::{Handovers, run_users_code};
pub use last_run::LastRun;
pub use recorder::Recorder;
pub use shelf::Shelf;

use crate::compiler::code::Code;
use crate::compiler::emit;

/// Most changes to the source leave the code as it was.
pub fn formatted(name: &str, code: &Code) -> String {
    let shelf = Shelf::new(name, "layout", code.as_str().to_owned());
    shelf.take().and_then(|mut texts| texts.next()).unwrap_or_else(|| {
        let text = emit::format(code);
        shelf.put([text.as_str()]);
        text
    })
}
