//! Turns a file's bytes into text.

use crate::CollectVec;

/// Why bytes are no text, with a lossy copy in which the first fault can be shown.
pub struct Undecodable {
    pub lossy: String,
    /// The encoding that an XML declaration names, if it is one that we don't read.
    pub unsupported: Option<String>,
}

/// Bytes 0x80 to 0x9F of Windows-1252. All others are as in ISO-8859-1, where these are unused control codes.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

pub fn decode(bytes: Vec<u8>) -> Result<String, Undecodable> {
    match bytes.as_slice() {
        // Without a byte order mark, the first character is ASCII and gives the order away.
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => return utf16(&bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => return utf16(&bytes, u16::from_be_bytes),
        _ => {}
    }
    match declared_encoding(&bytes).filter(|_| !bytes.is_ascii()).as_deref() {
        // An editor that saves as UTF-8 leaves a declaration of UTF-16 standing.
        None | Some("utf-8" | "utf8" | "utf-16") => String::from_utf8(bytes).map_err(|error| Undecodable {
            lossy: String::from_utf8_lossy(error.as_bytes()).into_owned(),
            unsupported: None,
        }),
        Some("iso-8859-1" | "latin1" | "windows-1252" | "cp1252") => {
            let special = |byte: u8| WINDOWS_1252.get(usize::from(byte.checked_sub(0x80)?)).copied();
            Ok(bytes.iter().map(|&byte| special(byte).unwrap_or(char::from(byte))).collect())
        }
        Some(other) => {
            let ascii = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { char::REPLACEMENT_CHARACTER };
            Err(Undecodable { lossy: bytes.iter().map(ascii).collect(), unsupported: Some(other.to_owned()) })
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, rest) = bytes.as_chunks();
    let mut units: Vec<u16> = pairs.iter().copied().map(unit).collect_vec();
    if !rest.is_empty() {
        // Half a unit becomes a lone surrogate, so that it is reported like any other fault.
        units.push(0xd800);
    }
    String::from_utf16(&units).map_err(|_| Undecodable { lossy: String::from_utf16_lossy(&units), unsupported: None })
}

/// The `encoding` of a leading `<?xml … ?>`, in lower case.
fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    rest.split(['"', '\'']).nth(1).map(str::to_ascii_lowercase)
}
