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
use proc_macro2::TokenStream;
pub use recorder::Recorder;
pub use shelf::Shelf;

use crate::compiler::emit;

/// Most changes to the source leave the tokens as they were.
pub fn formatted(name: &str, tokens: TokenStream) -> String {
    let shelf = Shelf::new(name, "layout", tokens.to_string());
    shelf.take().and_then(|mut texts| texts.next()).unwrap_or_else(|| {
        let text = emit::format(tokens);
        shelf.put([text.as_str()]);
        text
    })
}
