//! The rules that turn an input cell into an output cell. `config/mappings.yaml` ties them to columns.

mod fixed;
mod isbn;
mod price;
mod text;
mod year;

use anyhow::Result;
pub use fixed::Fixed;
pub use isbn::Isbn;
pub use price::Price;
pub use text::Text;
pub use year::Year;

pub trait Mapping: Send + Sync {
    /// `cell` is trimmed, and is empty only for a mapping that reads no column. The caller puts the line, the column
    /// and the value in front of an error, so its message reads on from there: "is not a number".
    fn map(&self, cell: &str) -> Result<String>;

    /// A few words for `csv2csv mapping`.
    fn describe(&self) -> String;
}
