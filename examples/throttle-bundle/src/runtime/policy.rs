use std::num::NonZeroUsize;
use std::time::Duration;

/// The limit, and what to do if it can't be checked.
pub struct Policy {
    /// How many logins from one address may fail within the window.
    pub attempts: usize,
    /// How long a failure counts.
    pub window: Duration,
    /// What happens while the store can't be reached.
    pub when_down: WhenDown,
}

impl Policy {
    /// # Errors
    ///
    /// The window is under a second.
    pub fn new(attempts: NonZeroUsize, window: Duration, when_down: WhenDown) -> Result<Self, &'static str> {
        if window < Duration::from_secs(1) {
            return Err("`throttle.window` must be at least 1s");
        }
        Ok(Self { attempts: attempts.get(), window, when_down })
    }
}

/// What happens to a login while the store can't be reached.
#[derive(Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum WhenDown {
    /// It gets a 503.
    Refuse,
    /// It goes on uncounted.
    Allow,
}
