//! Rows whose cells are read by column name, and whose faults name their place.

use anyhow::{Context, Result, anyhow, bail, ensure};
use csv::{ByteRecord, StringRecord};

use super::encoding::RowDecoder;
use super::header::{Header, SEARCHED_ROWS, count_wanted, filled_width};
use super::quoting::CheckedRows;
use super::splitter;

pub struct Table {
    records: Records,
    header: Header,
}

impl Table {
    pub(super) fn open(text: CheckedRows, decoder: RowDecoder, wanted: &[&str]) -> Result<Self> {
        let delimiter = text.delimiter();
        let mut records = Records { reader: splitter(text, delimiter), buffer: ByteRecord::new(), decoder };
        for _ in 0..SEARCHED_ROWS {
            let Some((line, cells)) = records.next()? else { break };
            let found = count_wanted(&cells, wanted);
            // A row as full as a book's is no title, and passing over it could lose that book.
            let is_full = cells.iter().filter(|cell| !cell.trim().is_empty()).count() >= wanted.len();
            if is_full || found * 2 >= wanted.len() {
                let header = Header::read(&cells, wanted).with_context(|| format!("line {line}"))?;
                return Ok(Self { records, header });
            }
        }
        bail!("there is no header with the columns {}", wanted.join(", "))
    }

    pub fn next_row(&mut self) -> Result<Option<Row<'_>>> {
        let Some((line, cells)) = self.records.next()? else { return Ok(None) };
        let row = Row { header: &self.header, line, cells };
        let (width, count) = (self.header.width, row.cells.len());
        ensure!(
            self.header.has_room_for(&row.cells),
            "{}: the row has {count} cells and the header {width}; put a value that holds the delimiter in quotes",
            row.place(width)
        );
        ensure!(count >= width, "{}: the row has only {count} of the header's {width} cells", row.place(count));
        Ok(Some(row))
    }
}

pub struct Row<'a> {
    header: &'a Header,
    line: u64,
    cells: StringRecord,
}

impl Row<'_> {
    /// Gives a column's trimmed cell to `parse`, and adds the place and the value to its error.
    pub fn read<T>(&self, name: &str, parse: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let position = self.header.position(name).with_context(|| format!("there is no column {name:?}"))?;
        let cell = self.cells.get(position).unwrap_or_default().trim();
        ensure!(!cell.is_empty(), "{} ({name}): the cell is empty", self.place(position));
        let parsed = if cell.contains(is_damage) {
            Err(anyhow!("has an unreadable character; the file is damaged, or is in another encoding"))
        } else {
            parse(cell)
        };
        parsed.map_err(|cause| anyhow!("{} ({name}): {} {cause:#}", self.place(position), excerpt(cell)))
    }

    /// A cell is further down than its row's start if an earlier one holds line breaks.
    fn place(&self, position: usize) -> String {
        let breaks: usize = self.cells.iter().take(position).map(|cell| cell.matches('\n').count()).sum();
        format!("line {}, column {}", self.line + breaks as u64, position + 1)
    }
}

fn is_damage(character: char) -> bool {
    character == char::REPLACEMENT_CHARACTER || (character.is_control() && !matches!(character, '\n' | '\t'))
}

/// A cell for a message: quoted, short, and with control characters escaped.
pub fn excerpt(cell: &str) -> String {
    const LONGEST: usize = 40;
    match cell.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{:?}…", &cell[..end]),
        None => format!("{cell:?}"),
    }
}

struct Records {
    reader: csv::Reader<CheckedRows>,
    buffer: ByteRecord,
    decoder: RowDecoder,
}

impl Records {
    /// The next row that isn't empty, and its line.
    fn next(&mut self) -> Result<Option<(u64, StringRecord)>> {
        while self.reader.read_byte_record(&mut self.buffer)? {
            let line = self.reader.get_ref().row_line();
            let cells = self.decoder.decode(&self.buffer, line)?;
            if filled_width(&cells) > 0 {
                return Ok(Some((line, cells)));
            }
        }
        Ok(None)
    }
}
