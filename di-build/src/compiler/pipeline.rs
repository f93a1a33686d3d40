//! The steps after loading, in order: passes, check, plan, emit.

use std::rc::Rc;

use di_source::{CollectVec, Diagnostic, Error, Host, OrderBy};
use proc_macro2::TokenStream;

use super::builder::{Activity, ContainerBuilder, PassKind, Phase, Scheduled};
use super::{check, emit, passes, plan};
use crate::model::definition::Value;
use crate::model::fault::Diagnostics;
use crate::model::lookups::{Asker, Lookups};
use crate::model::registry::Registry;

/// A container that has passed every check.
#[derive(Debug)]
pub struct Compiled {
    code: String,
    pub(crate) draft: emit::Draft,
    warnings: Vec<Diagnostic>,
}

impl Compiled {
    /// The generated Rust, as `include_container!` includes it.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The warnings, in source order.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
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
        program: None,
        host,
        passes: passes::built_in(),
        author: None,
        attachment: Rc::new(()),
    }
}

pub fn run_passes(container: &mut ContainerBuilder, observe: &mut Observer<'_>) {
    for phase in Phase::ALL {
        if container.diagnostics.is_incomplete() {
            return;
        }
        let mut of_phase = container.passes.iter().filter(|it| it.phase == phase).cloned().collect_vec();
        of_phase.order_by(|scheduled| std::cmp::Reverse(scheduled.priority));
        for scheduled in of_phase {
            // Each further pass would walk all that has been expanded, and delay the refusal.
            if let Some(refusal) = container.diagnostics.passed_limit() {
                container.diagnostics.abandon_for(refusal);
                return;
            }
            run_pass(container, &scheduled, observe);
            // What a late pass adds needs the same treatment as what was there from the start.
            let is_late = phase > Phase::Optimize || (phase == Phase::Optimize && scheduled.priority <= 0);
            if is_late && scheduled.kind == PassKind::User {
                run_pass(container, &passes::rewiring(), observe);
            }
        }
    }
}

fn run_pass(container: &mut ContainerBuilder, scheduled: &Scheduled, observe: &mut Observer<'_>) {
    observe(scheduled, &container.registry);
    container.registry.lookups.set_asker(Asker::Pass(scheduled.name));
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

/// Checks, plans and emits what the passes have left, as the container of this name.
pub fn finish(
    container: &mut ContainerBuilder,
    name: &str,
    format: &dyn Fn(TokenStream) -> String,
) -> Result<Compiled, Error> {
    let ContainerBuilder { registry, diagnostics, program: Some(program), .. } = container else {
        return Err(container.diagnostics.sorted());
    };
    let index = &program.index;
    let mut plan = None;
    if !diagnostics.is_incomplete() {
        diagnostics.add_all(check::references(registry));
        diagnostics.add_all(check::generation_faults(registry));
        let site = index.include_site(name).unwrap_or(index.root());
        plan = plan::plan(registry, program, site, diagnostics).ok();
    }
    // With source that can't be read, any other fault may be imaginary.
    let unreadable = index.faults();
    if !unreadable.is_empty() {
        return Err(unreadable.into_iter().collect());
    }
    match plan.filter(|_| !diagnostics.has_errors()) {
        Some(plan) => {
            let draft = emit::container(&plan, format);
            Ok(Compiled { code: draft.code(), draft, warnings: diagnostics.sorted().into_iter().collect_vec() })
        }
        None => Err(diagnostics.sorted()),
    }
}
