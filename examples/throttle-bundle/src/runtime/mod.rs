//! The half that runs in the application.

mod memory;
mod policy;
mod redis;
mod store;
#[cfg(test)]
mod tests;
mod throttle;

pub use memory::MemoryStore;
pub use policy::{Policy, WhenDown};
pub use store::{Admission, Store};
pub use throttle::Throttle;
// Generated code reaches the kernel through here, if the application doesn't depend on it.
pub use web_kernel;

pub use self::redis::RedisStore;
