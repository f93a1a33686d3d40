//! The limit on what definitions copy from one another.

use di_source::{Origin, limit_passed};

use crate::model::fault::{Diagnostics, Reported};

const MAX_COPIED_MIB: usize = 64;

#[derive(Clone, Copy, Debug, Default)]
pub struct CopyBudget {
    bytes: usize,
    refusal: Option<Reported>,
}

impl CopyBudget {
    /// Counts what a definition is about to take from another, and refuses once that is past the limit.
    pub fn spend(&mut self, bytes: usize, origin: &Origin, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.refusal.is_none() && self.bytes > MAX_COPIED_MIB << 20 {
            let message =
                format!("parents, `_defaults`, stacks and collections expand past the limit of {MAX_COPIED_MIB} MiB");
            let fault = limit_passed(message, origin, "move large values into a service of their own");
            self.refusal = Some(diagnostics.abandon_for(fault));
        }
        self.refusal.map_or(Ok(()), Err)
    }
}
