use std::fmt;

use crate::limits::MAX_FAULTS;
use crate::{CollectVec, Diagnostic, OrderBy};

/// Every fault that a step found, in source order. Both `Display` and `Debug` show the first hundred.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Vec<Diagnostic>);

impl Error {
    /// The faults.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl FromIterator<Diagnostic> for Error {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(diagnostics: I) -> Self {
        let mut all: Vec<Diagnostic> = diagnostics.into_iter().collect_vec();
        all.order_by(|diagnostic| {
            let place = diagnostic.labels().first().map(|label| label.origin());
            (place.map(|origin| (origin.file().map(str::to_owned), origin.position())), diagnostic.message().to_owned())
        });
        all.dedup();
        Self(all)
    }
}

impl IntoIterator for Error {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut each: Vec<String> = self.0.iter().take(MAX_FAULTS).map(Diagnostic::to_string).collect_vec();
        if self.0.len() > MAX_FAULTS {
            each.push(format!("and {} more", self.0.len() - MAX_FAULTS));
        }
        f.write_str(&each.join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
