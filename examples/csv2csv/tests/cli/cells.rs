use crate::support::*;

const ISBN: usize = 0;
const TITLE: usize = 1;
const PRICE: usize = 3;
const DATE: usize = 4;

fn convert_with(position: usize, cell: &str) -> Result<String, String> {
    let quoted = format!("\"{}\"", cell.replace('"', "\"\""));
    let mut cells = ["9780000000019", "Salt", "A. Writer", "12.34", "2013-02-01"];
    cells[position] = &quoted;
    convert(format!("{HEADER}{}\n", cells.join(",")))
}

#[track_caller]
fn assert_read_as(position: usize, cells: &[&str], expected: &str) {
    let output_position = if position == PRICE { 2 } else { position };
    for cell in cells {
        let row = convert_with(position, cell).unwrap();
        assert_eq!(row.trim_end().split(';').nth(output_position), Some(expected), "{cell:?}");
    }
}

#[track_caller]
fn assert_refused(position: usize, cells: &[&str], cause: &str) {
    let name = HEADER.trim_end().split(',').nth(position).unwrap();
    for cell in cells {
        let start = format!("line 2, column {} ({name}): {cell:?} {cause}", position + 1);
        assert_fails(convert_with(position, cell), &start);
    }
}

#[test]
fn prices_have_two_decimals_and_halves_round_up() {
    for (price, expected) in [("0", "0.00"), ("10", "11.00"), ("0.15", "0.17"), ("0.35", "0.39"), ("0.004", "0.00")] {
        assert_read_as(PRICE, &[price], expected);
    }
    assert_read_as(PRICE, &["99999999999999999999.95"], "109999999999999999999.95");
}

#[test]
fn prices_may_be_spelt_in_many_ways() {
    assert_read_as(PRICE, &["12,34", "€12.34", "12,34\u{a0}€", "eur 12.34", " 12.3400 ", "1.234E+01"], "13.57");
    assert_read_as(PRICE, &["1,234.50", "1.234,50", "1 234,5", "1'234.50", "1234.500"], "1357.95");
    assert_read_as(PRICE, &["1.000.000"], "1100000.00");
}

#[test]
fn doubtful_prices_are_refused() {
    assert_refused(PRICE, &["1.234"], "is ambiguous: `.` may mark thousands or decimals; write 1234 or 1.2340");
    assert_refused(PRICE, &["12,345 €"], "is ambiguous");
    assert_refused(PRICE, &["-1.00", "€-1", "−1", "(1.00)"], "is negative");
    assert_refused(PRICE, &["$12.34", "n/a", "€", ".", "1,23.45", "12.3.4", "12 34", "1_000"], "is not an amount");
    assert_refused(PRICE, &["1.25E+03"], "is in scientific notation");
    assert_refused(PRICE, &["79228162514264337593543950335", &"9".repeat(40)], "has too many digits");
    assert_eq!(convert_with(PRICE, " ").unwrap_err(), "line 2, column 4 (Price EUR): the cell is empty");
}

#[test]
fn the_year_is_found_in_any_clear_date() {
    let numeric = ["01/02/2013", "2/13/2013", "13.02.2013", "2013/02/01", "20130201", "2013-02", "2013"];
    assert_read_as(DATE, &numeric, "2013");
    assert_read_as(DATE, &["1-Feb-2013", "Friday, February 1st, 2013", "Feb 2013"], "2013");
    assert_read_as(DATE, &["2013-12-31T23:30:00-05:00", "2/1/2013 9:05 PM"], "2013");
    assert_read_as(DATE, &["2012-02-29"], "2012");
}

#[test]
fn doubtful_dates_are_refused() {
    assert_refused(DATE, &["01/02/13", "soon", "0000-00-00"], "is not a date with a four-digit year");
    assert_refused(DATE, &["2013-02-29", "13/13/2013", "2012-2013"], "is not a date in the calendar");
    assert_refused(DATE, &["41306"], "looks like a spreadsheet's day number");
}

#[test]
fn isbns_lose_their_decoration() {
    let decorated = ["978-0-00-000001-9", "=\"9780000000019\"", "'9780000000019", "9,780,000,000,019.00"];
    assert_read_as(ISBN, &decorated, "9780000000019");
    assert_read_as(ISBN, &["0-00-000006-x"], "000000006X");
}

#[test]
fn mangled_isbns_are_refused() {
    assert_refused(ISBN, &["9.78E+12", "9,78e+12"], "is an ISBN that a spreadsheet has rounded");
    assert_refused(ISBN, &["100000002"], "is too short for an ISBN");
    assert_refused(ISBN, &["978000000001", "Total"], "is not an ISBN");
}

#[test]
fn a_title_never_becomes_a_formula() {
    assert_read_as(TITLE, &["=1+1", " =1+1", "\t=1+1", "\r=1+1"], "'=1+1");
    for title in ["+1", "-273 degrees", "@home"] {
        assert_read_as(TITLE, &[title], &format!("'{title}"));
    }
    assert_read_as(TITLE, &["C++ - a=b"], "C++ - a=b");
}

#[test]
fn damaged_titles_are_refused() {
    assert_refused(TITLE, &["#NAME?"], "is a spreadsheet's error code");
    assert_refused(TITLE, &["Sa\0lt", "caf\u{FFFD}"], "has an unreadable character");
}
