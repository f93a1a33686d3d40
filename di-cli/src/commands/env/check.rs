//! `cargo di env --check`

use std::collections::HashSet;
use std::path::PathBuf;

use di_description::{Dependency, Description, VariableUse};
use serde::Serialize;

use super::reader::Reader;
use super::settings::Loaded;
use crate::description::{Links, lookup, reach};
use crate::output::{self, ERROR, FAINT, GOOD, NAME, Outcome, PLAIN, Row, count, refusal, table};

#[derive(Serialize)]
struct Verdict<'a> {
    name: &'a str,
    status: Status,
    problems: Vec<String>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
enum Status {
    Set,
    Default,
    NotNeeded,
    Missing,
    Malformed,
    /// For a settings service.
    Loads,
    NotChecked,
}

pub fn run(container: &Description, files: &[PathBuf], as_json: bool) -> Outcome {
    let reader = Reader::open(files)?;
    let settings = Loaded::of(container, &reader);
    let needed = needed_services(container, &reader, &settings);
    let verdicts = super::uses(container).into_iter().map(|(name, mut uses)| {
        let is_overtaken = |used: &VariableUse| used.fallback_for.as_ref().is_some_and(|other| reader.is_set(other));
        uses.retain(|(service, used)| needed.contains(service.id.as_str()) && !is_overtaken(used));
        let problems: Vec<_> =
            uses.iter().filter_map(|(service, used)| reader.test(service, used).err()).flatten().collect();
        let status = match (reader.is_set(name), problems.is_empty()) {
            _ if uses.is_empty() => Status::NotNeeded,
            (true, true) => Status::Set,
            (false, true) => Status::Default,
            (false, false) if uses.iter().any(|(_, used)| used.default.is_none()) => Status::Missing,
            _ => Status::Malformed,
        };
        Verdict { name, status, problems }
    });
    let mut verdicts: Vec<Verdict<'_>> = verdicts.collect();
    let faulty = verdicts.iter().filter(|verdict| !verdict.problems.is_empty()).count();
    let variables = verdicts.len();
    verdicts.extend(container.settings.iter().map(|service| of_settings(&service.id, &settings)));
    if as_json {
        output::print_json(&verdicts)?;
    } else {
        let (of_variables, of_settings) = verdicts.split_at(variables);
        let mut rows: Vec<Row> = of_variables.iter().flat_map(|it| self::rows(it, &it.problems)).collect();
        rows.extend(of_settings.iter().flat_map(|verdict| self::rows(verdict, &[])));
        output::print(&super::or_nothing(table("", &[], &rows), "variables", None))?;
        for fault in of_settings.iter().flat_map(|verdict| &verdict.problems) {
            output::print_verbatim(&format!("\n{fault}\n"))?;
        }
    }
    match faulty {
        0 if settings.0.values().any(Result::is_err) => {
            Err(refusal("the settings would fail the container", "their paths start at the working directory"))
        }
        0 if lookup::errors(container).next().is_some() => {
            Err(refusal("the wiring has errors, so not every variable is known", "`cargo di lint` shows them"))
        }
        0 => Ok(()),
        faulty => Err(refusal(
            format!("{} would fail the container", count(faulty, "variable")),
            "set them, or name the program's `.env` file with `--env-file`",
        )),
    }
}

fn of_settings<'a>(id: &'a str, settings: &Loaded<'_>) -> Verdict<'a> {
    let (status, problems) = match settings.0.get(id) {
        Some(Ok(merged)) => (Status::Loads, merged.warnings().iter().map(ToString::to_string).collect()),
        Some(Err(faults)) => (Status::Malformed, faults.clone()),
        None => (Status::NotChecked, Vec::new()),
    };
    Verdict { name: id, status, problems }
}

fn rows(verdict: &Verdict<'_>, problems: &[String]) -> Vec<Row> {
    let (style, status) = match verdict.status {
        Status::Set => (GOOD, "set"),
        Status::Default => (PLAIN, "default"),
        Status::NotNeeded => (FAINT, "not needed"),
        Status::Loads => (GOOD, "loads"),
        Status::NotChecked => (FAINT, "not checked"),
        Status::Missing => (ERROR, "missing"),
        Status::Malformed => (ERROR, "malformed"),
    };
    let row = |problem: &str| vec![(NAME, verdict.name.to_owned()), (style, status.into()), (PLAIN, problem.into())];
    if problems.is_empty() { vec![row("")] } else { problems.iter().map(|it| row(it)).collect() }
}

/// Of a `select`, only the chosen case is built.
fn needed_services<'a>(container: &'a Description, reader: &Reader, settings: &Loaded<'_>) -> HashSet<&'a str> {
    let links = Links::of(container);
    let roots = container.services.iter().filter(|service| links.root_reason(service).is_some());
    let needed = reach(roots, |service| {
        let choice = settings.choice(service).map_or_else(|| reader.choice(service), |name| Ok(Some(name)));
        let is_case = |name: &String| service.select.iter().flat_map(|it| &it.cases).any(|case| case.name == *name);
        let is_built = |link: &Dependency| match (&choice, &link.case) {
            (_, None) if !link.is_otherwise => true,
            (Err(_), _) => false,
            (Ok(None), _) => true,
            (Ok(Some(chosen)), Some(case)) => chosen == case,
            (Ok(Some(chosen)), None) => !is_case(chosen),
        };
        links.dependencies(service).into_iter().filter(|(_, link)| is_built(link)).map(|(used, _)| used).collect()
    });
    needed.into_iter().map(|(service, _)| service.id.as_str()).collect()
}
