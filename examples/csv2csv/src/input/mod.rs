//! Reads a table as spreadsheets save it: bytes (`source`), text (`encoding`), checked rows (`quoting`), and cells
//! under their names (`header`, `table`).

mod encoding;
mod header;
mod quoting;
mod source;
mod table;

use std::io::{self, Cursor, Read};

use anyhow::Result;
use encoding::RowDecoder;
pub use encoding::encoding_named;
use encoding_rs::Encoding;
use quoting::CheckedRows;
pub use source::Source;
pub use table::Table;

use crate::delimiter::Delimiter;

pub struct InputFormat {
    delimiters: Vec<Delimiter>,
    legacy_encoding: &'static Encoding,
}

impl InputFormat {
    pub fn new(delimiters: Vec<Delimiter>, legacy_encoding: String) -> Result<Self> {
        Ok(Self { delimiters, legacy_encoding: encoding_named(&legacy_encoding)? })
    }

    /// Reads up to the header, which must have the `wanted` columns. `encoding` turns detection off.
    pub fn read(&self, bytes: Box<dyn Read>, encoding: Option<&'static Encoding>, wanted: &[&str]) -> Result<Table> {
        let (start, bytes) = peek(bytes, 8)?;
        let encoding = encoding::announced_by(&start)?.or(encoding);
        let (start, text) = peek(encoding::transcoded(bytes, encoding), 64 * 1024)?;
        let delimiter = header::find_delimiter(&start, &self.delimiters, wanted);
        Table::open(CheckedRows::new(text, delimiter), RowDecoder::new(self.legacy_encoding), wanted)
    }
}

/// The first bytes, and a reader that still has them. A pipe can't be rewound.
fn peek(mut bytes: Box<dyn Read>, count: u64) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut start = Vec::new();
    bytes.by_ref().take(count).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(bytes))))
}

/// Splits rows and nothing else: the header and the rows' widths are checked where lines are known.
fn splitter<R: Read>(text: R, delimiter: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text)
}
