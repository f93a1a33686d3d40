//! Gives XML text its type.

use crate::{Kind, Origin, Value};

/// Null, a boolean or a number if the text is spelt like one, and otherwise the text.
pub fn typed(text: &str, origin: &Origin) -> Value {
    let is = |word: &str| text.eq_ignore_ascii_case(word);
    let kind = if is("null") {
        Kind::Null
    } else if is("true") || is("false") {
        Kind::Bool(is("true"))
    } else {
        number(text.trim_ascii()).unwrap_or_else(|| Kind::String(text.to_owned()))
    };
    Value::new(kind, origin.clone())
}

fn number(text: &str) -> Option<Kind> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    let int = |digits: &str, radix: u32| {
        let number = i128::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with(['-', '+']))?;
        Some(Kind::Int(if text.starts_with('-') { -number } else { number }))
    };
    match text.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => return int(digits, 16),
        Some(("0b", digits)) => return int(digits, 2),
        _ if text == "-0" => return None,
        _ => {}
    }
    if !unsigned.bytes().all(|byte| byte.is_ascii_digit()) {
        return text.parse().ok().filter(|number: &f64| number.is_finite()).map(Kind::Float);
    }
    match unsigned.strip_prefix('0') {
        None | Some("") => int(unsigned, 10),
        // `0755` is octal, but `007` and `089` are codes.
        Some(digits) => int(digits, 8).filter(|_| digits == "0" || !digits.starts_with('0')),
    }
}
