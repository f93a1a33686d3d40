//! The half that runs in the application.

mod async_dispatcher;
mod dispatcher;
mod entry;
mod error;
mod listener;
mod trace;

pub use async_dispatcher::AsyncDispatcher;
pub use dispatcher::Dispatcher;
pub use error::Error;
pub use listener::{AsyncListener, Awaits, Hears, Listener, Outcome, Propagation};
