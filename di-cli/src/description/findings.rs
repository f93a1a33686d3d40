//! The errors and warnings of all containers in all environments, each once.

use std::collections::{BTreeSet, HashSet};

use di_description::{Description, Diagnostic};
use serde::Serialize;

/// They exist without being mentioned.
pub const USUAL_ENVIRONMENTS: [&str; 2] = ["dev", "prod"];

/// A diagnostic, and where it holds.
#[derive(Serialize)]
pub struct Finding<'a> {
    #[serde(flatten)]
    pub diagnostic: &'a Diagnostic,
    pub environments: BTreeSet<&'a str>,
    pub containers: BTreeSet<&'a str>,
    /// Whether a build doesn't show it.
    #[serde(skip)]
    pub is_lint: bool,
}

/// Warnings come first, so that the errors are what stays on the screen.
pub fn all<'a>(containers: &[&'a Description]) -> Vec<Finding<'a>> {
    let lints = containers.iter().flat_map(|container| &container.lints);
    let cleared: HashSet<&str> = lints.filter(|lint| lint.warning.is_none()).map(|it| it.subject.as_str()).collect();
    let mut findings: Vec<Finding<'_>> = Vec::new();
    for container in containers {
        let lints = container.lints.iter().filter(|lint| !cleared.contains(lint.subject.as_str()));
        let lints = lints.filter_map(|lint| Some((lint.warning.as_ref()?, true)));
        for (diagnostic, is_lint) in container.diagnostics.iter().map(|it| (it, false)).chain(lints) {
            let is_same = |known: &Finding<'_>| {
                known.diagnostic.labels == diagnostic.labels && known.diagnostic.rendered == diagnostic.rendered
            };
            let position = findings.iter().position(is_same).unwrap_or_else(|| {
                findings.push(Finding {
                    diagnostic,
                    environments: BTreeSet::new(),
                    containers: BTreeSet::new(),
                    is_lint,
                });
                findings.len() - 1
            });
            findings[position].environments.insert(&container.environment);
            findings[position].containers.insert(&container.name);
        }
    }
    findings.sort_by_key(|finding| (finding.diagnostic.severity, finding.diagnostic.labels.first()));
    findings
}

/// Names the environments that are yet to be asked for. A file that only one loads may mention another.
pub struct Environments(HashSet<String>);

impl Environments {
    /// `first` are the containers of the first run.
    pub fn after(first: &[&Description]) -> Self {
        // A container may set its own environment, which says nothing about the others.
        let is_common = |name: &String| first.iter().all(|container| container.environment == *name);
        Self(first.iter().map(|it| it.environment.clone()).filter(is_common).collect())
    }

    /// `all` are the containers of every run so far.
    pub fn next(&mut self, all: &[&Description]) -> Option<String> {
        let mentioned = all.iter().flat_map(|container| &container.environments).map(String::as_str);
        let mut known = USUAL_ENVIRONMENTS.into_iter().chain(mentioned).filter(|name| !name.is_empty());
        known.find(|name| self.0.insert((*name).to_owned())).map(str::to_owned)
    }
}
