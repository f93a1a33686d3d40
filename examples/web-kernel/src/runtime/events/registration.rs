//! What the pass makes of a tag: a small typed service that tells the dispatcher whom to call, and builds nobody.

use std::sync::Arc;

use di_core::AsyncLazy;
use di_events::AsyncDispatcher;

use super::{Dispatcher, Listener};

/// A listener that names its events in code, in place of a tag for each.
pub trait Subscriber: Sized + Send + Sync + 'static {
    /// Calls [`Subscriptions::on`] for each event.
    fn subscribe(events: &mut Subscriptions<'_, Self>);
}

/// Where a [`Subscriber`] names its events.
pub struct Subscriptions<'a, S> {
    entry: &'a SubscriberEntry<S>,
    dispatcher: &'a mut Dispatcher,
}

impl<S: Subscriber> Subscriptions<'_, S> {
    /// Listens for `E`. The highest priority hears it first.
    pub fn on<E: Send + 'static>(&mut self, priority: i64) -> &mut Self
    where
        S: Listener<E>,
    {
        let subscriber = self.entry.subscriber.clone();
        let listener = AsyncLazy::new(move || {
            let subscriber = subscriber.clone();
            async move { Ok(subscriber.get().await? as Arc<dyn Listener<E>>) }
        });
        self.dispatcher.listen(self.entry.id, priority, listener);
        self
    }
}

/// A [`ListenerEntry`], a [`SubscriberEntry`] or a [`TypedEntry`].
pub trait Registration: Send + Sync {
    /// Adds its listeners.
    fn add_to(&self, dispatcher: &mut Dispatcher);
}

/// One `event_listener` tag.
pub struct ListenerEntry<E> {
    id: &'static str,
    priority: i64,
    listener: AsyncLazy<dyn Listener<E>>,
}

impl<E> ListenerEntry<E> {
    /// `id` names the listener in spans.
    pub fn new(id: &'static str, priority: i64, listener: AsyncLazy<dyn Listener<E>>) -> Self {
        Self { id, priority, listener }
    }
}

impl<E: Send + 'static> Registration for ListenerEntry<E> {
    fn add_to(&self, dispatcher: &mut Dispatcher) {
        dispatcher.listen(self.id, self.priority, self.listener.clone());
    }
}

/// One `event_subscriber` tag.
pub struct SubscriberEntry<S> {
    id: &'static str,
    subscriber: AsyncLazy<S>,
}

impl<S> SubscriberEntry<S> {
    /// `id` names the subscriber in spans.
    pub fn new(id: &'static str, subscriber: AsyncLazy<S>) -> Self {
        Self { id, subscriber }
    }
}

impl<S: Subscriber> Registration for SubscriberEntry<S> {
    fn add_to(&self, dispatcher: &mut Dispatcher) {
        S::subscribe(&mut Subscriptions { entry: self, dispatcher });
    }
}

/// All listeners of one event, as `di-events` has gathered them.
pub struct TypedEntry<E: 'static>(AsyncDispatcher<E>);

impl<E> TypedEntry<E> {
    /// It takes the place of what the dispatcher had for the event.
    pub fn new(dispatcher: AsyncDispatcher<E>) -> Self {
        Self(dispatcher)
    }
}

impl<E> Registration for TypedEntry<E> {
    fn add_to(&self, dispatcher: &mut Dispatcher) {
        dispatcher.set(self.0.clone());
    }
}
