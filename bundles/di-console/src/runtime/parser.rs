//! Reads the command line.

use std::ffi::OsString;
use std::sync::Arc;
use std::time::Duration;

use clap::{Arg, ArgAction, ArgMatches, value_parser};
use clap_complete::Shell;

use super::Verbosity;
use super::command::{Listed, Prepared};

const SETTINGS: &str = "settings";
const COMPLETIONS: &str = "completions";
/// The id, the long name, the short one and the help of each flag. No field of a command can have such an id.
const VERBOSE: (&str, &str, char, &str) = ("console-verbose", "verbose", 'v', "Say more; twice, say all");
const QUIET: (&str, &str, char, &str) = ("console-quiet", "quiet", 'q', "Say nothing but results and errors");

/// The bundle's settings.
#[expect(missing_docs, reason = "`Settings` describes each")]
pub struct Program {
    pub name: String,
    pub about: String,
    pub version: String,
    pub has_verbosity_flags: bool,
    pub has_settings_command: bool,
    pub has_completions_command: bool,
    pub grace_period: Duration,
}

pub enum Request {
    Run(Invocation),
    ShowSettings,
    /// With the script.
    Complete(Vec<u8>),
}

pub struct Invocation {
    pub name: String,
    pub prepared: Prepared,
    pub verbosity: Verbosity,
    pub has_stop: bool,
    pub grace_period: Duration,
}

/// Help and mistakes come back as errors. The first word of `line` is the program's path, or empty.
pub fn parse(program: &Program, commands: &[&Arc<Listed>], mut line: Vec<OsString>) -> Result<Request, clap::Error> {
    if let Some(first) = line.first_mut().filter(|first| first.is_empty()) {
        first.push(&program.name);
    }
    let mut parser = parser(program, commands);
    let matches = parser.try_get_matches_from_mut(line)?;
    let (name, own) = matches.subcommand().expect("the parser requires a command");
    let Some(listed) = commands.iter().find(|it| it.definition.get_name() == name) else {
        let Some(&shell) = own.try_get_one::<Shell>("SHELL").ok().flatten() else { return Ok(Request::ShowSettings) };
        let (binary, mut script) = (parser.get_bin_name().unwrap_or(&program.name).to_owned(), Vec::new());
        clap_complete::generate(shell, &mut self::parser(program, commands), binary, &mut script);
        return Ok(Request::Complete(script));
    };
    Ok(Request::Run(Invocation {
        name: name.to_owned(),
        prepared: (listed.prepare)(own).map_err(|error| error.format(&mut parser))?,
        verbosity: verbosity(&[&matches, own]),
        has_stop: listed.has_stop,
        grace_period: program.grace_period,
    }))
}

fn parser(program: &Program, commands: &[&Arc<Listed>]) -> clap::Command {
    let with_flags = |command| if program.has_verbosity_flags { with_verbosity_flags(command) } else { command };
    let mut parser = with_flags(clap::Command::new(program.name.clone()))
        .version(program.version.clone())
        .subcommands(commands.iter().map(|listed| with_flags(listed.definition.clone())))
        .subcommand_required(true)
        .arg_required_else_help(true);
    if !program.about.is_empty() {
        parser = parser.about(program.about.clone());
    }

    let shell = Arg::new("SHELL").required(true).value_parser(value_parser!(Shell));
    let built_in = [
        (
            program.has_settings_command,
            clap::Command::new(SETTINGS).about("Show the settings, and check them and the variables"),
        ),
        (
            program.has_completions_command,
            clap::Command::new(COMPLETIONS).about("Print a script that completes this program in a shell").arg(shell),
        ),
    ];
    for (is_wanted, command) in built_in {
        // The application's own command of that name wins.
        if is_wanted && parser.find_subcommand(command.get_name()).is_none() {
            parser = parser.subcommand(command);
        }
    }
    parser
}

/// They are not global, so that a command may have a `-v` or a `--quiet` of its own.
fn with_verbosity_flags(mut command: clap::Command) -> clap::Command {
    for (id, long, short, help) in [VERBOSE, QUIET] {
        let has_long =
            |it: &Arg| it.get_long() == Some(long) || it.get_all_aliases().is_some_and(|all| all.contains(&long));
        let has_short = |it: &Arg| {
            it.get_short() == Some(short) || it.get_all_short_aliases().is_some_and(|all| all.contains(&short))
        };
        if !command.get_arguments().any(has_long) {
            let short = (!command.get_arguments().any(has_short)).then_some(short);
            command = command
                .arg(Arg::new(id).long(long).short(short).action(ArgAction::Count).help(help).help_heading(None));
        }
    }
    command
}

fn verbosity(all: &[&ArgMatches]) -> Verbosity {
    let count = |id| all.iter().filter_map(|it| it.try_get_one::<u8>(id).ok()?).map(|&n| u32::from(n)).sum::<u32>();
    match (count(QUIET.0), count(VERBOSE.0)) {
        (1.., _) => Verbosity::Quiet,
        (0, 0) => Verbosity::Normal,
        (0, 1) => Verbosity::Verbose,
        (0, 2..) => Verbosity::Debug,
    }
}
