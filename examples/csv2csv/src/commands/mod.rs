//! The subcommands. `resource:` finds each one, and its `Command` impl puts it on the command line.

pub mod convert;
pub mod show_mapping;
