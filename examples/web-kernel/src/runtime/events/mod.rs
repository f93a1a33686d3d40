//! The event dispatcher. An event is a value of any type.

mod registration;
#[cfg(test)]
mod tests;

use std::any::{Any, TypeId, type_name};
use std::collections::HashMap;
use std::sync::Arc;

use async_trait::async_trait;
use di_core::{AsyncLazy, Injectable};
pub use registration::{ListenerEntry, Registration, Subscriber, SubscriberEntry, Subscriptions};
use tracing::{Instrument, debug_span, field};

/// Hears the events of type `E`, and may change them. It is built on its first event.
#[async_trait]
pub trait Listener<E>: Send + Sync {
    /// Handles one event.
    async fn on(&self, event: &mut E) -> Propagation;
}

/// Whether the listeners of lower priority hear the event.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Propagation {
    /// They do.
    Continue,
    /// They don't, and are not built for it.
    Stop,
}

struct Entry<E> {
    id: &'static str,
    priority: i64,
    listener: AsyncLazy<dyn Listener<E>>,
}

/// Gives each event to its listeners.
#[derive(Default, Injectable)]
#[di(eager)]
pub struct Dispatcher {
    /// For each event type `E`, a `Vec<Entry<E>>` with the highest priority first.
    #[di(default)]
    entries: HashMap<TypeId, Box<dyn Any + Send + Sync>>,
}

impl Dispatcher {
    /// Adds a listener or a subscriber. The bundle's pass calls this for each tag.
    pub fn register(&mut self, registration: Arc<dyn Registration>) {
        registration.add_to(self);
    }

    /// Adds a listener, after those that have the same priority.
    pub fn listen<E: 'static>(&mut self, id: &'static str, priority: i64, listener: AsyncLazy<dyn Listener<E>>) {
        let entries = self.entries.entry(TypeId::of::<E>()).or_insert_with(|| Box::new(Vec::<Entry<E>>::new()));
        let entries: &mut Vec<Entry<E>> = entries.downcast_mut().expect("the key is the event's type");
        entries.insert(entries.partition_point(|entry| entry.priority >= priority), Entry { id, priority, listener });
    }

    /// Calls the listeners one after another until one stops the event, and gives the event back.
    ///
    /// # Errors
    ///
    /// A listener can't be built.
    pub async fn dispatch<E: Send + 'static>(&self, mut event: E) -> Result<E, di_core::Error> {
        let entries = self.entries.get(&TypeId::of::<E>()).and_then(|entries| entries.downcast_ref::<Vec<Entry<E>>>());
        let whole = debug_span!("event", event = type_name::<E>());
        for Entry { id, priority, listener } in entries.map_or(&[][..], Vec::as_slice) {
            let span = debug_span!(parent: &whole, "listener", service = id, priority, stopped = field::Empty);
            let heard = async { Ok::<_, di_core::Error>(listener.get().await?.on(&mut event).await) };
            if heard.instrument(span.clone()).await? == Propagation::Stop {
                span.record("stopped", true);
                break;
            }
        }
        Ok(event)
    }
}
