//! When each built-in pass runs.

use std::rc::Rc;

use di_source::{Error, PushAll};

use super::builder::{ContainerBuilder, PassKind, Phase, Scheduled};
use super::passes::{
    apply_attributes, apply_instanceof, autowire, check_bindings, define_implied, remove_unused, resolve_decorators,
    resolve_locators, resolve_parameters, resolve_parents, resolve_references, resolve_stacks, resolve_tagged,
};
use crate::model::lookups::Asker;
use crate::model::registry::ServiceGraph;

type Pass = fn(&mut ContainerBuilder) -> Result<(), Error>;

pub fn built_in() -> Vec<Scheduled> {
    let mut all = Vec::new();
    all.push_all(PREPARING.iter().map(|&pass| scheduled(Phase::BeforeOptimization, 100, pass)));
    all.push_all(WIRING.iter().map(|&pass| scheduled(Phase::Optimize, 0, pass)));
    all.push(scheduled(Phase::Remove, 0, ("check_bindings", check_bindings::run)));
    all.push(Scheduled {
        kind: PassKind::Removal,
        ..scheduled(Phase::Remove, 0, ("remove_unused", remove_unused::run))
    });
    all
}

const PREPARING: &[(&str, Pass)] = &[
    ("resolve_stacks", resolve_stacks::run),
    ("apply_attributes", apply_attributes::run),
    ("define_implied", define_implied::run_early),
    ("apply_instanceof", apply_instanceof::run),
];

/// Each leaves alone what it has done before, so they can run again.
const WIRING: &[(&str, Pass)] = &[
    ("resolve_parents", resolve_parents::run),
    ("resolve_parameters", resolve_parameters::run),
    ("define_implied", define_implied::run),
    ("resolve_decorators", resolve_decorators::run),
    ("autowire", autowire::run),
    // Attributes and `bind` have brought new values.
    ("resolve_parameters", resolve_parameters::run),
    ("resolve_tagged", resolve_tagged::run),
    ("resolve_references", resolve_references::run),
    ("resolve_locators", resolve_locators::run),
];

/// Wires what a late pass has added.
pub fn rewiring() -> Scheduled {
    scheduled(Phase::Optimize, 0, ("rewire", wire))
}

fn wire(container: &mut ContainerBuilder) -> Result<(), Error> {
    WIRING.iter().try_for_each(|(_, pass)| pass(container))
}

fn scheduled(phase: Phase, priority: i32, (name, pass): (&'static str, Pass)) -> Scheduled {
    Scheduled { name, kind: PassKind::BuiltIn, phase, priority, pass: Rc::new(pass), bundle: None }
}

impl ContainerBuilder {
    /// Who uses whom, with autowiring, decorators and tagged collections worked out even if their passes are yet to
    /// run. It is a snapshot, and takes about as long to make as those passes do.
    pub fn graph(&self) -> ServiceGraph {
        let mut wired = Self { author: None, ..self.clone() };
        let asker = self.registry.lookups.set_asker(Asker::BuiltIn);
        // The build meets the same faults when it runs these passes itself.
        _ = wire(&mut wired);
        self.registry.lookups.set_asker(asker);
        ServiceGraph::of(&wired.registry)
    }
}
