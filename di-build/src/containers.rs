//! Makes the containers of one builder: the default one, and that of each entry.

use std::sync::{Mutex, PoisonError};

use di_index::DEFAULT_CONTAINER;
use di_source::{CollectVec, Error};
use proc_macro2::TokenStream;

use crate::compiler::builder::ContainerBuilder;
use crate::compiler::variants::{self, Compiled};
use crate::compiler::{entries, pipeline};
use crate::{bundle, cache, describe, script, tool};

/// The names that the script has given to `generate_as`. No entry replaces such a container.
static NAMED: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Generates the default container, and each entry that something includes. Returns the first, if it is the only one.
#[track_caller]
pub fn generate_all(builder: &mut ContainerBuilder) -> Option<Compiled> {
    let written = builder.clone();
    let mut result = run_for_cargo(builder, DEFAULT_CONTAINER);
    let known = entries::names(&builder.registry);
    let mut of_entries = Vec::new();
    for name in possible_entries(builder, &known) {
        let mut entry = written.clone();
        let result = run_for_cargo(&mut entry, &name);
        if known.contains(&name) || entries::names(&entry.registry).contains(&name) {
            of_entries.push((name, entry, result));
        }
    }

    // Where only entries are included, each may have types that no other target has.
    let mut warned = Vec::new();
    if of_entries.is_empty() || is_included(builder, DEFAULT_CONTAINER) {
        script::finish(builder, DEFAULT_CONTAINER, &result);
        warned.extend_from_slice(result.as_ref().map(Compiled::warnings).unwrap_or_default());
    } else {
        result.iter_mut().for_each(|compiled| compiled.warnings.clear());
        script::deliver(DEFAULT_CONTAINER, &script::output(builder, &result));
    }
    for (name, entry, result) in &mut of_entries {
        if let Ok(compiled) = result {
            compiled.warnings.retain(|warning| !warned.contains(warning));
            warned.extend_from_slice(&compiled.warnings);
        }
        script::finish(entry, name, result);
    }
    result.ok().filter(|_| of_entries.is_empty())
}

#[track_caller]
pub fn generate_one(builder: &mut ContainerBuilder, name: &str) {
    NAMED.lock().unwrap_or_else(PoisonError::into_inner).push(name.to_owned());
    match tool::request() {
        Some(request) => request.answer(&described(builder, name)),
        None => {
            let result = run_for_cargo(builder, name);
            script::finish(builder, name, &result);
        }
    }
}

/// Tells `cargo di` of the default container and of every entry, also of one that nothing includes.
pub fn describe_all(builder: &ContainerBuilder, request: &tool::Request) {
    let entries_of =
        |it: &di_description::Description| it.services.iter().flat_map(|it| it.entries.clone()).collect_vec();
    let default = described(builder, DEFAULT_CONTAINER);
    let mut names = entries_of(&default);
    let mut seen = builder.clone();
    variants::choose_target(&mut seen, DEFAULT_CONTAINER);
    names.append(&mut possible_entries(&seen, &names));

    let mut of_entries: Vec<di_description::Description> = Vec::new();
    for name in names.iter().filter(|name| entries::is_name(name) && !is_named(name)) {
        if of_entries.iter().all(|known| known.name != *name) {
            of_entries.extend(Some(described(builder, name)).filter(|it| entries_of(it).contains(name)));
        }
    }
    let is_replaced =
        !is_included(&seen, DEFAULT_CONTAINER) && of_entries.iter().any(|it| is_included(&seen, &it.name));
    if default.code.is_some() || !is_replaced {
        request.answer(&default);
    }
    of_entries.iter().for_each(|entry| request.answer(entry));
}

fn described(builder: &ContainerBuilder, name: &str) -> di_description::Description {
    let mut loaded = builder.clone();
    variants::choose_target(&mut loaded, name);
    bundle::load_all(&mut loaded);
    describe::container(&builder.registry, loaded, &bundle::facts(builder), name)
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

fn run_for_cargo(builder: &mut ContainerBuilder, name: &str) -> Result<Compiled, Error> {
    run(builder, name, &|tokens| cache::formatted(name, tokens))
}

/// Does all that comes after loading, and prints and writes nothing.
pub fn run(
    builder: &mut ContainerBuilder,
    name: &str,
    format: &dyn Fn(TokenStream) -> String,
) -> Result<Compiled, Error> {
    let build = |builder: &mut ContainerBuilder| {
        bundle::load_all(builder);
        pipeline::run_passes(builder, name, &mut |_, _| {});
        pipeline::finish(builder, name)
    };
    variants::compile(builder, name, &build, format)
}
