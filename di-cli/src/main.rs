//! `cargo di`: shows what service files mean.

mod dump;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Cargo passes the subcommand's own name as the first argument.
#[derive(Parser)]
#[command(name = "cargo", bin_name = "cargo")]
enum Cargo {
    /// Shows what service files mean
    #[command(subcommand, version)]
    Di(Command),
}

#[derive(Subcommand)]
enum Command {
    /// Prints the parameters, aliases and services of a file as JSON. It needs no crate
    Dump(dump::Options),
}

fn main() -> ExitCode {
    let Cargo::Di(command) = Cargo::parse();
    let outcome = match command {
        Command::Dump(options) => dump::run(&options),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
