use std::time::Duration;

use axum::BoxError;
use web_kernel::async_trait;

/// Whether an attempt may go on.
#[derive(Debug, PartialEq)]
pub enum Admission {
    /// It may, and is now counted.
    Counted,
    /// The client must wait this long. The attempt is not counted.
    Refused(Duration),
}

/// Keeps each client's attempts for the length of the [`Policy`](crate::Policy)'s window.
#[async_trait]
pub trait Store: Send + Sync {
    /// Checks the limit and counts the attempt, in one atomic step.
    async fn admit(&self, client: &str, attempt: u64) -> Result<Admission, BoxError>;

    /// Takes one attempt off the count.
    async fn forget(&self, client: &str, attempt: u64) -> Result<(), BoxError>;
}
