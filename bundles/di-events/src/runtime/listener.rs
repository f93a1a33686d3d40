use std::error::Error;
use std::pin::Pin;

/// Whether the listeners of lower priority hear the event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Propagation {
    /// They do.
    Continue,
    /// They don't, and are not built for it.
    Stop,
}

/// What a listener returns. An error stops the event too, and goes to its sender.
pub type Outcome = Result<Propagation, Box<dyn Error + Send + Sync>>;

/// Hears the events of type `E`, and may change them. It is built on its first event.
pub trait Listener<E>: Send + Sync + 'static {
    /// The highest hears an event first. The build script reads it, so it must be a literal or a plain constant.
    const PRIORITY: i32 = 0;

    /// Handles one event.
    fn on(&self, event: &mut E) -> Outcome;
}

/// A [`Listener`] that awaits. Its events are sent through an [`AsyncDispatcher`](crate::AsyncDispatcher).
pub trait AsyncListener<E>: Send + Sync + 'static {
    /// As [`Listener::PRIORITY`].
    const PRIORITY: i32 = 0;

    /// Handles one event. Write it as an `async fn`.
    fn on(&self, event: &mut E) -> impl Future<Output = Outcome> + Send;
}

/// A [`Listener`] as a trait object, which its constant keeps it from being.
pub trait Hears<E>: Send + Sync {
    /// Its `on`.
    fn hear(&self, event: &mut E) -> Outcome;
}

impl<E, L: Listener<E>> Hears<E> for L {
    fn hear(&self, event: &mut E) -> Outcome {
        self.on(event)
    }
}

/// An [`AsyncListener`] as a trait object.
pub trait Awaits<E>: Send + Sync {
    /// Its `on`.
    fn hear<'a>(&'a self, event: &'a mut E) -> Pin<Box<dyn Future<Output = Outcome> + Send + 'a>>;
}

impl<E, L: AsyncListener<E>> Awaits<E> for L {
    fn hear<'a>(&'a self, event: &'a mut E) -> Pin<Box<dyn Future<Output = Outcome> + Send + 'a>> {
        Box::pin(self.on(event))
    }
}

/// A listener that is made by hand.
pub struct Closure<F>(pub F);

impl<E, F: Fn(&mut E) -> Outcome + Send + Sync + 'static> Listener<E> for Closure<F> {
    fn on(&self, event: &mut E) -> Outcome {
        self.0(event)
    }
}
