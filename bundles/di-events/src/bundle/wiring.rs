//! Hands each dispatcher its listeners.

use std::collections::{HashMap, HashSet};

use di_build::{ContainerBuilder, Diagnostic, Error, Reference, Tag, Value};

use super::TAG;
use super::listeners::{self, Hearing};
use super::senders::{self, Sender};

pub fn add_listeners(container: &mut ContainerBuilder) -> Result<(), Error> {
    let senders = senders::all(container);
    let hearings = listeners::all(container, &senders);
    for (_, definition) in container.definitions_mut() {
        definition.remove_tag(TAG);
    }
    for hearing in &hearings {
        let tag = Tag::new(tag_of(&hearing.event)).with("priority", hearing.priority).at(&hearing.origin);
        container.definition_mut(&hearing.id)?.add_tag(tag);
        let is_sent = senders.iter().any(|sender| sender.event == hearing.event);
        container.lint(&hearing.id, &hearing.event, (!is_sent).then(|| never_sent(hearing)));
    }

    let mut pairs: Vec<(&Sender, &Hearing)> = Vec::new();
    for sender in &senders {
        for tagged in container.find_tagged(&tag_of(&sender.event)) {
            let hearing = hearings.iter().find(|it| it.event == sender.event && it.id == tagged.id());
            pairs.extend(hearing.map(|hearing| (sender, hearing)));
        }
    }
    let cycles = in_cycles(container, &pairs);
    for ((sender, hearing), is_in_cycle) in pairs.into_iter().zip(cycles) {
        add(container, sender, hearing, is_in_cycle)?;
    }
    Ok(())
}

fn tag_of(event: &str) -> String {
    format!("{TAG}:{event}")
}

fn add(container: &mut ContainerBuilder, sender: &Sender, hearing: &Hearing, is_in_cycle: bool) -> Result<(), Error> {
    let Hearing { id, event, priority, is_async, origin } = hearing;
    if *is_async && !sender.is_async {
        let fault = Diagnostic::error("EVENTS005", format!("a `Dispatcher` can't await `{id}`"))
            .at(origin, format!("this hears `{event}` asynchronously"))
            .help("send the event through an `AsyncDispatcher`, or make this a `Listener`");
        let fault = sender.uses(container).iter().fold(fault, |fault, place| fault.also(place, "this sends it"));
        // Another entry may never send the event.
        container.definition_mut(&sender.id)?.add_fault(fault);
        return Ok(());
    }
    let listener = container.definition(id)?;
    let (name, scope) = (listener.former_id().unwrap_or(id).to_owned(), listener.scope().map(str::to_owned));
    let dispatcher = container.definition_mut(&sender.id)?;
    // Its senders must then live in that scope too, which the build checks.
    if let Some(scope) = scope.filter(|_| dispatcher.scope().is_none()) {
        dispatcher.set_scope(scope);
    }
    let arguments = (Value::text(&name), *priority, is_in_cycle, Reference::new(id).at(origin));
    dispatcher.add_call(if *is_async { "add_async" } else { "add" }, arguments);
    Ok(())
}

fn never_sent(Hearing { id, event, origin, .. }: &Hearing) -> Diagnostic {
    Diagnostic::warning("EVENTS001", format!("`{id}` listens to `{event}`, which nothing sends"))
        .at(origin, "this is never called")
        .help(format!("give a service a `di_events::Dispatcher<{event}>`, or remove the impl"))
}

/// For each pair, whether the listener leads back to its dispatcher.
fn in_cycles(container: &ContainerBuilder, pairs: &[(&Sender, &Hearing)]) -> Vec<bool> {
    let mut users: HashMap<&str, Vec<&str>> = HashMap::new();
    for (id, definition) in container.definitions().filter(|_| !pairs.is_empty()) {
        let mut targets = Vec::new();
        definition.walk_values(|value| targets.extend(value.as_reference().map(str::to_owned)));
        for target in targets.iter().filter_map(|target| container.find_id(container.resolve_id(target))) {
            users.entry(target).or_default().push(id);
        }
    }
    for (sender, hearing) in pairs {
        users.entry(&hearing.id).or_default().push(&sender.id);
    }
    let mut above: HashMap<&str, HashSet<&str>> = HashMap::new();
    let mut is_in_cycle = Vec::new();
    for (sender, hearing) in pairs {
        is_in_cycle
            .push(above.entry(&sender.id).or_insert_with(|| all_above(&sender.id, &users)).contains(&*hearing.id));
    }
    is_in_cycle
}

fn all_above<'a>(id: &'a str, users: &HashMap<&str, Vec<&'a str>>) -> HashSet<&'a str> {
    let (mut found, mut pending) = (HashSet::new(), vec![id]);
    while let Some(id) = pending.pop() {
        pending.extend(users.get(id).into_iter().flatten().filter(|user| found.insert(**user)));
    }
    found
}
