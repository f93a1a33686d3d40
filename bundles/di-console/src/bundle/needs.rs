//! What commands need besides their fields.

use std::collections::{HashMap, HashSet};

use di_build::{ContainerBuilder, Definition, Diagnostic, Error};

use super::{SLICE, in_slice};
use crate::names::slice_of;

const NEEDED: &str = "console.needed";

/// Adds each service with the tag `console.needed` to the command that its `by` names, or else to all.
pub fn add_tagged(container: &mut ContainerBuilder, commands: &[&str]) -> Result<(), Error> {
    for tagged in container.find_tagged(NEEDED) {
        let fault = |message: String| Diagnostic::error("CONSOLE002", message).at(tagged.origin(), "this tag");
        let by: Option<String> = tagged.attribute("by")?;
        if let Some((key, _)) = tagged.tag().attributes().find(|(key, _)| *key != "by") {
            let fault = fault(format!("the tag `{NEEDED}` has no attribute `{key}`"));
            container.report(fault.help("it takes `by`, the name of a command"));
        } else if let Some(name) = by.as_deref().filter(|name| !commands.contains(name)) {
            let advice = format!("the commands are `{}`", commands.join("`, `"));
            container.report(fault(format!("there is no command `{name}`")).suggest(name, commands, advice));
        }
        for command in commands.iter().filter(|name| by.as_deref().is_none_or(|by| by == **name)) {
            container.definition_mut(tagged.id())?.add_tag(in_slice(&slice_of(command)).at(tagged.origin()));
        }
    }
    Ok(())
}

/// An eager service or a worker that nothing takes is there for its effect, which no command would have.
pub fn warn_of_idle(container: &mut ContainerBuilder) {
    let users = users(container);
    let is_for_others = |it: &Definition| it.is_public() || it.entries().len() > 0 || it.scope().is_some();
    let mut warnings = Vec::new();
    for (id, definition) in container.definitions().filter(|(_, it)| it.is_eager() && !it.is_abstract()) {
        let is_placed = definition.tags().iter().any(|tag| [SLICE, NEEDED].contains(&tag.name()));
        if !is_placed && !is_for_others(definition) && !users.contains_key(id) && !is_stop(container, id) {
            let verb = if definition.run().is_some() { "runs" } else { "builds" };
            warnings.push(
                Diagnostic::warning("CONSOLE004", format!("no command {verb} `{id}`"))
                    .at(definition.origin(), "a command builds only what it needs, and nothing takes this")
                    .help(format!("tag it `{NEEDED}`, with `by: NAME` for one command; if it is for another program, give it an `entry`")),
            );
        }
    }
    for warning in warnings {
        container.report(warning);
    }
}

/// The services that lead to the container's `Stop`, and so can learn of Ctrl-C. A worker has it for itself.
pub fn holders_of_stop(container: &ContainerBuilder) -> HashSet<String> {
    let users = users(container);
    let mut pending: Vec<&str> = users.keys().copied().filter(|id| is_stop(container, id)).collect();
    let mut holders = HashSet::new();
    while let Some(id) = pending.pop() {
        pending.extend(users.get(id).into_iter().flatten().filter(|user| holders.insert(user.to_string())));
    }
    holders
}

fn is_stop(container: &ContainerBuilder, id: &str) -> bool {
    container.find_id("di_core::Stop").is_some_and(|stop| container.resolve_id(stop) == id)
}

/// By the id of a definition, those that take it.
fn users(container: &ContainerBuilder) -> HashMap<&str, Vec<&str>> {
    let mut users: HashMap<&str, Vec<&str>> = HashMap::new();
    for (id, definition) in container.definitions() {
        let mut targets = Vec::new();
        definition.walk_values(|value| targets.extend(value.as_reference().map(str::to_owned)));
        for target in targets.iter().filter_map(|target| container.find_id(container.resolve_id(target))) {
            users.entry(target).or_default().push(id);
        }
    }
    users
}
