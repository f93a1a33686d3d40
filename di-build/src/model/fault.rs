//! Why a step failed, and the sink in which errors and warnings gather.

use di_source::{Diagnostic, Error, Severity};

use super::codes;
use super::text::{Id, Written};

/// Proof that an error has been reported. Only [`Diagnostics`] can make one.
#[derive(Clone, Copy, Debug)]
pub struct Reported(());

#[derive(Clone, Debug)]
pub enum Fault {
    /// Not reported yet. Whoever needs the result reports it, and a repeat is shown once.
    Found(Diagnostic),
    Reported(Reported),
    /// This service doesn't exist, has no class or is abstract. The check says which, at each place that uses it.
    Unbuildable(Written<Id>),
}

impl Fault {
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        if let Self::Found(diagnostic) = self { Some(diagnostic) } else { None }
    }

    pub fn has_code(&self, code: &str) -> bool {
        self.diagnostic().is_some_and(|diagnostic| diagnostic.code() == code)
    }
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Found(diagnostic)
    }
}

impl From<Reported> for Fault {
    fn from(proof: Reported) -> Self {
        Self::Reported(proof)
    }
}

/// The errors and warnings of a run.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    all: Vec<Diagnostic>,
    errors: usize,
    /// Definitions may be missing, so that further errors would mislead.
    is_incomplete: bool,
}

/// A point to which [`Diagnostics`] can go back.
pub struct Mark {
    length: usize,
    errors: usize,
    is_incomplete: bool,
}

impl Diagnostics {
    /// Records an error or a warning.
    pub fn add(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.severity() == Severity::Error);
        self.all.push(diagnostic);
    }

    pub fn add_all(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in diagnostics {
            self.add(diagnostic);
        }
    }

    /// Makes sure that the build fails with a message.
    pub fn error(&mut self, fault: impl Into<Fault>) -> Reported {
        match fault.into() {
            Fault::Found(diagnostic) => {
                debug_assert_eq!(diagnostic.severity(), Severity::Error);
                self.add(diagnostic);
            }
            Fault::Unbuildable(service) if self.errors == 0 => self.add(unbuildable(&service)),
            Fault::Unbuildable(_) | Fault::Reported(_) => {}
        }
        Reported(())
    }

    /// Reports each of these errors. `None` if there are none.
    pub fn errors(&mut self, faults: Vec<Diagnostic>) -> Option<Reported> {
        let mut proof = None;
        for fault in faults {
            proof = Some(self.error(fault));
        }
        proof
    }

    /// Records errors after which the definitions can't be trusted to be complete.
    pub fn abandon(&mut self, faults: impl Into<Error>) {
        self.is_incomplete = true;
        self.add_all(faults.into());
    }

    /// Like [`abandon`](Self::abandon), for one fault.
    pub fn abandon_for(&mut self, fault: impl Into<Fault>) -> Reported {
        self.is_incomplete = true;
        self.error(fault)
    }

    pub fn is_incomplete(&self) -> bool {
        self.is_incomplete
    }

    pub fn has_errors(&self) -> bool {
        self.is_incomplete || self.errors > 0
    }

    /// The proof, if an input has passed a limit.
    pub fn passed_limit(&self) -> Option<Reported> {
        self.all.iter().any(|diagnostic| diagnostic.code() == codes::LIMIT).then_some(Reported(()))
    }

    /// All so far, in source order and without repeats.
    pub fn sorted(&self) -> Error {
        self.all.iter().cloned().collect()
    }

    pub fn mark(&self) -> Mark {
        Mark { length: self.all.len(), errors: self.errors, is_incomplete: self.is_incomplete }
    }

    pub fn since(&self, mark: &Mark) -> &[Diagnostic] {
        &self.all[mark.length..]
    }

    /// Whatever holds a proof from after the mark must be undone too.
    pub fn go_back_to(&mut self, mark: Mark) {
        self.all.truncate(mark.length);
        self.errors = mark.errors;
        self.is_incomplete = mark.is_incomplete;
    }
}

fn unbuildable(service: &Written<Id>) -> Diagnostic {
    Diagnostic::error(codes::UNKNOWN_SERVICE, format!("the service `{}` can't be built", service.text))
        .at(&service.origin, "needed here")
        .help("check that it exists, has a class, and isn't abstract")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fault_that_was_left_to_the_check_is_never_lost() {
        let dangling = || Fault::Unbuildable(Written::by_caller("mailer"));
        let mut diagnostics = Diagnostics::default();
        diagnostics.add(Diagnostic::warning("W", "only a warning"));
        diagnostics.error(dangling());
        diagnostics.error(dangling());
        let messages: Vec<&str> = diagnostics.all.iter().map(Diagnostic::message).collect();
        assert_eq!(messages, ["only a warning", "the service `mailer` can't be built"]);
    }
}
