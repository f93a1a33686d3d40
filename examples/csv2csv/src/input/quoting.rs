//! Stands in front of the `csv` reader for what that leaves out. It accepts any quoting, so an unclosed quote would
//! swallow the rest of the file, and its line numbers lag after CRLF and blank lines.

use std::collections::VecDeque;
use std::io::{self, BufReader, Bytes, Read};

/// Keeps memory flat when a quote or a line never ends.
const LONGEST_ROW: usize = 1024 * 1024;

#[derive(Clone, Copy, PartialEq)]
enum State {
    CellStart,
    Unquoted,
    Quoted,
    /// The quote closed the cell, unless another follows.
    AfterQuote,
    /// In the spaces after a closing quote.
    Closed,
}

/// Hands out well-quoted text, never more than one row in a read, with every line break as LF.
pub struct CheckedRows {
    bytes: Bytes<BufReader<Box<dyn Read>>>,
    delimiter: u8,
    row: VecDeque<u8>,
    row_line: u64,
    line: u64,
    after_carriage_return: bool,
}

impl CheckedRows {
    pub fn new(text: Box<dyn Read>, delimiter: u8) -> Self {
        let bytes = BufReader::new(text).bytes();
        Self { bytes, delimiter, row: VecDeque::new(), row_line: 1, line: 1, after_carriage_return: false }
    }

    pub fn delimiter(&self) -> u8 {
        self.delimiter
    }

    /// The line on which the row last handed out starts.
    pub fn row_line(&self) -> u64 {
        self.row_line
    }

    fn next_byte(&mut self) -> io::Result<Option<u8>> {
        while let Some(byte) = self.bytes.next().transpose()? {
            let follows_carriage_return = std::mem::replace(&mut self.after_carriage_return, byte == b'\r');
            match byte {
                b'\n' if follows_carriage_return => {}
                b'\n' | b'\r' => {
                    self.line += 1;
                    return Ok(Some(b'\n'));
                }
                _ => return Ok(Some(byte)),
            }
        }
        Ok(None)
    }

    fn load_row(&mut self) -> io::Result<()> {
        use State::{AfterQuote, CellStart, Closed, Quoted, Unquoted};
        const UNCLOSED: &str = "the quote that opens this cell is never closed";
        let fault = |(line, column), cause: &str| io::Error::other(format!("line {line}, column {column}: {cause}"));

        self.row_line = self.line;
        let mut cell = (self.line, 1);
        let mut state = CellStart;
        while let Some(byte) = self.next_byte()? {
            state = match (state, byte) {
                (Quoted, b'"') => AfterQuote,
                (Quoted, _) | (CellStart | AfterQuote, b'"') => Quoted,
                (_, b'\n') => {
                    self.row.push_back(byte);
                    return Ok(());
                }
                _ if byte == self.delimiter => {
                    cell = (self.line, cell.1 + 1);
                    CellStart
                }
                // Dropped, because `csv` would take a quote after a space as text.
                (CellStart, b' ' | b'\t') => continue,
                (AfterQuote | Closed, b' ' | b'\t') => Closed,
                (AfterQuote | Closed, _) if self.line > cell.0 => {
                    let cause = format!("{UNCLOSED}, or a quote within it on line {} is not doubled", self.line);
                    return Err(fault(cell, &cause));
                }
                (AfterQuote | Closed, _) => {
                    return Err(fault(cell, "text follows the closing quote; write a quote within quotes as \"\""));
                }
                (CellStart | Unquoted, _) => Unquoted,
            };
            self.row.push_back(byte);
            if self.row.len() > LONGEST_ROW {
                let hint = if state == Quoted { "; is this cell's quote never closed?" } else { "" };
                return Err(fault(cell, &format!("the row is longer than 1 MiB{hint}")));
            }
        }
        if state == Quoted {
            return Err(fault(cell, UNCLOSED));
        }
        // Without a line break `csv` would read on to find the row's end, and `row_line` would move.
        if !self.row.is_empty() {
            self.row.push_back(b'\n');
        }
        Ok(())
    }
}

impl Read for CheckedRows {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.row.is_empty() {
            self.load_row()?;
        }
        self.row.read(buffer)
    }
}
