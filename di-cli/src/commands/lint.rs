//! `cargo di lint`

use std::collections::{BTreeSet, HashSet};

use clap::{Args, ValueEnum};
use di_description::{Description, Diagnostic, Severity};
use serde::Serialize;

use crate::output::{self, Outcome, coloured, count, one_line};
use crate::project::{Selection, USUAL_ENVIRONMENTS};

#[derive(Args)]
pub struct Options {
    /// How to print the errors and warnings
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: MessageFormat,
    /// Fail on warnings too
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum MessageFormat {
    /// As a build shows them
    #[default]
    Human,
    /// One JSON object on each line
    Json,
}

/// A diagnostic, and where it holds.
#[derive(Serialize)]
struct Finding<'a> {
    #[serde(flatten)]
    diagnostic: &'a Diagnostic,
    environments: BTreeSet<&'a str>,
    containers: BTreeSet<&'a str>,
}

pub fn run(options: &Options) -> Outcome {
    let containers = in_every_environment(&options.selection)?;
    let findings = findings(&containers);
    let environments: BTreeSet<&str> = containers.iter().map(|it| it.environment.as_str()).collect();
    let names: BTreeSet<&str> = containers.iter().map(|it| it.name.as_str()).collect();
    match options.message_format {
        MessageFormat::Human => {
            output::print(&findings.iter().map(|it| text(it, &environments, &names)).collect::<String>())?;
        }
        MessageFormat::Json => {
            let lines: Result<String, _> =
                findings.iter().map(|it| serde_json::to_string(it).map(|line| line + "\n")).collect();
            output::print_verbatim(&lines?)?;
        }
    }

    let errors = findings.iter().filter(|finding| finding.diagnostic.severity == Severity::Error).count();
    let warnings = findings.len() - errors;
    let summary = format!("{} and {} in {}", count(errors, "error"), count(warnings, "warning"), quoted(&environments));
    if errors > 0 || (options.deny_warnings && warnings > 0) {
        let ours = findings.iter().rev().map(|it| &it.diagnostic.code).find(|code| super::explain::has_page(code));
        let help = ours.map(|code| format!("\nhelp: `cargo di explain {code}` has an example and its fix"));
        return Err(format!("error: {summary}{}", help.unwrap_or_default()).into());
    }
    output::tell(&summary);
    Ok(())
}

/// A file that only one environment loads may mention another, so this goes on until no new one turns up.
fn in_every_environment(selection: &Selection) -> Outcome<Vec<Description>> {
    let package = selection.package()?;
    let mut all = selection.containers(&package, selection.environment.as_deref())?;
    if selection.environment.is_some() {
        all.iter().take(1).for_each(|container| selection.check_environment(container));
        return Ok(all);
    }
    // A container may set its own environment, which says nothing about the others.
    let is_common = |name: &String| all.iter().all(|container| container.environment == *name);
    let mut tried: HashSet<String> = all.iter().map(|it| it.environment.clone()).filter(is_common).collect();
    loop {
        let mentioned = all.iter().flat_map(|container| &container.environments).map(String::as_str);
        let next =
            USUAL_ENVIRONMENTS.into_iter().chain(mentioned).find(|name| !name.is_empty() && !tried.contains(*name));
        let Some(environment) = next.map(str::to_owned) else { return Ok(all) };
        all.extend(selection.containers(&package, Some(&environment))?);
        tried.insert(environment);
    }
}

/// Warnings come first, so that the errors are what stays on the screen.
fn findings(containers: &[Description]) -> Vec<Finding<'_>> {
    let lints = containers.iter().flat_map(|container| &container.lints);
    let cleared: HashSet<&str> = lints.filter(|lint| lint.warning.is_none()).map(|it| it.subject.as_str()).collect();
    let mut findings: Vec<Finding<'_>> = Vec::new();
    for container in containers {
        let lints = container.lints.iter().filter(|lint| !cleared.contains(lint.subject.as_str()));
        for diagnostic in container.diagnostics.iter().chain(lints.filter_map(|lint| lint.warning.as_ref())) {
            let position = findings.iter().position(|known| known.diagnostic == diagnostic).unwrap_or_else(|| {
                findings.push(Finding { diagnostic, environments: BTreeSet::new(), containers: BTreeSet::new() });
                findings.len() - 1
            });
            findings[position].environments.insert(&container.environment);
            findings[position].containers.insert(&container.name);
        }
    }
    findings.sort_by_key(|finding| (finding.diagnostic.severity, finding.diagnostic.labels.first()));
    findings
}

fn text(finding: &Finding<'_>, environments: &BTreeSet<&str>, containers: &BTreeSet<&str>) -> String {
    let rendered = &finding.diagnostic.rendered;
    // The notes line up with the gutter of the excerpt.
    let indent = rendered.lines().skip(1).last().map_or(2, |line| line.find(['=', '|']).unwrap_or(2));
    let limits = [("environment", &finding.environments, environments), ("container", &finding.containers, containers)];
    let notes = limits.into_iter().filter(|(_, some, all)| some != all).map(|(what, some, _)| {
        let plural = if some.len() == 1 { "" } else { "s" };
        format!("{:indent$}= note: in the {what}{plural} {}\n", "", one_line(&quoted(some)))
    });
    format!("{}\n{}\n", coloured(rendered), notes.collect::<String>())
}

fn quoted(names: &BTreeSet<&str>) -> String {
    names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}
