//! `cargo di env --check`

use std::collections::HashSet;
use std::path::PathBuf;

use di_description::{Description, VariableUse};
use serde::Serialize;

use super::reader::Reader;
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
}

pub fn run(container: &Description, files: &[PathBuf], as_json: bool) -> Outcome {
    let reader = Reader::open(files)?;
    let needed = needed_services(container, &reader);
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
    let verdicts: Vec<Verdict<'_>> = verdicts.collect();
    if as_json {
        output::print_json(&verdicts)?;
    } else {
        let rows: Vec<Row> = verdicts.iter().flat_map(rows).collect();
        output::print(&super::or_nothing(table("", &[], &rows), "variables", None))?;
    }
    match verdicts.iter().filter(|verdict| !verdict.problems.is_empty()).count() {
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

fn rows(verdict: &Verdict<'_>) -> Vec<Row> {
    let (style, status) = match verdict.status {
        Status::Set => (GOOD, "set"),
        Status::Default => (PLAIN, "default"),
        Status::NotNeeded => (FAINT, "not needed"),
        Status::Missing => (ERROR, "missing"),
        Status::Malformed => (ERROR, "malformed"),
    };
    let row = |problem: &str| vec![(NAME, verdict.name.to_owned()), (style, status.into()), (PLAIN, problem.into())];
    if verdict.problems.is_empty() { vec![row("")] } else { verdict.problems.iter().map(|it| row(it)).collect() }
}

/// Of a `select`, only the chosen case is built.
fn needed_services<'a>(container: &'a Description, reader: &Reader<'_>) -> HashSet<&'a str> {
    let links = Links::of(container);
    let roots = container.services.iter().filter(|service| links.root_reason(service).is_some());
    let needed = reach(roots, |service| {
        let choice = reader.choice(service);
        let is_built = |case: &str| choice.as_ref().is_ok_and(|it| it.as_ref().is_none_or(|chosen| chosen == case));
        let all = links.dependencies(service).into_iter();
        all.filter(|(_, link)| link.case.as_deref().is_none_or(is_built)).map(|(used, _)| used).collect()
    });
    needed.into_iter().map(|(service, _)| service.id.as_str()).collect()
}
