use anyhow::{Result, ensure};

use super::Mapping;

/// Copies the cell.
pub struct Text;

impl Mapping for Text {
    fn map(&self, cell: &str) -> Result<String> {
        const SPREADSHEET_ERRORS: &[&str] = &["#NAME?", "#VALUE!", "#REF!", "#N/A", "#DIV/0!", "#NUM!", "#ERROR!"];
        ensure!(!SPREADSHEET_ERRORS.contains(&cell), "is a spreadsheet's error code; type the text in again");
        Ok(cell.to_owned())
    }

    fn describe(&self) -> String {
        "the text".to_owned()
    }
}
