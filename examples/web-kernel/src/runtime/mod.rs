//! The half that runs in the application.

mod arguments;
mod client_address;
mod clock;
mod error;
mod events;
mod input;
mod kernel;
mod logging;
mod login;

pub use arguments::{Argument, Arguments, PathText, Resolved, ValueResolver};
pub use async_trait::async_trait;
pub use client_address::ClientAddress;
pub use clock::{Clock, SystemClock};
pub use error::HttpError;
pub use events::{
    Dispatcher, Listener, ListenerEntry, Propagation, Registration, Subscriber, SubscriberEntry, Subscriptions,
    TypedEntry, typed,
};
pub use input::{Action, Input, PathResolver, Resolver};
pub use kernel::{Controller, Kernel, Middleware};
pub use logging::{LogLayer, Logging};
pub use login::{Login, LoginAttempted, LoginFailed, LoginSucceeded};
