//! What a container asks of `di-config`, and what it gets back. Generated code brings the two together.

use std::any::Any;
use std::sync::Arc;

use crate::Variables;

/// The sources of one settings service.
pub struct Request<'a> {
    /// Each path, and whether its file may be missing.
    pub files: Vec<(String, bool)>,
    /// What the names of its variables start with.
    pub prefix: Option<String>,
    /// The container's variables. It reports the faults of their files itself.
    pub variables: &'a Variables,
    /// A source is left out for a fault, and may hold what seems to be missing.
    pub is_incomplete: bool,
}

/// Settings that have passed their checks.
pub struct Loaded {
    /// The application's own type.
    pub value: Arc<dyn Any + Send + Sync>,
    /// `None` for a substitute.
    pub merged: Option<Box<dyn Merged>>,
}

/// The merged values, each with its origin.
pub trait Merged: Any + Send + Sync {
    /// All of them for people, without secrets.
    fn text(&self) -> String;

    /// The file and line, or the variable, that set the one at this path.
    fn place(&self, path: &str) -> Option<String>;
}

/// Loads settings, or gives the text of each fault.
pub type Load = fn(Request<'_>) -> Result<Loaded, Vec<String>>;
