//! The adapters behind the ports.

mod clock;
mod mail;
mod metrics;
mod sqlite;
mod words;

pub use clock::*;
pub use mail::*;
pub use metrics::*;
pub use sqlite::*;
pub use words::*;
