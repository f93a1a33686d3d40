//! The console skeleton. It knows commands only by their tags.

use std::ffi::OsString;

use anyhow::Result;
use clap::ArgMatches;
use di_core::Locator;

/// A subcommand. Tag it with `#[di(tag("command", name = "…", about = "…"))]`.
pub trait Command: Send + Sync {
    /// Adds the command's arguments to its definition.
    fn configure(&self, definition: clap::Command) -> clap::Command {
        definition
    }

    fn run(&self, arguments: &ArgMatches) -> Result<()>;
}

/// Reads the command line, and builds and runs the command that it names.
pub struct Console {
    commands: Locator<dyn Command>,
    listing: Vec<clap::Command>,
}

impl Console {
    pub fn new(commands: Locator<dyn Command>) -> Self {
        Self { commands, listing: Vec::new() }
    }

    pub fn list(&mut self, name: String, about: String) {
        self.listing.push(clap::Command::new(name).about(about));
    }

    /// Help and usage mistakes come back as a [`clap::Error`].
    pub fn run(&self, command_line: Vec<OsString>) -> Result<()> {
        let mut parser = clap::Command::new(env!("CARGO_PKG_NAME"))
            .about("Converts a book list into a shop's product import")
            .version(env!("CARGO_PKG_VERSION"))
            .subcommands(self.listing.iter().cloned())
            .subcommand_required(true)
            .arg_required_else_help(true);

        // Only a built command knows its arguments, so its name is picked out before the line is parsed.
        let first_word = command_line.iter().skip(1).find(|word| *word != "help").and_then(|word| word.to_str());
        if let Some(name) = first_word.filter(|name| self.commands.has(name)) {
            let command = self.commands.get(name)?;
            parser = parser.mut_subcommand(name, |definition| command.configure(definition));
        }

        match parser.try_get_matches_from(command_line)?.subcommand() {
            Some((name, arguments)) => self.commands.get(name)?.run(arguments),
            None => Ok(()),
        }
    }
}
