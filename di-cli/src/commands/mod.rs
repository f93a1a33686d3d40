//! One module for each command.

pub mod add;
pub mod autowiring;
pub mod completions;
pub mod config;
pub mod env;
pub mod expand;
pub mod explain;
pub mod init;
pub mod lint;
pub mod parameters;
pub mod schema;
pub mod services;
pub mod show;
pub mod tags;
pub mod why;

use std::collections::BTreeMap;

use clap::Args;

use crate::output::{self, FAINT, Format, GOOD, HEADING, Outcome, paint};
use crate::project::Selection;

/// The options that every listing has.
#[derive(Args)]
pub struct Listing {
    /// How to print it
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    selection: Selection,
}

/// Whether any of these matches a listing's `TEXT`.
fn matches<'a>(text: Option<&str>, candidates: impl IntoIterator<Item = &'a str>) -> bool {
    text.is_none_or(|text| candidates.into_iter().any(|candidate| output::contains(candidate, text)))
}

/// A table, or a sentence in place of an empty one.
fn or_nothing(table: String, what: &str, text: Option<&str>) -> String {
    match text {
        _ if !table.is_empty() => table,
        Some(text) => format!("No {what} match `{}`.\n", output::one_line(text)),
        None => format!("There are no {what}.\n"),
    }
}

fn attributes(all: &BTreeMap<String, String>) -> String {
    all.iter().map(|(key, value)| format!("{key}: {value}")).collect::<Vec<_>>().join(", ")
}

/// Says what has been done to the user's package.
fn report(verb: &str, subject: &str) -> Outcome {
    let style = if verb == "Kept" { FAINT } else { GOOD.bold() };
    output::print(&format!("{} {}\n", paint(style, &format!("{verb:>8}")), output::one_line(subject)))
}

fn leave_to_user(steps: &[String]) -> Outcome {
    let steps: String = steps.iter().map(|step| format!("  - {}\n", output::one_line(step))).collect();
    output::print(&format!("\n{}\n{steps}", paint(HEADING, "Left to do by hand:")))
}
