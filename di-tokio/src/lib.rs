//! Runs a generated container as a process: its workers until a signal, and then its shutdown.
//!
//! ```ignore
//! #[tokio::main]
//! async fn main() -> Result<(), di_core::Error> {
//!     di_tokio::run(Container::init().build()?).await
//! }
//! ```

mod crew;
mod process;
mod run;
mod signals;
mod threads;
mod watchdog;

pub use run::{Run, run};

/// What `di-axum` needs. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::crew::Stages;
    pub use crate::run::run_with_server;
}

type BoxFuture<T> = std::pin::Pin<Box<dyn Future<Output = T> + Send>>;
