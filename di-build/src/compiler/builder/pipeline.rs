//! The steps after loading, in order: passes, check, plan, emit.

use di_source::Diagnostic;
use proc_macro2::TokenStream;

use super::ContainerBuilder;
use crate::compiler::passes::{self, Phase};
use crate::compiler::{check, emit, plan};
use crate::{DEFAULT_CONTAINER, Error, bundle, cache, describe, script, tool};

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

impl ContainerBuilder {
    /// Compiles the container and writes it for `include_container!()`. Errors fail the build.
    ///
    /// rustc shows them at the `include_container!()`, beside its own. If the crate has no such line, the build script
    /// prints them and exits. Warnings become Cargo's.
    #[track_caller]
    pub fn generate(&self) {
        self.generate_as(DEFAULT_CONTAINER);
    }

    /// Like [`generate`](Self::generate), for `include_container!("name")`.
    #[track_caller]
    pub fn generate_as(&self, name: &str) {
        if let Some(request) = tool::request() {
            return request.answer(&describe::container(self, name));
        }
        self.clone().finish(name);
    }

    /// Does the rest of a build script's work.
    #[track_caller]
    pub(crate) fn finish(&mut self, name: &str) -> Option<Compiled> {
        let result = self.run(name, |tokens| cache::formatted(name, tokens));
        script::finish(self, name, &result);
        result.ok()
    }

    /// Runs the passes and checks on a copy of the definitions, and returns the code. It prints and writes nothing.
    ///
    /// # Errors
    ///
    /// All independent faults, with any warnings among them.
    pub fn compile(&self) -> Result<Compiled, Error> {
        self.clone().run(DEFAULT_CONTAINER, emit::format)
    }

    pub(crate) fn run(&mut self, name: &str, format: impl FnOnce(TokenStream) -> String) -> Result<Compiled, Error> {
        bundle::load_all(self);
        self.run_passes();
        let mut plan = None;
        if let Some(index) = self.index.clone().filter(|_| !self.is_incomplete) {
            self.report_all(check::references(self));
            self.report_all(check::generation_faults(self));
            match plan::plan(self, &index, index.include_site(name).unwrap_or(index.root())) {
                Ok((planned, warning)) => {
                    self.report_all(warning);
                    plan = Some(planned);
                }
                Err(faults) => self.abandon(faults),
            }
        }
        // With source that can't be read, any other fault may be imaginary.
        if let Some(faults) = self.index.as_ref().map(|index| index.faults()).filter(|faults| !faults.is_empty()) {
            return Err(faults.into_iter().collect());
        }
        let diagnostics = self.diagnostics();
        match plan.filter(|_| !self.has_errors()) {
            Some(plan) => {
                let draft = emit::container(&plan, format);
                Ok(Compiled { code: draft.code(), draft, warnings: diagnostics.into_iter().collect() })
            }
            None => Err(diagnostics),
        }
    }

    pub(crate) fn run_passes(&mut self) {
        for phase in Phase::ALL {
            if self.is_incomplete {
                return;
            }
            let mut scheduled: Vec<_> =
                self.passes.iter().filter(|scheduled| scheduled.phase == phase).cloned().collect();
            scheduled.sort_by_key(|scheduled| std::cmp::Reverse(scheduled.priority));
            for scheduled in scheduled {
                // Each further pass would walk all that has been expanded, and delay the refusal.
                if self.is_past_a_limit() {
                    self.is_incomplete = true;
                    return;
                }
                describe::notes::before_pass(self, scheduled.name, scheduled.is_built_in);
                let processed = match scheduled.owner {
                    Some(owner) => self.on_behalf_of(owner, true, |container| scheduled.pass.process(container)),
                    None => scheduled.pass.process(self),
                };
                processed.unwrap_or_else(|faults| self.abandon(faults));
                // What a late pass adds needs the same treatment as what was there from the start.
                if !scheduled.is_built_in
                    && (phase > Phase::Optimize || (phase == Phase::Optimize && scheduled.priority <= 0))
                {
                    describe::notes::before_pass(self, "rewire", true);
                    passes::wire(self);
                }
            }
        }
    }
}
