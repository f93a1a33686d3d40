//! Bounds the search for "did you mean", which compares each wrong name with every known one.

use std::cell::Cell;

const MAX_COMPARISONS: usize = 100_000;

/// How many names have been compared so far.
#[derive(Clone, Debug, Default)]
pub struct Suggestions(Cell<usize>);

impl Suggestions {
    /// These names, for as long as there is time to compare them.
    pub fn among<T>(&self, names: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        names.take_while(|_| self.0.replace(self.0.get() + 1) < MAX_COMPARISONS)
    }
}
