//! Configuration values that remember where they were written, and diagnostics that point there.
//!
//! ```
//! use di_config::{Source, Value};
//!
//! let settings = Value::from_yaml(&Source::new("app.yaml", "name: shop\nport: 70000\n"))?;
//! let port = settings.get("port").expect("the file has a port");
//!
//! let error = port.deserialize_into::<u16>().unwrap_err();
//! assert!(error.to_string().contains("app.yaml:2:7"));
//! # Ok::<(), di_config::Error>(())
//! ```

mod codes;
mod diagnostic;
mod error;
mod limits;
mod origin;
mod render;
mod source;
mod suggest;
mod value;
#[cfg(feature = "xml")]
mod xml;
mod yaml;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use error::Error;
pub use origin::Origin;
pub use source::Source;
pub use value::{Entry, Kind, Map, Value};
#[cfg(feature = "xml")]
pub use xml::{Attribute, Element};

/// Shared with the other `di` crates. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::codes::{DUPLICATE_KEY, LIMIT};
    pub use crate::limits::passed as limit_passed;
    pub use crate::suggest::nearest;
}
