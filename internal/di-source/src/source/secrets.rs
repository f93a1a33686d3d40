//! The parts of a file that hold secrets. Every origin in the file shares them, so no diagnostic can quote one.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Range, RangeInclusive};
use std::sync::{PoisonError, RwLock};

use super::Source;

#[derive(Default)]
pub struct Secrets(RwLock<Marks>);

#[derive(Default)]
struct Marks {
    /// From the start of each secret to its end.
    ranges: BTreeMap<usize, usize>,
    /// The lines that have a secret, or may have.
    lines: BTreeSet<usize>,
}

impl Source {
    pub(crate) fn mark_secret(&self, range: Range<usize>) {
        let mut marks = self.text.secrets.0.write().unwrap_or_else(PoisonError::into_inner);
        let end = marks.ranges.entry(range.start).or_default();
        *end = range.end.max(*end);
    }

    /// Keeps the lines of this range from being quoted.
    pub(crate) fn withhold(&self, range: Range<usize>) {
        let end = range.start + self.text()[range.clone()].trim_end().len();
        let mut marks = self.text.secrets.0.write().unwrap_or_else(PoisonError::into_inner);
        marks.lines.extend(self.line(range.start)..=self.line(end));
    }

    /// The secret that this range is, or is a part of.
    pub(crate) fn secret_around(&self, range: &Range<usize>) -> Option<&str> {
        let marks = self.text.secrets.0.read().unwrap_or_else(PoisonError::into_inner);
        let (&start, &end) = marks.ranges.range(..=range.start).next_back()?;
        (range.end <= end && range.start < end).then(|| &self.text()[start..end])
    }

    pub(crate) fn withholds_any(&self, lines: RangeInclusive<usize>) -> bool {
        self.text.secrets.0.read().unwrap_or_else(PoisonError::into_inner).lines.range(lines).next().is_some()
    }
}
