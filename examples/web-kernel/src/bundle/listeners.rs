//! Gives the dispatcher its listeners and subscribers.
//!
//! Each tag becomes a service whose class has the event's type in it, so a listener of another event fails the build.

use di_build::{ContainerBuilder, Error, Reference, Value};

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

    for (position, (class, arguments)) in entries.into_iter().enumerate() {
        let id = format!("web.listener.{position}");
        let entry = container.register(&id, class);
        for argument in arguments {
            entry.add_argument(argument);
        }
        container.definition_mut("crate::Dispatcher")?.add_call("register", [Reference::new(id)]);
    }
    Ok(())
}
