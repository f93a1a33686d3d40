//! Follows places through an edit of comments and bodies.

use std::ops::Range;
use std::rc::Rc;

use di_index::Skeleton;
use di_source::{KeyMap, Origin, Source};

/// By its name, each Rust file that the index has read, and how it has been edited.
pub type Editable = KeyMap<String, Option<Rc<Edited>>>;

/// A Rust file whose skeleton is as it was.
pub struct Edited {
    source: Source,
    before: Skeleton,
    now: Skeleton,
}

impl Edited {
    pub fn new(old: &str, source: Source) -> Option<Self> {
        let (before, now) = (Skeleton::of(old), Skeleton::of(source.text()));
        (before.text == now.text).then_some(Self { source, before, now })
    }

    pub fn origin_now(&self, old_offset: usize) -> Option<Origin> {
        let offset = self.before.offset_of(old_offset)?;
        Some(self.source.origin(self.now.in_source(offset..offset)))
    }

    pub fn range_before(&self, range: &Range<usize>) -> Option<Range<usize>> {
        let start = self.now.offset_of(range.start)?;
        let end = if range.is_empty() { start } else { self.now.offset_of(range.end - 1)? + 1 };
        Some(self.before.in_source(start..end))
    }
}
