//! Turns bytes into text.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};
use csv::{ByteRecord, StringRecord};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// ISO-8859-1 means Windows-1252, which has all its printable characters and adds `€` and curly quotes.
pub fn encoding_named(name: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .context("unknown encoding; use a name such as UTF-8, ISO-8859-1, windows-1250 or macintosh")
}

/// The encoding that a file's first bytes give away, if any.
pub fn announced_by(start: &[u8]) -> Result<Option<&'static Encoding>> {
    Ok(match start {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => bail!("this is a workbook; save it as CSV"),
        [0x1F, 0x8B, ..] => bail!("this is compressed; unpack it first"),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => bail!("this is UTF-32; save it as UTF-8"),
        [1..=255, 0, 1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255, ..] => Some(UTF_16BE),
        _ => Encoding::for_bom(start).map(|(encoding, _)| encoding),
    })
}

/// UTF-8 without a byte-order mark if the encoding is known, and otherwise the same bytes.
pub fn transcoded(bytes: Box<dyn Read>, encoding: Option<&'static Encoding>) -> Box<dyn Read> {
    Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).strip_bom(true).build(bytes))
}

/// Tells UTF-8 from the legacy encoding. ASCII is the same in both, so the first row with anything else decides,
/// however late it comes, and every later one must agree.
pub struct RowDecoder {
    legacy: &'static Encoding,
    /// The encoding, and the line that showed it.
    decided: Option<(&'static Encoding, u64)>,
}

impl RowDecoder {
    pub fn new(legacy: &'static Encoding) -> Self {
        Self { legacy, decided: None }
    }

    pub fn decode(&mut self, row: &ByteRecord, line: u64) -> Result<StringRecord> {
        let mut encoding = UTF_8;
        if let Some(first) = row.iter().position(|cell| !cell.is_ascii()) {
            let not_utf8 = row.iter().position(|cell| str::from_utf8(cell).is_err());
            encoding = if not_utf8.is_some() { self.legacy } else { UTF_8 };
            let (decided, decided_at) = *self.decided.get_or_insert((encoding, line));
            ensure!(
                decided == encoding,
                "line {line}, column {}: the encodings are mixed: this is {}, but line {decided_at} is {}; \
                 save the file as UTF-8, or name its encoding with --encoding",
                not_utf8.unwrap_or(first) + 1,
                encoding.name(),
                decided.name(),
            );
        }
        if encoding == WINDOWS_1252
            && let Some(column) = row.iter().position(is_unlike_western_text)
        {
            bail!(
                "line {line}, column {}: the encoding seems to be neither UTF-8 nor windows-1252; \
                 save the file as UTF-8, or name its encoding with --encoding",
                column + 1
            );
        }
        Ok(row.iter().map(|cell| encoding.decode_without_bom_handling(cell).0).collect())
    }
}

/// Any bytes decode as Windows-1252. Accents from DOS or an old Mac give themselves away as symbols within a word
/// (`caf‚`, `cafŽ`), and other alphabets as whole words of accented letters.
fn is_unlike_western_text(cell: &[u8]) -> bool {
    cell.windows(2).any(|pair| matches!(pair, [b'a'..=b'z', 0x81..=0x84 | 0x87..=0x90]))
        || cell.windows(5).any(|run| run.iter().all(|&byte| byte >= 0xC0))
}
