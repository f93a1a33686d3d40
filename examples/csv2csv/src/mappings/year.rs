use anyhow::Result;

use super::Mapping;
use crate::values::parse_year;

/// The year of a date.
pub struct Year;

impl Mapping for Year {
    fn map(&self, cell: &str) -> Result<String> {
        Ok(parse_year(cell)?.to_string())
    }

    fn describe(&self) -> String {
        "the year of the date".to_owned()
    }
}
