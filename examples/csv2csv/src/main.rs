//! Converts a supplier's book list into a shop's product import.

mod columns;
mod commands;
mod console;
mod delimiter;
mod input;
mod mappings;
mod output;
mod progress;
mod values;

use std::io::{self, Write};
use std::process::ExitCode;

di_core::include_container!();

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        // `csv2csv … | head` has all that it wanted.
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            if let Some(usage) = error.downcast_ref::<clap::Error>() {
                usage.exit();
            }
            // The container's errors already have their causes in their text.
            let message = if error.is::<di_core::Error>() { error.to_string() } else { format!("{error:#}") };
            // `eprintln!` would panic if nobody is listening.
            let _ = writeln!(io::stderr(), "error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> anyhow::Result<()> {
    let container = Container::init().build()?;
    container.console().run(std::env::args_os().collect())
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
