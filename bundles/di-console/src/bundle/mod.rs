//! The half that runs in the application's build script.

mod commands;
mod needs;

use std::time::Duration;

use di_build::{Bundle, ContainerBuilder, Error, Phase, Tag, Value};
use di_config::Config;

use crate::names::LISTING;

const COMMAND: &str = "console.command";
const SLICE: &str = "container.slice";

/// The settings under `console`.
#[derive(Config)]
pub struct Settings {
    /// The program's name in `--version`. Without it, the package's.
    name: Option<String>,
    /// The first line of its help. Without it, the package's description.
    about: Option<String>,
    /// What `--version` shows. Without it, the package's version.
    version: Option<String>,
    /// Whether there are the flags `--verbose` and `--quiet`.
    #[config(default = true)]
    verbosity_flags: bool,
    /// Whether there is the command `settings`, which shows and checks the settings and the variables.
    #[config(default = true)]
    settings_command: bool,
    /// Whether there is the command `completions`, which prints a script for a shell.
    #[config(default = true)]
    completions_command: bool,
    /// How long a command that has the `Stop` may go on after Ctrl-C.
    #[config(default = "10s")]
    grace_period: Duration,
}

/// Makes a subcommand of each service that implements `Command` or `AsyncCommand`.
#[derive(Clone, Copy, Debug)]
pub struct ConsoleBundle;

impl Bundle for ConsoleBundle {
    type Config = Settings;
    const KEY: &str = "console";
    const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

    fn load(&self, settings: Settings, container: &mut ContainerBuilder) -> Result<(), Error> {
        let or_of_package = |setting: Option<String>, variable| match setting {
            Some(text) => Value::from(text),
            None => Value::text(&std::env::var(variable).unwrap_or_default()),
        };
        container
            .register("console.program", "crate::__private::Program")
            .set_argument("$name", or_of_package(settings.name, "CARGO_PKG_NAME"))
            .set_argument("$about", or_of_package(settings.about, "CARGO_PKG_DESCRIPTION"))
            .set_argument("$version", or_of_package(settings.version, "CARGO_PKG_VERSION"))
            .set_argument("$has_verbosity_flags", settings.verbosity_flags)
            .set_argument("$has_settings_command", settings.settings_command)
            .set_argument("$has_completions_command", settings.completions_command)
            .set_argument("$grace_period", format!("{}ms", settings.grace_period.as_millis()))
            .add_tag(in_slice(LISTING));

        container.autoconfigure("crate::Command").add_tag(COMMAND);
        container.autoconfigure("crate::AsyncCommand").add_tag(COMMAND);
        // After decorators have taken their places, and after the passes that add to what a command needs.
        container.add_pass_at(Phase::Optimize, -200, commands::add_commands);
        Ok(())
    }
}

fn in_slice(name: &str) -> Tag {
    Tag::new(SLICE).with("slice", Value::text(name))
}
