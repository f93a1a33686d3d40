//! Text in columns.

use anstyle::Style;
use unicode_width::UnicodeWidthStr;

use super::{HEADING, one_line, paint};

/// One long value must not push the next column of every row off the screen.
const WIDEST_ALIGNED: usize = 56;

pub type Cell = (Style, String);
pub type Row = Vec<Cell>;

/// A column with nothing in it is left out. Without rows, there is no heading either.
pub fn table(indent: &str, headings: &[&str], rows: &[Row]) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let is_filled = |column: &usize| rows.iter().any(|row| row.get(*column).is_some_and(|(_, text)| !text.is_empty()));
    let heading: Row = headings.iter().map(|text| (HEADING, (*text).to_owned())).collect();
    let lines: Vec<&Row> = Some(&heading).filter(|it| !it.is_empty() && columns > 0).into_iter().chain(rows).collect();
    let width = |row: &Row, column: usize| row.get(column).map_or(0, |(_, text)| one_line(text).width());
    let widest = |column| lines.iter().map(|row| width(row, column)).filter(|it| *it <= WIDEST_ALIGNED).max();
    let shown: Vec<_> = (0..columns).filter(is_filled).map(|column| (column, widest(column).unwrap_or(0))).collect();

    let mut text = String::new();
    for row in lines {
        let mut gap = indent.to_owned();
        for &(column, widest) in &shown {
            if let Some((style, cell)) = row.get(column).filter(|(_, cell)| !cell.is_empty()) {
                text += &(std::mem::take(&mut gap) + &paint(*style, cell));
            }
            gap += &" ".repeat(widest.saturating_sub(width(row, column)) + 2);
        }
        text.push('\n');
    }
    text
}
