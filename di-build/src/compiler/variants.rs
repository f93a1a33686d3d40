//! Builds the container once for each way of compiling the crate that changes it.
//!
//! The index notes each `cfg` that an answer rested on. The container is then built with that `cfg` the other way. If it
//! comes out the same, the `cfg` didn't matter. If not, the code has both variants, or has rustc check the assumption.

use di_index::{Flag, Index};
use di_source::{CollectVec, Diagnostic, Error, PushAll, Severity};

use super::assumptions::{check_of, message, unchecked};
use super::builder::ContainerBuilder;
use super::emit::{self, Draft, Printed, Witness};
use super::pipeline::Checked;
use super::plan;
use crate::compiler::code::Code;

/// After this many builds, a further assumption is taken to matter without trying it.
const MAX_TRIALS: usize = 32;

/// A container that has passed every check.
#[derive(Debug)]
pub struct Compiled {
    code: String,
    pub(crate) draft: Draft,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The errors of the other variants and targets. rustc shows them if it compiles one of those.
    pub(crate) failures: String,
    /// The code of each target, by its name, if `code` only chooses among those.
    pub(crate) of_targets: Vec<(String, String)>,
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

/// Does all that comes after loading.
type Build<'a> = dyn Fn(&mut ContainerBuilder) -> Result<Checked, Error> + 'a;

struct Variant {
    index: Index,
    /// The code, or else what stands in for it and why.
    outcome: Result<Printed, (String, Error)>,
    /// Equal for equal containers.
    key: String,
}

struct Trials<'a> {
    /// As the build script left it.
    written: ContainerBuilder,
    build: &'a Build<'a>,
    count: usize,
    /// The checks for unseen impls, of each build so far.
    doubts: Vec<Vec<Witness>>,
}

/// `whose` is the subject of the first line.
pub fn report(whose: &str, faults: &Error) -> String {
    let count = faults.diagnostics().iter().filter(|diagnostic| diagnostic.severity() == Severity::Error).count();
    format!("{whose} has {count} wiring error{}\n\n{faults}\n", if count == 1 { "" } else { "s" })
}

/// Has the builder see the first target that includes the container, and returns the indexes of the others.
pub fn choose_target(builder: &mut ContainerBuilder, name: &str) -> Vec<Index> {
    let mut targets = builder.program.as_ref().map(|it| it.index.for_container(name)).unwrap_or_default();
    if !targets.is_empty() {
        builder.see_as(targets.remove(0));
    }
    targets
}

/// Leaves the builder as the passes of the first variant did.
pub fn compile(
    builder: &mut ContainerBuilder,
    name: &str,
    build: &Build<'_>,
    format: &dyn Fn(&Code) -> String,
) -> Result<Compiled, Error> {
    let others = choose_target(builder, name);
    let copies = others.iter().map(|_| builder.clone()).collect_vec();
    let mut first = for_one_target(builder, build, format)?;
    let Some(program) = &builder.program else { return Ok(first) };

    let mut of_targets = vec![(program.index.target_name().to_owned(), first.code.clone())];
    for (index, mut copy) in others.into_iter().zip(copies) {
        let target = index.target_name().to_owned();
        copy.see_as(index);
        let code = match for_one_target(&mut copy, build, &emit::format) {
            Ok(compiled) => {
                add_new(&mut first.warnings, compiled.warnings);
                first.failures += &compiled.failures;
                compiled.code
            }
            Err(faults) => {
                first.failures += &report(&format!("the container of `{target}`"), &faults);
                emit::stand_in(&plan::outline(&copy.registry))
            }
        };
        of_targets.push((target, code));
    }
    if of_targets.iter().any(|(_, code)| *code != first.code) {
        (first.code, first.of_targets) = (emit::choice_of_target(name), of_targets);
    }
    Ok(first)
}

fn for_one_target(
    builder: &mut ContainerBuilder,
    build: &Build<'_>,
    format: &dyn Fn(&Code) -> String,
) -> Result<Compiled, Error> {
    let mut trials = Trials { written: builder.clone(), build, count: 0, doubts: Vec::new() };
    let Checked { printed, mut warnings, witnesses } = build(builder)?;
    let index = builder.program.as_ref().map(|program| &program.index).filter(|index| !index.assumptions().is_empty());
    let mut failures = String::new();
    trials.doubts.push(witnesses);
    let mut witnesses = Vec::new();
    let mut draft = match index {
        None => {
            witnesses = trials.doubts.remove(0);
            printed.laid_out(format)
        }
        Some(index) => {
            let first = Variant { index: index.clone(), key: printed.code.as_str().to_owned(), outcome: Ok(printed) };
            let (flags, variants) = trials.variants(first, &mut warnings);
            for (variant, doubts) in variants.iter().zip(std::mem::take(&mut trials.doubts)) {
                let when = vec![choice(&flags, &variant.index)];
                witnesses.push_all(doubts.into_iter().map(|witness| Witness { when: when.clone(), ..witness }));
            }
            witnesses.append(&mut trials.witnesses(&flags, &variants, &mut warnings));
            joined(&flags, variants, format, &mut failures)
        }
    };
    draft.append(emit::witnesses(&witnesses));
    Ok(Compiled { code: draft.code(), draft, warnings, failures, of_targets: Vec::new() })
}

impl Trials<'_> {
    /// Its warnings are added to `warnings`.
    fn run(&mut self, index: Index, warnings: &mut Vec<Diagnostic>) -> Variant {
        self.count += 1;
        let mut builder = self.written.clone();
        builder.see_as(index.clone());
        match (self.build)(&mut builder) {
            Ok(Checked { printed, warnings: own, witnesses }) => {
                self.doubts.push(witnesses);
                add_new(warnings, own);
                Variant { index, key: printed.code.as_str().to_owned(), outcome: Ok(printed) }
            }
            Err(faults) => {
                self.doubts.push(Vec::new());
                let stand_in = emit::stand_in(&plan::outline(&builder.registry));
                Variant { index, key: faults.to_string(), outcome: Err((stand_in, faults)) }
            }
        }
    }

    /// A variant for each choice of `test` and `debug_assertions`, as far as those were asked for, and which were.
    fn variants(&mut self, first: Variant, warnings: &mut Vec<Diagnostic>) -> (Vec<Flag>, Vec<Variant>) {
        let (mut flags, mut variants) = (Vec::new(), vec![first]);
        loop {
            let assumptions = variants[0].index.assumptions();
            let is_open = |flag: &Flag| !flags.contains(flag) && assumptions.iter().any(|it| it.flags[0] == *flag);
            let Some(flag) = [Flag::Test, Flag::DebugAssertions].into_iter().find(is_open) else { break };
            for position in 0..variants.len() {
                let index = variants[position].index.flipped(std::slice::from_ref(&flag));
                variants.push(self.run(index, warnings));
            }
            flags.push(flag);
        }
        (flags, variants)
    }

    /// A check for each other assumption that matters in some variant. Where none can be written, it warns.
    fn witnesses(&mut self, flags: &[Flag], variants: &[Variant], warnings: &mut Vec<Diagnostic>) -> Vec<Witness> {
        let (index, mut witnesses, mut next) = (&variants[0].index, Vec::new(), 0);
        // A trial may come upon further assumptions.
        while let Some(assumption) = index.assumptions().into_iter().nth(next) {
            next += 1;
            let check = check_of(&assumption, index);
            let is_moot = check.is_none() && !assumption.flags.iter().any(|flag| index.may_be_on(flag));
            if is_moot || matches!(assumption.flags[0], Flag::Test | Flag::DebugAssertions) {
                continue;
            }
            let mut when = Vec::new();
            for variant in variants {
                let flipped = variant.index.flipped(&assumption.flags);
                if self.count >= MAX_TRIALS || self.run(flipped, &mut Vec::new()).key != variant.key {
                    when.push(choice(flags, &variant.index));
                }
            }
            match check {
                _ if when.is_empty() => {}
                Some(check) => {
                    witnesses.push(Witness { when, check, message: message(&assumption), origin: assumption.origin })
                }
                None => warnings.push(unchecked(&assumption)),
            }
        }
        witnesses
    }
}

/// One draft with each distinct variant under its `cfg`. The errors of those that failed are added to `failures`.
fn joined(flags: &[Flag], variants: Vec<Variant>, format: &dyn Fn(&Code) -> String, failures: &mut String) -> Draft {
    let mut distinct: Vec<(Variant, Vec<emit::Choice>)> = Vec::new();
    for variant in variants {
        let choice = choice(flags, &variant.index);
        match distinct.iter_mut().find(|(known, _)| known.key == variant.key) {
            Some((_, choices)) => choices.push(choice),
            None => distinct.push((variant, vec![choice])),
        }
    }
    let mut drafts = Vec::new();
    for (variant, choices) in distinct {
        let draft = match variant.outcome {
            // Only one layout is remembered.
            Ok(printed) => printed.laid_out(if drafts.is_empty() { format } else { &emit::format }),
            Err((stand_in, faults)) => {
                *failures += &report(&format!("under `cfg({})`, the container", emit::condition(&choices)), &faults);
                Draft { text: stand_in, places: Vec::new() }
            }
        };
        drafts.push((choices, draft));
    }
    emit::variants(drafts)
}

fn choice(flags: &[Flag], index: &Index) -> emit::Choice {
    flags.iter().map(|flag| (flag.written().to_owned(), index.has(flag))).collect_vec()
}

fn add_new(warnings: &mut Vec<Diagnostic>, more: Vec<Diagnostic>) {
    let new = more.into_iter().filter(|warning| !warnings.contains(warning)).collect_vec();
    warnings.push_all(new);
}
