//! The character between cells, as a parameter gives it.

use serde::Deserialize;

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "char")]
pub struct Delimiter(pub u8);

impl TryFrom<char> for Delimiter {
    type Error = &'static str;

    fn try_from(character: char) -> Result<Self, Self::Error> {
        match u8::try_from(character) {
            Ok(byte) if byte == b'\t' || (byte.is_ascii_punctuation() && byte != b'"') => Ok(Self(byte)),
            _ => Err("a delimiter is a tab, or ASCII punctuation other than the double quote"),
        }
    }
}
