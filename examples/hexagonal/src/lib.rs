//! A blog whose domain knows only traits. No type argument is written anywhere in its wiring.

#![allow(missing_docs, reason = "the fields are public only so that a test can wire them by hand too")]

mod console;
mod domain;
mod outbound;

pub use console::Console;
pub use domain::*;
pub use outbound::*;

di_core::include_container!();
