//! `cargo di lint`

use std::collections::BTreeSet;
use std::sync::Arc;

use clap::{Args, ValueEnum};
use di_description::{Description, Severity};
use serde::Serialize;

use crate::description::findings::{self, Environments, Finding};
use crate::files::Files;
use crate::fixes;
use crate::output::{self, Outcome, coloured, count, one_line};
use crate::project::{Package, Selection};
use crate::syntax::File;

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

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    finding: &'a Finding<'a>,
    fixes: Vec<Fix>,
}

#[derive(Serialize)]
struct Fix {
    title: String,
    edits: Vec<Edit>,
}

/// It counts as a label does.
#[derive(Serialize)]
struct Edit {
    file: String,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    text: String,
}

pub fn run(options: &Options) -> Outcome {
    let package = options.selection.package()?;
    let containers = in_every_environment(&options.selection, &package)?;
    let containers = Vec::from_iter(&containers);
    let findings = findings::all(&containers);
    let environments: BTreeSet<&str> = containers.iter().map(|it| it.environment.as_str()).collect();
    let names: BTreeSet<&str> = containers.iter().map(|it| it.name.as_str()).collect();
    match options.message_format {
        MessageFormat::Human => {
            output::print(&findings.iter().map(|it| text(it, &environments, &names)).collect::<String>())?;
        }
        MessageFormat::Json => {
            let files = Files::of(package.folder(), &containers, |path| File::read(path).map(Arc::new));
            let lines: Result<String, _> =
                findings.iter().map(|it| serde_json::to_string(&line(it, &files)).map(|line| line + "\n")).collect();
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

fn in_every_environment(selection: &Selection, package: &Package) -> Outcome<Vec<Description>> {
    let mut all = selection.containers(package, selection.environment.as_deref())?;
    if selection.environment.is_some() {
        all.iter().take(1).for_each(|container| selection.check_environment(container));
        return Ok(all);
    }
    let mut environments = Environments::after(&Vec::from_iter(&all));
    while let Some(environment) = environments.next(&Vec::from_iter(&all)) {
        all.extend(selection.containers(package, Some(&environment))?);
    }
    Ok(all)
}

fn line<'a>(finding: &'a Finding<'a>, files: &Files) -> Line<'a> {
    let mut line = Line { finding, fixes: Vec::new() };
    for fix in fixes::of(finding.diagnostic, files) {
        let mut edits = Vec::new();
        for (file, edit) in fix.edits {
            let (line, column) = file.text.label_position(edit.span.start);
            let (end_line, end_column) = file.text.label_position(edit.span.end);
            edits.push(Edit { file: files.name(&file.path), line, column, end_line, end_column, text: edit.text });
        }
        line.fixes.push(Fix { title: fix.title, edits });
    }
    line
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
