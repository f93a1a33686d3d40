//! The files that a `resource:` covers.

use std::path::Path;

use di_source::{Host, Origin};

use super::definition::Definition;
use super::pattern::Pattern;
use super::rust_source::{Injectable, RustSource};

/// One `resource:`. It is kept, since another target or another `cfg` has other types.
#[derive(Debug)]
pub struct Resource {
    pub origin: Origin,
    pub pattern: Pattern,
    pub excluded: Vec<Pattern>,
    pub template: Definition,
}

impl Resource {
    /// A linked file counts where the link is, and where it leads.
    pub fn covers(&self, file: &Path, host: &Host) -> bool {
        let real = host.canonical(file);
        let is_covered = |pattern: &Pattern| pattern.covers(file) || pattern.covers(&real);
        is_covered(&self.pattern) && !self.excluded.iter().any(is_covered)
    }

    pub fn types(&self, source: &dyn RustSource, host: &Host) -> Vec<Injectable> {
        source.discover(self.pattern.real_base(), &|file| self.covers(file, host))
    }
}
