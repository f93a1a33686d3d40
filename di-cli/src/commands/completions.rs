//! `cargo di completions`

use clap::{Args, Command};
use clap_complete::Shell;

use crate::output::{self, Outcome};

#[derive(Args)]
pub struct Options {
    /// The shell
    shell: Shell,
}

/// clap writes a script for a whole program, which would replace Cargo's own completion. So the script is for
/// `cargo-di`, and a few more lines hand it the command lines that start with `cargo di`.
pub fn run(options: &Options, cargo: &Command) -> Outcome {
    let generate = |mut command: Command, name: &str| {
        let mut script = Vec::new();
        clap_complete::generate(options.shell, &mut command, name, &mut script);
        String::from_utf8_lossy(&script).into_owned()
    };
    let alone = || {
        let commands = cargo.get_subcommands().flat_map(Command::get_subcommands).cloned();
        generate(Command::new("cargo_di").subcommands(commands), "cargo_di")
    };
    output::print_verbatim(&match options.shell {
        Shell::Bash => alone() + include_str!("completions.bash"),
        // Cargo's own script calls `_cargo-di`, if there is one.
        Shell::Zsh => alone().replace("cargo_di", "cargo-di"),
        // Fish adds to what it knows of `cargo`.
        _ => generate(cargo.clone(), "cargo"),
    })
}
