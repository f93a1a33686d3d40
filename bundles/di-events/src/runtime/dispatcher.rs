use std::fmt;
use std::sync::Arc;

use di_core::{Injectable, Lazy};

use super::entry::{Entry, Label, insert};
use super::listener::Closure;
use super::trace::Span;
use super::{Error, Hears, Outcome, Propagation};

type Registered<E> = Entry<dyn Hears<E>, Lazy<dyn Hears<E>>>;

/// Gives the events of type `E` to their [`Listener`](crate::Listener)s. Take it as a field or a parameter.
///
/// A unit test makes one by hand:
///
/// ```
/// use di_events::{Dispatcher, Propagation};
///
/// let dispatcher = Dispatcher::default().with(|count: &mut u32| {
///     *count += 1;
///     Ok(Propagation::Continue)
/// });
/// let mut count = 0;
/// dispatcher.dispatch(&mut count)?;
/// assert_eq!(count, 1);
/// # Ok::<(), di_events::Error>(())
/// ```
#[derive(Injectable)]
pub struct Dispatcher<E: 'static> {
    /// The highest priority first.
    #[di(default)]
    listeners: Arc<Vec<(Label, Registered<E>)>>,
}

impl<E> Dispatcher<E> {
    /// Calls the listeners one after another, and says whether one has stopped the event.
    ///
    /// # Errors
    ///
    /// A listener fails, or can't be built. The later ones then don't hear the event.
    #[inline]
    pub fn dispatch(&self, event: &mut E) -> Result<Propagation, Error> {
        if Span::may_be_wanted() {
            return self.dispatch_in_spans(event);
        }
        self.each(|_, entry| hear(entry, event))
    }

    #[inline(never)]
    fn dispatch_in_spans(&self, event: &mut E) -> Result<Propagation, Error> {
        let in_span = |label, entry: &Registered<E>| {
            let span = Span::of_listener(label);
            let outcome = span.run(|| hear(entry, event));
            span.note(&outcome);
            outcome
        };
        Span::of_event::<E>().run(|| self.each(in_span))
    }

    #[inline]
    fn each(&self, mut call: impl FnMut(Label, &Registered<E>) -> Outcome) -> Result<Propagation, Error> {
        for (label, entry) in self.listeners.iter() {
            if call(*label, entry).map_err(|cause| Error::new::<E>(label.id, cause))? == Propagation::Stop {
                return Ok(Propagation::Stop);
            }
        }
        Ok(Propagation::Continue)
    }

    /// This dispatcher with one more listener, of priority 0. Its earlier clones don't get that.
    #[must_use]
    pub fn with(mut self, listener: impl Fn(&mut E) -> Outcome + Send + Sync + 'static) -> Self {
        self.add("a closure", 0, false, Lazy::from(Arc::new(Closure(listener)) as Arc<dyn Hears<E>>));
        self
    }

    #[doc(hidden)]
    pub fn add(&mut self, id: &'static str, priority: i32, is_in_cycle: bool, listener: Lazy<dyn Hears<E>>) {
        insert(&mut self.listeners, Label { id, priority }, Entry::new(listener, is_in_cycle));
    }
}

#[inline]
fn hear<E>(entry: &Registered<E>, event: &mut E) -> Outcome {
    match entry.built.get() {
        Some(listener) => listener.hear(event),
        None => look_up_and_hear(entry, event),
    }
}

#[cold]
fn look_up_and_hear<E>(entry: &Registered<E>, event: &mut E) -> Outcome {
    entry.keep(entry.handle.get()?).hear(event)
}

impl<E> Default for Dispatcher<E> {
    fn default() -> Self {
        Self { listeners: Arc::default() }
    }
}

impl<E> Clone for Dispatcher<E> {
    fn clone(&self) -> Self {
        Self { listeners: Arc::clone(&self.listeners) }
    }
}

impl<E> fmt::Debug for Dispatcher<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Dispatcher<{}>", std::any::type_name::<E>())
    }
}
