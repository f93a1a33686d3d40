//! The half that runs in the application.

mod command;
mod console;
mod execution;
mod failure;
mod parser;
mod process;
mod signals;

pub use command::{AsyncCommand, Command, Listed, list, list_async};
pub use console::{Console, Stream, Verbosity};
pub use failure::{Failure, Outcome};
pub use parser::Program;
pub use process::{Captured, capture, main};
