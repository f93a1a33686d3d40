//! The steps after loading, in order: passes, check, plan, emit.

use std::rc::Rc;

use di_index::Index;
use di_source::{CollectVec, Diagnostic, Error, Host, OrderBy, PushAll};

use super::builder::{Activity, ContainerBuilder, PassKind, Phase, Scheduled};
use super::reflect::{Program, Reflector};
use super::{assumptions, check, emit, entries, plan, schedule, slips};
use crate::model::codes;
use crate::model::definition::{Definition, Value};
use crate::model::fault::{Diagnostics, Fault};
use crate::model::lookups::{Asker, Lookups};
use crate::model::registry::Registry;
use crate::model::secrets::Secrets;
use crate::model::text::Written;

/// One container that has passed every check, before it is laid out.
pub struct Checked {
    pub printed: emit::Printed,
    pub warnings: Vec<Diagnostic>,
    /// The checks for impls that the index couldn't see.
    pub witnesses: Vec<emit::Witness>,
}

/// Is shown each pass, and what that is about to get.
pub type Observer<'a> = dyn FnMut(&Scheduled, &Registry) + 'a;

/// A builder with the built-in passes and parameters, and no index yet.
pub fn begin(host: Host, environment: String, lookups: Lookups) -> ContainerBuilder {
    let mut registry = Registry::default();
    registry.lookups = lookups;
    registry.enter(environment);
    registry.set_parameter("kernel.project_dir".to_owned(), Value::text(&host.package().to_string_lossy()));
    ContainerBuilder {
        registry,
        diagnostics: Diagnostics::default(),
        secrets: Secrets::default(),
        program: None,
        host,
        passes: schedule::built_in(),
        author: None,
        attachment: Rc::new(()),
    }
}

/// `name` is the container's, which may be an entry.
pub fn run_passes(container: &mut ContainerBuilder, name: &str, observe: &mut Observer<'_>) {
    let mut passes = Passes::default();
    while passes.run_next(container, name, observe) {}
}

/// How far the passes of one build have come.
#[derive(Default)]
pub struct Passes {
    /// How many phases have begun.
    phases: usize,
    /// What is left of the current phase, last first.
    pending: Vec<Scheduled>,
    /// Whether the name of the container has mattered so far.
    pub has_removed: bool,
}

impl Passes {
    /// Whether any pass that is yet to run is not ours.
    pub fn awaits_user(&self, container: &ContainerBuilder) -> bool {
        let later = container.passes.iter().filter(|it| Phase::ALL[self.phases..].contains(&it.phase));
        self.pending.iter().chain(later).any(|scheduled| scheduled.kind == PassKind::User)
    }

    /// Returns whether there was a pass to run.
    pub fn run_next(&mut self, container: &mut ContainerBuilder, name: &str, observe: &mut Observer<'_>) -> bool {
        let Some(scheduled) = self.next(container) else {
            *self = Self { phases: Phase::ALL.len(), pending: Vec::new(), ..*self };
            return false;
        };
        observe(&scheduled, &container.registry);
        match scheduled.kind {
            PassKind::Removal => run_removal(container, &scheduled, name),
            PassKind::User | PassKind::BuiltIn => run_pass(container, &scheduled),
        }
        self.has_removed |= scheduled.kind == PassKind::Removal;
        // What a late pass adds needs the same treatment as what was there from the start.
        let Scheduled { phase, priority, kind, .. } = scheduled;
        if kind == PassKind::User && (phase > Phase::Optimize || (phase == Phase::Optimize && priority <= 0)) {
            self.pending.push(schedule::rewiring());
        }
        true
    }

    fn next(&mut self, container: &mut ContainerBuilder) -> Option<Scheduled> {
        if self.phases == 0 {
            prepare(container);
        }
        while self.pending.is_empty() {
            let phase = *Phase::ALL.get(self.phases).filter(|_| !container.diagnostics.is_incomplete())?;
            self.phases += 1;
            self.pending = container.passes.iter().rev().filter(|it| it.phase == phase).cloned().collect_vec();
            self.pending.order_by(|scheduled| scheduled.priority);
        }
        // Each further pass would walk all that has been expanded, and delay the refusal.
        if let Some(refusal) = container.diagnostics.passed_limit() {
            container.diagnostics.abandon_for(refusal);
            return None;
        }
        self.pending.pop()
    }
}

fn prepare(container: &mut ContainerBuilder) {
    if let Some(program) = container.program.clone().filter(|_| !container.diagnostics.is_incomplete()) {
        container.with_loader(|loader| loader.warn_of_left_out());
        container.registry.adopt_factories();
        leave_out_other_variant(&mut container.registry, &program);
        container.define_generics();
        container.diagnostics.add_all(slips::similar_environment(&container.registry));
    }
}

/// A definition of a type that is only in tests, or only outside them, is for that variant alone.
fn leave_out_other_variant(registry: &mut Registry, program: &Program) {
    let reflector = Reflector::new(registry, program);
    let mut absent = Vec::new();
    for (id, _) in registry.definitions.iter().filter(|(_, it)| !it.is_abstract && !it.provenance.is_found()) {
        absent.push_all(reflector.cfg_of_other_variant(id).map(|cfg| (id.clone(), cfg)));
    }
    registry.leave_out(absent);
}

fn run_removal(container: &mut ContainerBuilder, scheduled: &Scheduled, name: &str) {
    container.find_secret_arguments();
    let before = container.reflector().map(|it| {
        let misspelt = entries::misspellings(it.registry, it.index);
        let warnings =
            [slips::idle_generics(&it), slips::idle_aliases(&it), slips::unregistered_workers(&it), misspelt];
        (slips::outsiders(&it), warnings.concat())
    });
    let (outsiders, mut warnings) = before.unwrap_or_default();
    let takers = slips::takers_of_parts(&container.registry);
    warnings.append(&mut entries::faults(&container.registry));
    let is_entry = entries::names(&container.registry).iter().any(|entry| entry == name);
    let guests = if is_entry { entries::narrow(&mut container.registry, name) } else { Vec::new() };
    run_pass(container, scheduled);
    entries::readmit(&mut container.registry, guests);
    warnings.append(&mut slips::untaken_parts(takers, &container.registry));
    warnings.append(&mut container.reflector().map(|it| slips::missed_by_rules(outsiders, &it)).unwrap_or_default());
    container.diagnostics.add_all(warnings);
    empty_abstract_definitions(&mut container.registry);
}

fn run_pass(container: &mut ContainerBuilder, scheduled: &Scheduled) {
    let is_users = scheduled.kind == PassKind::User;
    container.registry.lookups.set_asker(if is_users { Asker::Pass(scheduled.name) } else { Asker::BuiltIn });
    let mut process = |container: &mut ContainerBuilder| {
        if let Err(faults) = scheduled.pass.process(container) {
            container.diagnostics.abandon(faults);
        }
    };
    match scheduled.bundle {
        Some(bundle) => container.on_behalf_of(bundle, Activity::Pass, &mut process),
        None => process(container),
    }
    container.registry.lookups.set_asker(Asker::Script);
}

/// An abstract definition stays only to be named in the error of whoever refers to it.
fn empty_abstract_definitions(registry: &mut Registry) {
    for (id, definition) in registry.definitions.iter_mut().filter(|(_, definition)| definition.is_abstract) {
        let cause = Fault::Unbuildable(Written::new(id, &definition.origin));
        *definition = Definition { is_abstract: true, ..Definition::broken(&definition.origin, cause) };
    }
}

/// Checks, plans and emits what the passes have left, as the container of this name.
pub fn finish(container: &mut ContainerBuilder, name: &str) -> Result<Checked, Error> {
    let Planned { plan, warnings, witnesses } = planned(container, name, None)?;
    Ok(Checked { printed: emit::container(&plan), warnings, witnesses })
}

/// The warnings or the errors of [`finish`], sooner. It looks for syntax errors only in the files with these names.
pub fn check(container: &mut ContainerBuilder, name: &str, suspects: &[String]) -> Result<Vec<Diagnostic>, Error> {
    Ok(planned(container, name, Some(suspects))?.warnings)
}

struct Planned {
    plan: plan::parts::Plan,
    warnings: Vec<Diagnostic>,
    witnesses: Vec<emit::Witness>,
}

fn planned(container: &mut ContainerBuilder, name: &str, suspects: Option<&[String]>) -> Result<Planned, Error> {
    let outcome = check_and_plan(container, name, suspects);
    let discreet = |diagnostic| container.secrets.discreet(diagnostic);
    match outcome {
        Ok(planned) => Ok(Planned { warnings: planned.warnings.into_iter().map(discreet).collect_vec(), ..planned }),
        Err(faults) => Err(faults.into_iter().map(discreet).collect()),
    }
}

fn check_and_plan(container: &mut ContainerBuilder, name: &str, suspects: Option<&[String]>) -> Result<Planned, Error> {
    let ContainerBuilder { registry, diagnostics, secrets, program: Some(program), .. } = container else {
        return Err(container.diagnostics.sorted());
    };
    let index = &program.index;
    let (site, mut plan) = (index.include_site(name).unwrap_or(index.root()), None);
    if !diagnostics.is_incomplete() {
        diagnostics.add_all(check::references(registry));
        diagnostics.add_all(check::generation_faults(registry));
        plan = plan::plan(registry, program, secrets, site, diagnostics).ok();
    }
    let plan = plan.filter(|_| !diagnostics.has_errors());
    // With source that can't be read, any other fault may be imaginary.
    let mut unreadable = index.faults();
    if unreadable.is_empty() && plan.is_none() {
        unreadable = index.syntax_faults(suspects);
    }
    match plan {
        _ if !unreadable.is_empty() => Err(unreadable.into_iter().collect()),
        Some(plan) => {
            let mut warnings = Vec::new();
            let witnesses = assumptions::of_doubts(registry, program, site, &mut warnings);
            diagnostics.add_all(warnings);
            let warnings = diagnostics.sorted().into_iter().collect_vec();
            Ok(Planned { plan, warnings, witnesses })
        }
        None => Err(diagnostics.sorted().into_iter().map(|fault| with_refusal(fault, index)).collect()),
    }
}

/// Says why a library is unseen.
fn with_refusal(fault: Diagnostic, index: &Index) -> Diagnostic {
    match index.cargo_refusal().filter(|_| fault.code() == codes::UNSEEN) {
        Some(reason) => {
            fault.note(format!("Cargo could not tell where the crates from registries and git are: {reason}"))
        }
        None => fault,
    }
}
