use crate::support::*;

#[test]
fn every_layout_gives_the_same_product() {
    let plain = [HEADER, BOOK].concat();
    let semicolons = "ISBN;Title;Price EUR;Release date\n9780000000019;Salt, sand and stone;12,34;01.02.2013\n";
    for input in [
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain.replace('\n', ",,\n"),
        plain.trim_end().to_owned(),
        plain.replace(",\"", ", \"").replace("\",", "\" ,"),
        plain.replace("Price EUR", "\"Price\n(eur)\"").replace("Release date", " RELEASE_DATE "),
        format!("{HEADER}{}", BOOK.replace('\n', ",\n")),
        format!("Our books,,,,\n\n{HEADER},,,,\n  \n{BOOK}\n,,,,\n"),
        semicolons.to_owned(),
        semicolons.replace(';', "\t"),
        format!("sep=^\r\n{}", semicolons.replace(';', "^")),
        "Release date,Stock,Price EUR,Title,ISBN\n2013,,12.34,\"Salt, sand and stone\",9780000000019\n".to_owned(),
    ] {
        assert_eq!(convert(&input).as_deref(), Ok(PRODUCT), "{input:?}");
    }
}

#[test]
fn a_header_alone_gives_a_header_alone() {
    assert_eq!(convert(HEADER).unwrap(), "");
}

#[test]
fn a_faulty_header_is_explained() {
    assert_eq!(convert("").unwrap_err(), "there is no header with the columns ISBN, Title, Price EUR, Release date");
    assert_eq!(
        convert("ISBN;Title;Price USD\n").unwrap_err(),
        r#"line 1: the header lacks "Price EUR", "Release date"; it has "ISBN", "Title", "Price USD""#
    );
    assert_fails(convert(HEADER.replace("Author", "title")), "line 1: columns 2 and 3 are both \"Title\"");
    assert_fails(convert([BOOK, HEADER, BOOK].concat()), "line 1: the header lacks \"ISBN\"");
}

#[test]
fn lines_are_counted_as_an_editor_counts_them() {
    let input =
        format!("sep=,\n{HEADER}\n\n9780000000019,\"a\n\nb\",,1,2013\n,,,,\n\n9780000000019,\"c\nd\",,free,2013");
    for line_break in ["\n", "\r\n", "\r"] {
        assert_fails(convert(input.replace('\n', line_break)), "line 11, column 4 (Price EUR): \"free\"");
    }
}

#[test]
fn a_row_of_another_width_is_refused() {
    let unquoted = BOOK.replace('"', "");
    assert_fails(convert([HEADER, &unquoted].concat()), "line 2, column 6: the row has 6 cells and the header 5");
    assert_fails(convert([HEADER, "9780000000019,Salt\n"].concat()), "line 2, column 3: the row has only 2 of");
    // The cents would otherwise pass for a note.
    let split_price = "ISBN,Title,Release date,Price EUR,Note\n9780000000019,Salt,2013,12,34,\n";
    assert_fails(convert(split_price), "line 2, column 6: the row has 6 cells and the header 5");
}

#[test]
fn an_unclosed_quote_is_named_where_it_opens() {
    let unclosed = [HEADER, BOOK, &BOOK.replace("stone\"", "stone")].concat();
    let message = "line 3, column 2: the quote that opens this cell is never closed";
    assert_eq!(convert(&unclosed).unwrap_err(), message);
    assert_fails(convert([&unclosed, BOOK].concat()), message);
    assert_fails(convert(unclosed + &"no quote\n".repeat(200_000)), "line 3, column 2: the row is longer than 1 MiB");
    assert_fails(convert([HEADER, &BOOK.replace("sand", "\"sand\"")].concat()), "line 2, column 2: text follows");
}
