//! `cargo di dump`

use std::error::Error;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use di_build::__private as build;

#[derive(Args)]
pub struct Options {
    /// The service file, in YAML, JSON or XML
    #[arg(long)]
    file: PathBuf,
    /// How far to process it
    #[arg(long, value_enum, default_value_t = Stage::Compiled)]
    stage: Stage,
    /// The environment whose `when@` blocks apply; without it, none does
    #[arg(long, value_name = "NAME")]
    env: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Stage {
    /// As written, with imports, `_defaults` and `when@` applied
    Loaded,
    /// With parameters, parents, decorators and tags resolved, and unused services removed
    Compiled,
}

pub fn run(options: &Options) -> Result<(), Box<dyn Error>> {
    let stage = match options.stage {
        Stage::Loaded => build::Stage::Loaded,
        Stage::Compiled => build::Stage::Compiled,
    };
    let folder = std::env::current_dir().map_err(|error| format!("error: cannot find the current folder: {error}"))?;
    let dump = build::dump(&folder, &options.file, stage, options.env.as_deref())?;
    if !dump.warnings.diagnostics().is_empty() {
        eprintln!("{}", dump.warnings);
    }
    match writeln!(io::stdout(), "{}", serde_json::to_string_pretty(&dump.wiring)?) {
        // A reader such as `head` may stop early.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("error: cannot print: {error}").into()),
        _ => Ok(()),
    }
}
