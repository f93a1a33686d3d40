//! Finds out which events each tagged service hears.

use di_build::{ContainerBuilder, Diagnostic, Error, Implementation, Origin, Tagged};

use super::TAG;
use super::senders::Sender;

const TRAITS: [(&str, bool); 2] = [("crate::Listener", false), ("crate::AsyncListener", true)];

/// One service, for one event.
pub struct Hearing {
    pub id: String,
    pub event: String,
    pub priority: i32,
    pub is_async: bool,
    /// Of the impl.
    pub origin: Origin,
}

/// In the order of definition. Faults are reported.
pub fn all(container: &mut ContainerBuilder, senders: &[Sender]) -> Vec<Hearing> {
    for (path, _) in TRAITS {
        container.lint_unreached(path, TAG);
    }
    // So that `cargo di` knows who consumes the tag.
    if container.find_tagged(TAG).is_empty() {
        return Vec::new();
    }
    let mut tags = container.all_tagged();
    tags.retain(|tagged| tagged.tag().name() == TAG);

    let mut hearings = Vec::new();
    for of_service in tags.chunk_by(|one, other| one.id() == other.id()) {
        match of_one(container, of_service, senders) {
            Ok(mut found) => hearings.append(&mut found),
            Err(faults) => faults.into_iter().for_each(|fault| _ = container.report(fault)),
        }
    }
    let is_shadowed: Vec<bool> = hearings.iter().map(|it| is_shadowed(container, it, &hearings)).collect();
    hearings.into_iter().zip(is_shadowed).filter(|(_, is_shadowed)| !is_shadowed).map(|(it, _)| it).collect()
}

fn of_one(container: &ContainerBuilder, tags: &[Tagged], senders: &[Sender]) -> Result<Vec<Hearing>, Error> {
    let (id, mut hearings) = (tags[0].id(), Vec::<Hearing>::new());
    for (path, is_async) in TRAITS {
        for found in implementations(container, id, path, senders)? {
            let (event, origin) = (found.type_arguments()[0].clone(), found.origin().clone());
            if let Some(other) = hearings.iter().find(|it| it.event == event) {
                return Err(Diagnostic::error("EVENTS002", format!("`{id}` would hear each `{event}` twice"))
                    .at(&origin, "as an `AsyncListener`")
                    .also(&other.origin, "and as a `Listener`")
                    .help("keep one of them")
                    .into());
            }
            let priority = found.constant("PRIORITY")?.unwrap_or(0);
            hearings.push(Hearing { id: id.to_owned(), event, priority, is_async, origin });
        }
    }
    // The impl is for any event, and none is sent.
    if hearings.is_empty() && TRAITS.iter().any(|(path, _)| container.implementations(id, path).is_err()) {
        return Ok(hearings);
    }
    // A tag for one event wins over one for all.
    let mut tags: Vec<&Tagged> = tags.iter().collect();
    tags.sort_by_key(|tagged| tagged.tag().get("event").is_some());
    for tagged in tags {
        apply(container, tagged, &mut hearings)?;
    }
    Ok(hearings)
}

/// Where the impls can't be listed, as with `impl<E> Listener<E>`, it asks about each event that is sent.
fn implementations(
    container: &ContainerBuilder,
    id: &str,
    path: &str,
    senders: &[Sender],
) -> Result<Vec<Implementation>, Error> {
    container.implementations(id, path).or_else(|_| {
        let (mut asked, mut found) = (Vec::new(), Vec::new());
        for Sender { event, .. } in senders {
            if !asked.contains(&event) {
                asked.push(event);
                found.append(
                    &mut container
                        .implementations(id, &format!("{path}<{event}>"))
                        .map_err(|cause| unseen(container, id, cause))?,
                );
            }
        }
        Ok(found)
    })
}

fn unseen(container: &ContainerBuilder, id: &str, cause: Error) -> Error {
    // A faulty type has its own error.
    let Some(definition) = container.definition(id).ok().filter(|_| container.service_type(id).is_ok()) else {
        return cause;
    };
    Diagnostic::error("EVENTS003", format!("the build script can't see which events `{id}` listens to"))
        .at(definition.origin(), "a macro may implement a listener trait for this")
        .help("write the impls out; or move them to a service without that macro, which calls this one")
        .into()
}

/// A tag that is written out may change priorities.
fn apply(container: &ContainerBuilder, tagged: &Tagged, hearings: &mut [Hearing]) -> Result<(), Error> {
    let fault = |message: String| Diagnostic::error("EVENTS004", message).at(tagged.origin(), "this tag");
    let id = tagged.id();
    if let Some((key, _)) = tagged.tag().attributes().find(|(key, _)| !["event", "priority"].contains(key)) {
        let fault = fault(format!("the tag `{TAG}` has no attribute `{key}`"));
        return Err(fault.suggest(key, ["event", "priority"], "it takes `priority` and `event`").into());
    }
    if hearings.is_empty() {
        let advice = "implement `di_events::Listener<E>` or `AsyncListener<E>` for it, or remove the tag";
        return Err(fault(format!("`{id}` has the tag `{TAG}`, but listens to no event")).help(advice).into());
    }
    let mut meant: Vec<&mut Hearing> = hearings.iter_mut().collect();
    if let Some(written) = tagged.attribute::<Option<String>>("event")? {
        let events: Vec<String> = meant.iter().map(|it| it.event.clone()).collect();
        let event = declared_path(container, &written);
        meant.retain(|it| Some(&it.event) == event.as_ref());
        if meant.is_empty() {
            let advice = format!("it listens to `{}`", events.join("`, `"));
            return Err(fault(format!("`{id}` doesn't listen to `{written}`"))
                .suggest(&written, events, advice)
                .into());
        }
    }
    if let Some(priority) = tagged.attribute::<Option<i32>>("priority")? {
        meant.into_iter().for_each(|hearing| hearing.priority = priority);
    }
    Ok(())
}

/// A type has many spellings, and reflection gives one.
fn declared_path(container: &ContainerBuilder, ty: &str) -> Option<String> {
    container.reflection()?.type_arguments(&format!("crate::Dispatcher<{ty}>"), "crate::Dispatcher")?.pop()
}

/// A decorator that hears the same event stands for what it wraps, and passes the event on if it wants.
fn is_shadowed(container: &ContainerBuilder, inner: &Hearing, all: &[Hearing]) -> bool {
    let same_event = all.iter().filter(|outer| outer.event == inner.event);
    same_event.into_iter().any(|outer| layers_below(container, &outer.id).any(|id| id == inner.id))
}

fn layers_below<'a>(container: &'a ContainerBuilder, id: &'a str) -> impl Iterator<Item = &'a str> {
    let next = |id: &&'a str| Some(container.resolve_id(container.definition(id).ok()?.inner()?));
    // The build reports decorators that wrap each other.
    std::iter::successors(Some(id), next).skip(1).take(container.definitions().len())
}
