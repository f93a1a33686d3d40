use anyhow::{Context, Result, bail, ensure};
use rust_decimal::Decimal;

const DECIMAL_MARKS: [char; 2] = ['.', ','];
const GROUP_MARKS: [char; 7] = ['.', ',', ' ', '\u{a0}', '\u{202f}', '\'', '’'];

/// Reads `12.34`, `12,34 €` or `EUR 1.234,50`. It refuses what is negative or could be read in two ways.
pub fn parse_amount(cell: &str, currency_signs: &[String]) -> Result<Decimal> {
    let is_negative = cell.starts_with('(') || cell.split(|c: char| c.is_ascii_digit()).next().is_some_and(has_minus);
    ensure!(!(is_negative && cell.contains(|c: char| c.is_ascii_digit())), "is negative");

    let number = currency_signs.iter().find_map(|sign| without_sign(cell, sign)).unwrap_or(cell).trim();
    if let Ok(amount) = Decimal::from_scientific(&number.replace(',', ".")) {
        ensure!(amount.scale() >= 2, "is in scientific notation, which may hide the cents; write it out in full");
        return Ok(amount);
    }
    let not_an_amount = || {
        let signs = currency_signs.join(" or ");
        format!("is not an amount such as 12.34 or 1.234,50, with at most {signs} beside it")
    };
    let (whole, fraction) = split_at_decimal_mark(number)?;
    let whole = ungrouped(whole).with_context(not_an_amount)?;
    let digits = format!("{whole}{fraction}");
    ensure!(!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()), not_an_amount());
    Decimal::from_str_exact(&format!("0{whole}.{fraction}")).ok().context("has too many digits for a price")
}

fn has_minus(text: &str) -> bool {
    text.contains(['-', '−'])
}

fn without_sign<'a>(cell: &'a str, sign: &str) -> Option<&'a str> {
    let before = cell.split_at_checked(sign.len()).filter(|(start, _)| start.eq_ignore_ascii_case(sign));
    let after = cell.split_at_checked(cell.len().checked_sub(sign.len())?);
    let after = after.filter(|(_, end)| end.eq_ignore_ascii_case(sign));
    before.map(|(_, rest)| rest).or(after.map(|(rest, _)| rest))
}

fn split_at_decimal_mark(number: &str) -> Result<(&str, &str)> {
    let Some(position) = number.rfind(DECIMAL_MARKS) else { return Ok((number, "")) };
    let (whole, mark, fraction) = (&number[..position], &number[position..=position], &number[position + 1..]);
    // A mark that is repeated can only separate thousands.
    if whole.contains(mark) {
        return Ok((number, ""));
    }
    if is_first_group(whole) && is_later_group(fraction) {
        bail!(
            "is ambiguous: `{mark}` may mark thousands or decimals; write {whole}{fraction} or {whole}{mark}{fraction}0"
        );
    }
    Ok((whole, fraction))
}

/// Takes out the thousands marks, provided that they are all alike and three digits apart.
pub fn ungrouped(whole: &str) -> Option<String> {
    let Some(mark) = whole.chars().find(|character| GROUP_MARKS.contains(character)) else {
        return Some(whole.to_owned());
    };
    let mut groups = whole.split(mark);
    (groups.next().is_some_and(is_first_group) && groups.all(is_later_group)).then(|| whole.replace(mark, ""))
}

fn is_first_group(text: &str) -> bool {
    matches!(text.as_bytes(), [b'1'..=b'9', rest @ ..] if rest.len() <= 2 && rest.iter().all(u8::is_ascii_digit))
}

fn is_later_group(text: &str) -> bool {
    text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit())
}
