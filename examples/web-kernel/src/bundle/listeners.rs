//! Joins the kernel's own listeners and dispatcher to those of `di-events`, so that each hears what the other sends.
//!
//! Each tag becomes a service whose class has the event's type in it, so a listener of another event fails the build.

use di_build::{ContainerBuilder, Diagnostic, Error, Reference, Tagged, Value};

/// The kernel's `Dispatcher`, with only the kernel's kinds of listeners.
const OWN_LISTENERS: &str = "web.listeners";
const DISPATCHER: &str = "crate::Dispatcher";

pub fn add_listeners(container: &mut ContainerBuilder) -> Result<(), Error> {
    let mut entries = Vec::new();
    for tag in container.find_tagged("event_listener") {
        let event: String = tag.attribute("event")?;
        let arguments = vec![Value::text(tag.id()), tag.priority().into(), Reference::new(tag.id()).into()];
        entries.push((format!("crate::ListenerEntry<{event}>"), arguments));
    }
    for tag in container.find_tagged("event_subscriber") {
        let class = container.definition(tag.id())?.class().unwrap_or(tag.id());
        let arguments = vec![Value::text(tag.id()), Reference::new(tag.id()).into()];
        entries.push((format!("crate::SubscriberEntry<{class}>"), arguments));
    }

    if !entries.is_empty() {
        container.register(OWN_LISTENERS, DISPATCHER);
        // Such a listener stays in the container whether or not something sends its event.
        container.definition_mut(DISPATCHER)?.set_eager(true);
    }
    for (position, (class, arguments)) in entries.into_iter().enumerate() {
        let id = format!("web.listener.{position}");
        let entry = container.register(&id, class);
        for argument in arguments {
            entry.add_argument(argument);
        }
        for dispatcher in [OWN_LISTENERS, DISPATCHER] {
            container.definition_mut(dispatcher)?.add_call("register", [Reference::new(&id)]);
        }
    }
    Ok(())
}

/// After autowiring, and before `di-events` hands out its listeners.
pub fn join(container: &mut ContainerBuilder) -> Result<(), Error> {
    let id = container.resolve_id(container.find_id(DISPATCHER).unwrap_or(DISPATCHER));
    let has_accessor = container.aliases().any(|(_, it)| it.is_public() && container.resolve_id(it.target()) == id);
    if has_accessor || container.definition(id)?.is_public() || !container.graph().users_of(id).is_empty() {
        let tagged = container.find_tagged("events.listener");
        let mut events = events_of(container, &tagged, "crate::di_events::Listener");
        events.append(&mut events_of(container, &tagged, "crate::di_events::AsyncListener"));
        for (position, event) in events.iter().enumerate() {
            let id = format!("web.typed.{position}");
            let typed = Reference::new(format!("crate::di_events::AsyncDispatcher<{event}>"));
            container.register(&id, format!("crate::TypedEntry<{event}>")).add_argument(typed);
            container.definition_mut(DISPATCHER)?.add_call("register", [Reference::new(id)]);
        }
    }
    Ok(())
}

/// After that, when every `AsyncDispatcher` exists.
pub fn start_with_own_listeners(container: &mut ContainerBuilder) -> Result<(), Error> {
    let tagged = [container.find_tagged("event_listener"), container.find_tagged("event_subscriber")].concat();
    for event in events_of(container, &tagged, "crate::Listener") {
        if let Ok(typed) = container.definition_mut(&format!("crate::di_events::AsyncDispatcher<{event}>")) {
            typed.set_factory(format!("crate::typed::<{event}>")).set_argument(0, Reference::new(OWN_LISTENERS));
        }
        if let Ok(plain) = container.definition_mut(&format!("crate::di_events::Dispatcher<{event}>")) {
            let fault = Diagnostic::error(
                "WEB003",
                format!("a `di_events::Dispatcher` can't await the listeners of `{event}`"),
            );
            let origin = plain.origin().clone();
            plain.add_fault(fault.at(&origin, "this is not async").help("send the event through an `AsyncDispatcher`"));
        }
    }
    Ok(())
}

/// Each event for which one of these services implements the trait, once. What isn't in sight stays with the dispatcher
/// that its listener was written for.
fn events_of(container: &ContainerBuilder, services: &[Tagged], trait_path: &str) -> Vec<String> {
    let mut events = Vec::new();
    for tagged in services {
        let impls = container.implementations(tagged.id(), trait_path).unwrap_or_default();
        events.extend(impls.iter().map(|found| found.type_arguments()[0].clone()));
    }
    events.sort();
    events.dedup();
    events
}
