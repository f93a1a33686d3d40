//! Makes the containers of one builder: the default one, and that of each entry.

use std::cell::RefCell;
use std::panic::Location;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use di_index::DEFAULT_CONTAINER;
use di_source::{CollectVec, Error};

use crate::cache::{Handovers, LastRun};
use crate::compiler::builder::ContainerBuilder;
use crate::compiler::code::Code;
use crate::compiler::pipeline::Passes;
use crate::compiler::variants::{self, Compiled};
use crate::compiler::{entries, pipeline};
use crate::describe::Reader;
use crate::{bundle, cache, describe, script, tool};

/// The names that the script has given to `generate_as`. No entry replaces such a container.
static NAMED: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// The cache of a call that generates this container, for the package or the service file at `path`.
#[track_caller]
pub fn last_run(name: &str, path: &Path) -> LastRun {
    LastRun::of(name, format!("{path:?} {} {:?}", Location::caller(), named(name)))
}

/// Returns whether the last run's output still holds, and so has been delivered.
#[track_caller]
pub fn deliver_again(last_run: &LastRun, written: Option<&ContainerBuilder>) -> bool {
    let Some(outputs) = last_run.reuse(written) else { return false };
    for (name, output) in &outputs {
        script::deliver(name, output);
    }
    true
}

/// Generates the container of this name, and with the default one each entry that something includes.
#[track_caller]
pub fn generate(builder: &mut ContainerBuilder, name: &str, last_run: &LastRun, has_users_code: bool) {
    let (written, handovers) = (builder.clone(), RefCell::new(Handovers::default()));
    let run_for_cargo = |builder: &mut ContainerBuilder, name: &str| {
        run(builder, name, &|code| cache::formatted(name, code), &|builder, passes| {
            if has_users_code {
                handovers.borrow_mut().note(&written, builder, name, passes);
            }
        })
    };
    let result = run_for_cargo(builder, name);
    let mut of_entries = Vec::new();
    if name == DEFAULT_CONTAINER {
        let known = entries::names(&builder.registry);
        for name in possible_entries(builder, &known) {
            let mut entry = written.clone();
            let result = run_for_cargo(&mut entry, &name);
            if known.contains(&name) || entries::names(&entry.registry).contains(&name) {
                of_entries.push((name, entry, result));
            }
        }
    }
    if let Some(containers) = deliver(builder, name, result, of_entries) {
        last_run.store(builder, handovers.take(), &containers);
    }
}

/// Gives each warning once. Returns the containers, unless one has failed.
#[track_caller]
fn deliver(
    builder: &ContainerBuilder,
    name: &str,
    mut result: Result<Compiled, Error>,
    of_entries: Vec<(String, ContainerBuilder, Result<Compiled, Error>)>,
) -> Option<Vec<(String, Compiled)>> {
    // Where only entries are included, each may have types that no other target has.
    let mut warned = Vec::new();
    if of_entries.is_empty() || is_included(builder, name) {
        script::finish(builder, name, &result);
        warned.extend_from_slice(result.as_ref().map(Compiled::warnings).unwrap_or_default());
    } else {
        result.iter_mut().for_each(|compiled| compiled.warnings.clear());
        script::deliver(name, &script::output(builder, &result));
    }
    let mut containers = vec![result.map(|compiled| (name.to_owned(), compiled))];
    for (name, entry, mut result) in of_entries {
        if let Ok(compiled) = &mut result {
            compiled.warnings.retain(|warning| !warned.contains(warning));
            warned.extend_from_slice(&compiled.warnings);
        }
        script::finish(&entry, &name, &result);
        containers.push(result.map(|compiled| (name, compiled)));
    }
    containers.into_iter().try_collect_vec().ok()
}

pub fn describe(builder: &ContainerBuilder, name: &str, request: &tool::Request) {
    named(name);
    if name == DEFAULT_CONTAINER {
        describe_all(builder, request)
    } else {
        request.answer(&described(builder, name, request))
    }
}

/// Notes that the script makes this container, and returns all such but the default one.
fn named(name: &str) -> Vec<String> {
    let mut named = NAMED.lock().unwrap_or_else(PoisonError::into_inner);
    if name != DEFAULT_CONTAINER {
        named.push(name.to_owned());
    }
    named.clone()
}

/// Tells `cargo di` of the default container and of every entry, also of one that nothing includes.
fn describe_all(builder: &ContainerBuilder, request: &tool::Request) {
    let entries_of =
        |it: &di_description::Description| it.services.iter().flat_map(|it| it.entries.clone()).collect_vec();
    let default = described(builder, DEFAULT_CONTAINER, request);
    let mut names = entries_of(&default);
    let mut seen = builder.clone();
    variants::choose_target(&mut seen, DEFAULT_CONTAINER);
    names.append(&mut possible_entries(&seen, &names));

    let mut of_entries: Vec<di_description::Description> = Vec::new();
    for name in names.iter().filter(|name| entries::is_name(name) && !is_named(name)) {
        if of_entries.iter().all(|known| known.name != *name) {
            of_entries.extend(Some(described(builder, name, request)).filter(|it| entries_of(it).contains(name)));
        }
    }
    let is_replaced =
        !is_included(&seen, DEFAULT_CONTAINER) && of_entries.iter().any(|it| is_included(&seen, &it.name));
    let has_errors = default.diagnostics.iter().any(|it| matches!(it.severity, di_description::Severity::Error));
    if !has_errors || !is_replaced {
        request.answer(&default);
    }
    of_entries.iter().for_each(|entry| request.answer(entry));
}

fn described(builder: &ContainerBuilder, name: &str, request: &tool::Request) -> di_description::Description {
    let mut loaded = builder.clone();
    variants::choose_target(&mut loaded, name);
    bundle::load_all(&mut loaded);
    let reader = if request.unsaved.is_some() { Reader::Editor { broken: &request.broken } } else { Reader::Tool };
    describe::container(&builder.registry, loaded, &bundle::facts(builder), name, reader)
}

/// The included names that are `known` entries, or may be those of types which the default container doesn't see.
fn possible_entries(default: &ContainerBuilder, known: &[String]) -> Vec<String> {
    let Some(index) = default.program.as_ref().map(|program| &program.index) else { return Vec::new() };
    let sees_more = |name: &str| index.for_container(name).iter().any(|target| !target.has_target_of(index));
    let mut names = index.included_containers(!known.is_empty() || !is_included(default, DEFAULT_CONTAINER));
    names.retain(|name| entries::is_name(name) && !is_named(name) && (known.contains(name) || sees_more(name)));
    names
}

fn is_named(name: &str) -> bool {
    NAMED.lock().unwrap_or_else(PoisonError::into_inner).iter().any(|named| named == name)
}

fn is_included(builder: &ContainerBuilder, name: &str) -> bool {
    let index = builder.program.as_ref().map(|program| &program.index);
    index.is_some_and(|index| index.include_site(name).is_some() || !index.for_container(name).is_empty())
}

/// Does all that comes after loading, and prints and writes nothing. `at_handover` is shown each build when the last
/// code of the user's has run.
pub fn run(
    builder: &mut ContainerBuilder,
    name: &str,
    format: &dyn Fn(&Code) -> String,
    at_handover: &dyn Fn(&ContainerBuilder, &Passes),
) -> Result<Compiled, Error> {
    let build = |builder: &mut ContainerBuilder| {
        let mut passes = cache::run_users_code(builder, name);
        at_handover(builder, &passes);
        while passes.run_next(builder, name, &mut |_, _| {}) {}
        pipeline::finish(builder, name)
    };
    variants::compile(builder, name, &build, format)
}
