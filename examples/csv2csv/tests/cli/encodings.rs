use crate::support::*;

const TITLE: &str = "Café ‘9 €’";
const TITLE_IN_1252: &[u8] = b"Caf\xE9 \x919 \x80\x92";

fn book(title: impl AsRef<[u8]>) -> Vec<u8> {
    [b"9780000000019,", title.as_ref(), b",,12.34,2013\n"].concat()
}

fn list(title: impl AsRef<[u8]>) -> Vec<u8> {
    [HEADER.into(), book(title)].concat()
}

fn product(title: &str) -> String {
    PRODUCT.replace("Salt, sand and stone", title)
}

#[test]
fn unicode_and_windows_1252_are_told_apart() {
    let text = String::from_utf8(list(TITLE)).unwrap();
    assert_eq!(convert(list(TITLE_IN_1252)), Ok(product(TITLE)));
    for text in [format!("\u{FEFF}{text}"), text] {
        assert_eq!(convert(&text), Ok(product(TITLE)));
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(convert(text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()), Ok(product(TITLE)));
        }
    }
}

#[test]
fn the_first_accent_may_come_megabytes_into_a_pipe() {
    let long_title = "a".repeat(1000);
    for title in [TITLE.as_bytes(), TITLE_IN_1252] {
        let input = [HEADER.into(), book(&long_title).repeat(2000), book(title)].concat();
        assert!(convert(input) == Ok(product(&long_title).repeat(2000) + &product(TITLE)));
    }
}

#[test]
fn mixed_encodings_are_refused() {
    assert_fails(
        convert([list(TITLE), book(TITLE_IN_1252)].concat()),
        "line 3, column 2: the encodings are mixed: this is windows-1252, but line 2 is UTF-8",
    );
    assert_fails(
        convert([list(TITLE_IN_1252), book(TITLE)].concat()),
        "line 3, column 2: the encodings are mixed: this is UTF-8, but line 2 is windows-1252",
    );
}

#[test]
fn another_encoding_must_be_named() {
    for (encoding, bytes, title) in
        [("macintosh", &b"Caf\x8E"[..], "Café"), ("windows-1251", b"\xCA\xED\xE8\xE3\xE0", "Книга")]
    {
        assert_fails(convert(list(bytes)), "line 2, column 2: the encoding seems to be neither");
        let output = run(&mut csv2csv(&["convert", "-", "--encoding", encoding]), list(bytes));
        assert_eq!(output, Ok([OUTPUT_HEADER, &product(title)].concat()));
    }
}

#[test]
fn a_workbook_is_recognised() {
    assert_eq!(convert(b"PK\x03\x04\x14\x00").unwrap_err(), "this is a workbook; save it as CSV");
}
