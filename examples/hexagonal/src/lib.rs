//! A blog whose domain knows only traits, and nothing of the container. Its wiring names no type argument.

#![allow(missing_docs, reason = "the items are public only so that a second program can wire them by hand")]

mod console;
mod domain;
mod outbound;

pub use console::Console;
pub use domain::*;
pub use outbound::*;

di_core::include_container!();
