//! Recognises the header, and by it the delimiter.

use anyhow::{Result, bail, ensure};
use csv::StringRecord;

use super::splitter;
use crate::delimiter::Delimiter;

/// How many rows, not counting empty ones, may hold the header. Titles and notes can stand above it.
pub const SEARCHED_ROWS: usize = 20;

pub struct Header {
    /// Each wanted column and its position.
    positions: Vec<(String, usize)>,
    /// Up to the last column that has a name.
    pub width: usize,
    /// With the empty cells at its end.
    full_width: usize,
}

impl Header {
    pub fn read(row: &StringRecord, wanted: &[&str]) -> Result<Self> {
        let (mut positions, mut missing) = (Vec::new(), Vec::new());
        for &name in wanted {
            match positions_of(name, row)[..] {
                [] => missing.push(name),
                [position] => positions.push((name.to_owned(), position)),
                [first, second, ..] => bail!("columns {} and {} are both {name:?}; remove one", first + 1, second + 1),
            }
        }
        ensure!(missing.is_empty(), "the header lacks {}; it has {}", listed(missing), listed(row));
        Ok(Self { positions, width: filled_width(row), full_width: row.len() })
    }

    /// Empty cells beyond the header are trailing delimiters, or were pushed there by a value that was split in two.
    /// Only a last column that must be filled rules out the second.
    pub fn has_room_for(&self, row: &StringRecord) -> bool {
        let last_is_wanted = self.positions.iter().any(|&(_, position)| position + 1 == self.width);
        filled_width(row) <= self.width && (row.len() <= self.full_width || last_is_wanted)
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.iter().find(|(known, _)| known == name).map(|&(_, position)| position)
    }
}

/// The delimiter that a `sep=` line names, or else the one that brings out most of the wanted columns.
pub fn find_delimiter(start: &[u8], candidates: &[Delimiter], wanted: &[&str]) -> u8 {
    if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', named, b'\r' | b'\n', ..] = *start
        && let Ok(Delimiter(delimiter)) = char::from(named).try_into()
    {
        return delimiter;
    }
    let most_found = |&delimiter: &u8| {
        let rows = splitter(start, delimiter).into_byte_records().flatten().map(StringRecord::from_byte_record_lossy);
        rows.filter(|row| filled_width(row) > 0).take(SEARCHED_ROWS).map(|row| count_wanted(&row, wanted)).max()
    };
    // Reversed, because the last of equals wins.
    candidates.iter().rev().map(|delimiter| delimiter.0).max_by_key(most_found).unwrap_or(b',')
}

pub fn count_wanted(row: &StringRecord, wanted: &[&str]) -> usize {
    wanted.iter().filter(|name| !positions_of(name, row).is_empty()).count()
}

/// The number of cells, without the empty ones at the end.
pub fn filled_width(row: &StringRecord) -> usize {
    row.len() - row.iter().rev().take_while(|cell| cell.trim().is_empty()).count()
}

/// Only letters and digits count, so `price_eur` and `Price (EUR)` are both `Price EUR`.
fn positions_of(name: &str, row: &StringRecord) -> Vec<usize> {
    let key = |text: &str| text.to_lowercase().replace(|character: char| !character.is_alphanumeric(), "");
    let name = key(name);
    row.iter().enumerate().filter(|(_, cell)| key(cell) == name).map(|(position, _)| position).collect()
}

fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().map(super::table::excerpt).collect::<Vec<_>>().join(", ")
}
