use std::time::SystemTime;

use di_core::Injectable;

/// The time, as a service that a test can replace.
pub trait Clock: Send + Sync {
    /// The present moment.
    fn now(&self) -> SystemTime;
}

/// The operating system's clock.
#[derive(Injectable)]
#[di(provides = dyn Clock)]
pub struct SystemClock;

impl Clock for SystemClock {
    fn now(&self) -> SystemTime {
        SystemTime::now()
    }
}
