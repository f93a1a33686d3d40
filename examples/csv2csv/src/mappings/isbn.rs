use anyhow::{Result, bail, ensure};

use super::Mapping;
use crate::values::ungrouped;

/// An ISBN-13 or ISBN-10 without hyphens and spaces.
pub struct Isbn;

impl Mapping for Isbn {
    fn map(&self, cell: &str) -> Result<String> {
        let isbn = undecorated(cell).to_ascii_uppercase();
        ensure!(
            !isbn.contains("E+"),
            "is an ISBN that a spreadsheet has rounded; format the column as text and export it again from the original"
        );
        let isbn = isbn.replace(|character: char| character.is_whitespace() || "-‐‑–".contains(character), "");
        let digits = isbn.bytes().take_while(u8::is_ascii_digit).count();
        match (digits, &isbn[digits..]) {
            (10 | 13, "") | (9, "X") => Ok(isbn),
            (7..=9, "") => bail!("is too short for an ISBN; a spreadsheet may have dropped its leading zeros"),
            _ => bail!("is not an ISBN of 10 or 13 digits"),
        }
    }

    fn describe(&self) -> String {
        "the ISBN without hyphens".to_owned()
    }
}

/// Takes off what keeps a spreadsheet from seeing a number (`="…"`, `'…`), and what it adds if it sees one.
fn undecorated(cell: &str) -> String {
    let cell = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell);
    let cell = cell.strip_prefix('\'').unwrap_or(cell);
    let cell = [".0", ".00", ",0", ",00"].iter().find_map(|decimals| cell.strip_suffix(decimals)).unwrap_or(cell);
    ungrouped(cell).unwrap_or_else(|| cell.to_owned())
}
