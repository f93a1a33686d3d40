//! Records who did what. It has no service file.

#[cfg(feature = "build")]
mod bundle;

use std::sync::Arc;

#[cfg(feature = "build")]
pub use bundle::AuditBundle;
use di_core::Injectable;
pub use log_bundle as log;

/// Which crate a service is from.
pub struct Name(pub String);

impl Name {
    /// Makes one.
    pub fn new(name: String) -> Self {
        Self(name)
    }
}

/// The bundle's service.
#[derive(Injectable)]
#[di(public)]
pub struct Auditor {
    /// This bundle's own.
    pub name: Arc<Name>,
    /// The other bundle's.
    pub logger: Arc<log::Logger>,
}
