//! `cargo di`: shows, checks and draws the wiring of a container.

mod commands;
mod description;
mod dump;
mod files;
mod fixes;
mod graph;
mod lsp;
mod output;
mod project;
mod settings;
mod syntax;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use commands::{autowiring, config, env, expand, explain, init, lint, parameters, schema, services, show, tags, why};
use output::Outcome;

/// Cargo passes the subcommand's own name as the first argument.
#[derive(Parser)]
#[command(name = "cargo", bin_name = "cargo")]
enum Cargo {
    /// Shows, checks and draws the wiring of a container
    #[command(subcommand, version)]
    Di(Command),
}

#[derive(Subcommand)]
enum Command {
    /// Adds a container to an existing package. It overwrites nothing
    Init(init::Options),
    /// Adds a bundle: its two dependency lines, its line in the build script, and a commented settings file
    Add(commands::add::Options),
    /// Lists the services, with their classes and accessors
    Services(services::Options),
    /// Shows one service: its arguments and how each was chosen, its users, and what the passes did
    Show(show::Options),
    /// Shows the paths that lead to a service from public and eager ones
    Why(why::Options),
    /// Lists the tagged services in their final order, and who consumes each tag
    Tags(tags::Options),
    /// Lists what each type or trait resolves to
    Autowiring(autowiring::Options),
    /// Lists the parameters, with their resolved values and origins
    Parameters(parameters::Options),
    /// Lists or checks the environment variables that the container reads. It never shows their values
    Env(env::Options),
    /// Shows the bundles' and the application's settings, or their reference
    Config(config::Options),
    /// Prints a JSON Schema for service files and the bundles' settings, or for the application's settings files
    Schema(schema::Options),
    /// Reports the errors and warnings of every environment
    Lint(lint::Options),
    /// Draws the services and their dependencies
    Graph(graph::Options),
    /// Prints the generated Rust
    Expand(expand::Options),
    /// Explains an error code, with an example and its fix
    Explain(explain::Options),
    /// Runs the language server, on standard input and output
    Lsp(lsp::Options),
    /// Prints a script that completes `cargo di` in a shell
    Completions(commands::completions::Options),
    /// Prints the parameters, aliases and services of a file as JSON. It needs no crate
    Dump(dump::Options),
}

fn main() -> ExitCode {
    if let Some(code) = project::stand_in_for_rustc() {
        return code;
    }
    let Cargo::Di(command) = Cargo::parse();
    run(command).map_or_else(
        |error| {
            output::tell(&error.to_string());
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Init(options) => init::run(&options),
        Command::Add(options) => commands::add::run(&options),
        Command::Services(options) => services::run(&options),
        Command::Show(options) => show::run(&options),
        Command::Why(options) => why::run(&options),
        Command::Tags(options) => tags::run(&options),
        Command::Autowiring(options) => autowiring::run(&options),
        Command::Parameters(options) => parameters::run(&options),
        Command::Env(options) => env::run(&options),
        Command::Config(options) => config::run(&options),
        Command::Schema(options) => schema::run(&options),
        Command::Lint(options) => lint::run(&options),
        Command::Graph(options) => graph::run(&options),
        Command::Expand(options) => expand::run(&options),
        Command::Explain(options) => explain::run(&options),
        Command::Lsp(options) => lsp::run(&options),
        Command::Completions(options) => commands::completions::run(&options, &Cargo::command()),
        Command::Dump(options) => dump::run(&options),
    }
}
