//! Writes a value out with its places in files set apart, so that two can be compared although lines have moved.

use std::cell::RefCell;
use std::fmt;
use std::ops::Range;

use super::{Origin, Place};
use crate::Source;

/// Ranges of files.
pub type Spans = Vec<(Source, Range<usize>)>;

thread_local! {
    /// `Some` while an outline is being written. `Debug` has no other way to pass it down.
    static SET_APART: RefCell<Option<Spans>> = const { RefCell::new(None) };
}

/// The `Debug` form of a value without its places in files, and those in their order.
pub fn outline(value: &dyn fmt::Debug) -> (String, Spans) {
    SET_APART.set(Some(Vec::new()));
    let text = format!("{value:?}");
    (text, SET_APART.take().unwrap_or_default())
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { place, is_xml_setting, is_concealed, replaces } = self;
        SET_APART.with_borrow_mut(|spans| {
            let Some(spans) = spans else { return fmt::Display::fmt(self, f) };
            match place {
                Place::Text(source, range) => spans.push((source.clone(), range.clone())),
                _ => fmt::Display::fmt(self, f)?,
            }
            let digit = |flag: &bool| if *flag { "1" } else { "0" };
            f.write_str(digit(is_xml_setting))?;
            f.write_str(digit(is_concealed))?;
            f.write_str(digit(replaces))
        })
    }
}
