//! A dispatcher for events of any type, and its listeners, as adapters over `di-events`.

mod registration;
#[cfg(test)]
mod tests;

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::Arc;

use async_trait::async_trait;
use di_core::{AsyncLazy, Injectable};
pub use di_events::Propagation;
use di_events::{AsyncDispatcher, AsyncListener, Outcome};
pub use registration::{ListenerEntry, Registration, Subscriber, SubscriberEntry, Subscriptions, TypedEntry};

/// Hears the events of type `E`, and may change them. It is built on its first event.
#[async_trait]
pub trait Listener<E>: Send + Sync {
    /// Handles one event.
    async fn on(&self, event: &mut E) -> Propagation;
}

struct Adapter<E>(AsyncLazy<dyn Listener<E>>);

impl<E: Send + 'static> AsyncListener<E> for Adapter<E> {
    async fn on(&self, event: &mut E) -> Outcome {
        Ok(self.0.get().await?.on(event).await)
    }
}

/// Gives each event to the `AsyncDispatcher` of its type.
#[derive(Default, Injectable)]
pub struct Dispatcher {
    /// For each event type `E`, an `AsyncDispatcher<E>`.
    #[di(default)]
    typed: HashMap<TypeId, Box<dyn Any + Send + Sync>>,
}

impl Dispatcher {
    /// Adds a listener or a subscriber. The bundle's pass calls this for each tag.
    pub fn register(&mut self, registration: Arc<dyn Registration>) {
        registration.add_to(self);
    }

    /// Adds a listener, after those that have the same priority.
    pub fn listen<E: Send + 'static>(&mut self, id: &'static str, priority: i64, listener: AsyncLazy<dyn Listener<E>>) {
        let priority = i32::try_from(priority).unwrap_or(if priority < 0 { i32::MIN } else { i32::MAX });
        let longer = typed(self).with_async(id, priority, Adapter(listener));
        self.set(longer);
    }

    fn set<E: 'static>(&mut self, dispatcher: AsyncDispatcher<E>) {
        self.typed.insert(TypeId::of::<E>(), Box::new(dispatcher));
    }

    /// Calls the listeners one after another until one stops the event, and gives the event back.
    ///
    /// # Errors
    ///
    /// A listener fails, or can't be built.
    pub async fn dispatch<E: Send + 'static>(&self, mut event: E) -> Result<E, di_core::Error> {
        match typed(self).dispatch(&mut event).await {
            Ok(_) => Ok(event),
            Err(error) => Err(error.into_source().downcast().map_or_else(di_core::Error::new, |own| *own)),
        }
    }
}

/// What a [`Dispatcher`] has for one event. The bundle's pass starts each `AsyncDispatcher` with it.
pub fn typed<E: 'static>(all: &Dispatcher) -> AsyncDispatcher<E> {
    all.typed.get(&TypeId::of::<E>()).and_then(|typed| typed.downcast_ref().cloned()).unwrap_or_default()
}
