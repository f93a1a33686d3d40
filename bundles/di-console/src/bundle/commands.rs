//! Names each command, and makes a slice of it.

use di_build::{ContainerBuilder, Diagnostic, Error, Origin, Tag, Tagged, Value};

use super::{COMMAND, in_slice, needs};
use crate::names::{LISTING, slice_of};

/// Each trait, with the function that describes such a command.
const KINDS: [(&str, &str); 2] = [("crate::Command", "list"), ("crate::AsyncCommand", "list_async")];

struct Found {
    id: String,
    name: String,
    priority: i64,
    function: &'static str,
    /// Of its impl, or of the tag that renames it.
    origin: Origin,
}

pub fn add_commands(container: &mut ContainerBuilder) -> Result<(), Error> {
    for (path, _) in KINDS {
        container.lint_unreached(path, COMMAND);
    }
    let mut commands: Vec<Found> = Vec::new();
    for tagged in container.find_tagged(COMMAND) {
        match read(container, &tagged).and_then(|found| check_name(found, &commands)) {
            Ok(found) => commands.extend(found),
            Err(faults) => faults.into_iter().for_each(|fault| _ = container.report(fault)),
        }
    }
    for (_, definition) in container.definitions_mut() {
        definition.remove_tag(COMMAND);
    }
    let holders_of_stop = needs::holders_of_stop(container);
    for command in &commands {
        add(container, command, holders_of_stop.contains(&command.id))?;
    }
    needs::add_tagged(container, &commands.iter().map(|it| it.name.as_str()).collect::<Vec<_>>())?;
    needs::warn_of_idle(container);
    Ok(())
}

fn read(container: &ContainerBuilder, tagged: &Tagged) -> Result<Found, Error> {
    let fault = |message: String| Diagnostic::error("CONSOLE002", message).at(tagged.origin(), "tagged here");
    let id = tagged.id();
    if let Some((key, _)) = tagged.tag().attributes().find(|(key, _)| !["command", "priority"].contains(key)) {
        let fault = fault(format!("the tag `{COMMAND}` has no attribute `{key}`"));
        return Err(fault.help("it takes `command`, which replaces the name, and `priority`").into());
    }
    let mut impls = Vec::new();
    for (path, function) in KINDS {
        // A macro may hide the other trait, which doesn't matter once one is in sight.
        match container.implementations(id, path) {
            Ok(found) => impls.extend(found.into_iter().map(|found| (found, function))),
            Err(_) if KINDS.iter().any(|(path, _)| container.implements(id, path).unwrap_or(false)) => {}
            Err(faults) => return Err(faults),
        }
    }
    let [(found, function)] = impls.as_slice() else {
        let problem = if impls.is_empty() { "neither `Command` nor" } else { "both `Command` and" };
        let fault = fault(format!("`{id}` is to be a command, but implements {problem} `AsyncCommand`"));
        return Err(fault
            .also(container.definition(id)?.origin(), "defined here")
            .help("implement one of them")
            .into());
    };
    let (name, origin) = match tagged.attribute::<Option<String>>("command")? {
        Some(name) => (name, tagged.origin()),
        None => (found.constant("NAME")?.unwrap_or_default(), found.origin()),
    };
    Ok(Found { id: id.to_owned(), name, priority: tagged.tag().priority()?, function, origin: origin.clone() })
}

/// `None` if a further tag of the service has said the same.
fn check_name(found: Found, earlier: &[Found]) -> Result<Option<Found>, Error> {
    let Found { id, name, origin, .. } = &found;
    let is_word =
        name.starts_with(char::is_alphanumeric) && name.chars().all(|c| c.is_alphanumeric() || "-_:.".contains(c));
    if !is_word || name == "help" {
        return Err(Diagnostic::error("CONSOLE003", format!("`{name}` can't be the name of a command"))
            .at(origin, format!("the name of `{id}`"))
            .help("give it a `const NAME: &str` of letters, digits and `-_:.`, other than `help`")
            .into());
    }
    match earlier.iter().find(|other| other.name == *name) {
        None => Ok(Some(found)),
        Some(other) if other.id == *id => Ok(None),
        Some(other) => {
            Err(Diagnostic::error("CONSOLE001", format!("`{}` and `{id}` are both the command `{name}`", other.id))
                .at(origin, "this takes the name again")
                .also(&other.origin, "this has it first")
                .help(format!("change a `NAME`, or tag one of them `{{ name: {COMMAND}, command: another-name }}`"))
                .into())
        }
    }
}

fn add(container: &mut ContainerBuilder, command: &Found, has_stop: bool) -> Result<(), Error> {
    let Found { id, name, priority, function, origin } = command;
    let class = container.service_type(id)?;
    let definition = container.definition_mut(id)?;
    let mut tag = Tag::new(COMMAND).with("command", Value::text(name)).at(origin);
    if *priority != 0 {
        tag.set("priority", *priority);
    }
    // The first member, since another may have its type.
    definition.add_tag(tag).add_tag(in_slice(&slice_of(name)).with("priority", 1).at(origin));
    let entries: Vec<String> = definition.entries().map(str::to_owned).collect();

    let listed = container.define(format!("console.listed.{name}"));
    listed.set_factory(format!("crate::__private::{function}::<{class}>")).set_origin(origin);
    listed.add_argument(Value::text(name)).add_argument(has_stop);
    listed.add_tag(in_slice(LISTING).with("priority", *priority).at(origin));
    for entry in entries {
        listed.add_entry(entry);
    }
    Ok(())
}
