use std::fmt;
use std::sync::Arc;

use di_core::{AsyncLazy, Injectable};

use super::entry::{Entry, Label, insert};
use super::listener::Closure;
use super::trace::Span;
use super::{AsyncListener, Awaits, Error, Hears, Outcome, Propagation};

enum Registered<E: 'static> {
    Plain(Entry<dyn Hears<E>, AsyncLazy<dyn Hears<E>>>),
    Async(Entry<dyn Awaits<E>, AsyncLazy<dyn Awaits<E>>>),
}

impl<E> Registered<E> {
    async fn hear(&self, event: &mut E) -> Outcome {
        match self {
            Self::Plain(entry) => match entry.built.get() {
                Some(listener) => listener.hear(event),
                None => entry.keep(entry.handle.get().await?).hear(event),
            },
            Self::Async(entry) => match entry.built.get() {
                Some(listener) => listener.hear(event).await,
                None => {
                    let listener = entry.keep(entry.handle.get().await?);
                    listener.hear(event).await
                }
            },
        }
    }
}

impl<E> Clone for Registered<E> {
    fn clone(&self) -> Self {
        match self {
            Self::Plain(entry) => Self::Plain(entry.clone()),
            Self::Async(entry) => Self::Async(entry.clone()),
        }
    }
}

/// A [`Dispatcher`](crate::Dispatcher) that also calls [`AsyncListener`]s, and builds listeners whose construction is
/// async. It works with any runtime.
#[derive(Injectable)]
pub struct AsyncDispatcher<E: 'static> {
    /// The highest priority first.
    #[di(default)]
    listeners: Arc<Vec<(Label, Registered<E>)>>,
}

impl<E> AsyncDispatcher<E> {
    /// Calls the listeners one after another, and says whether one has stopped the event.
    ///
    /// # Errors
    ///
    /// A listener fails, or can't be built. The later ones then don't hear the event.
    pub async fn dispatch(&self, event: &mut E) -> Result<Propagation, Error> {
        let all = async {
            for (label, entry) in self.listeners.iter() {
                let span = Span::of_listener(*label);
                let outcome = span.around(entry.hear(event)).await;
                span.note(&outcome);
                if outcome.map_err(|cause| Error::new::<E>(label.id, cause))? == Propagation::Stop {
                    return Ok(Propagation::Stop);
                }
            }
            Ok(Propagation::Continue)
        };
        Span::of_event::<E>().around(all).await
    }

    /// This dispatcher with one more listener, of priority 0. Its earlier clones don't get that.
    #[must_use]
    pub fn with(mut self, listener: impl Fn(&mut E) -> Outcome + Send + Sync + 'static) -> Self {
        self.add("a closure", 0, false, AsyncLazy::from(Arc::new(Closure(listener)) as Arc<dyn Hears<E>>));
        self
    }

    /// Like [`with`](Self::with), for a listener that awaits. `id` names it in errors and spans.
    #[must_use]
    pub fn with_async(mut self, id: &'static str, priority: i32, listener: impl AsyncListener<E>) -> Self {
        self.add_async(id, priority, false, AsyncLazy::from(Arc::new(listener) as Arc<dyn Awaits<E>>));
        self
    }

    #[doc(hidden)]
    pub fn add(&mut self, id: &'static str, priority: i32, is_in_cycle: bool, listener: AsyncLazy<dyn Hears<E>>) {
        insert(&mut self.listeners, Label { id, priority }, Registered::Plain(Entry::new(listener, is_in_cycle)));
    }

    #[doc(hidden)]
    pub fn add_async(
        &mut self,
        id: &'static str,
        priority: i32,
        is_in_cycle: bool,
        listener: AsyncLazy<dyn Awaits<E>>,
    ) {
        insert(&mut self.listeners, Label { id, priority }, Registered::Async(Entry::new(listener, is_in_cycle)));
    }
}

impl<E> Default for AsyncDispatcher<E> {
    fn default() -> Self {
        Self { listeners: Arc::default() }
    }
}

impl<E> Clone for AsyncDispatcher<E> {
    fn clone(&self) -> Self {
        Self { listeners: Arc::clone(&self.listeners) }
    }
}

impl<E> fmt::Debug for AsyncDispatcher<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "AsyncDispatcher<{}>", std::any::type_name::<E>())
    }
}
