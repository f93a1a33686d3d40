//! Writes the result.

mod destination;
mod links;

use std::borrow::Cow;

use anyhow::{Context, Result};
pub use destination::Destination;
use di_core::Injectable;

use crate::delimiter::Delimiter;

/// CSV in UTF-8.
#[derive(Injectable)]
pub struct OutputFormat {
    #[di(value = "%output.delimiter%")]
    delimiter: Delimiter,
}

impl OutputFormat {
    pub fn writer<'a>(&self, destination: &'a mut Destination) -> RowWriter<'a> {
        RowWriter(csv::WriterBuilder::new().delimiter(self.delimiter.0).from_writer(destination))
    }
}

pub struct RowWriter<'a>(csv::Writer<&'a mut Destination>);

impl RowWriter<'_> {
    pub fn write_row<'c>(&mut self, cells: impl IntoIterator<Item = &'c String>) -> Result<()> {
        let written = self.0.write_record(cells.into_iter().map(|cell| never_a_formula(cell)));
        // `csv` hides the I/O error, by which a closed pipe is recognised.
        let written = written.map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => std::io::Error::other(format!("{other:?}")),
        });
        written.with_context(|| self.0.get_ref().write_failure())
    }

    pub fn finish(mut self) -> Result<()> {
        self.0.flush().with_context(|| self.0.get_ref().write_failure())
    }
}

/// Quotes don't stop a spreadsheet from evaluating a cell, but an apostrophe in front does.
fn never_a_formula(cell: &str) -> Cow<'_, [u8]> {
    if cell.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        format!("'{cell}").into_bytes().into()
    } else {
        cell.as_bytes().into()
    }
}
