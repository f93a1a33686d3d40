//! Finds the dispatchers.

use di_build::{ContainerBuilder, Origin};

/// A service that is a dispatcher.
pub struct Sender {
    pub id: String,
    pub event: String,
    pub is_async: bool,
}

pub fn all(container: &ContainerBuilder) -> Vec<Sender> {
    let Some(reflection) = container.reflection() else { return Vec::new() };
    let mut senders = Vec::new();
    for (id, _) in container.definitions().filter(|(_, it)| !it.is_abstract() && !it.is_synthetic()) {
        // The build reports a faulty type, if the service is used.
        let Some(ty) = container.service_type(id).ok().filter(|ty| ty.contains("Dispatcher<")) else { continue };
        for (generic, is_async) in [("crate::Dispatcher", false), ("crate::AsyncDispatcher", true)] {
            let event = reflection.type_arguments(&ty, generic).into_iter().flatten().next();
            senders.extend(event.map(|event| Sender { id: id.to_owned(), event, is_async }));
        }
    }
    senders
}

impl Sender {
    /// Each place where a service takes it.
    pub fn uses(&self, container: &ContainerBuilder) -> Vec<Origin> {
        let mut places = Vec::new();
        for (_, definition) in container.definitions() {
            definition.walk_values(|value| {
                if value.as_reference().is_some_and(|id| container.resolve_id(id) == self.id) {
                    places.push(value.origin().clone());
                }
            });
        }
        places
    }
}
