//! Gives an unquoted scalar its type.

use crate::Kind;

/// Null, a boolean or a number if the unquoted text is spelt like one, and otherwise the text.
pub fn resolve(text: &str) -> Kind {
    let is = |word: &str| text.eq_ignore_ascii_case(word);
    if text.is_empty() || text == "~" || is("null") {
        Kind::Null
    } else if is("true") || is("false") {
        Kind::Bool(is("true"))
    } else {
        number(text).unwrap_or_else(|| Kind::String(text.to_owned()))
    }
}

fn number(text: &str) -> Option<Kind> {
    if !matches!(text.as_bytes(), [b'0'..=b'9' | b'-' | b'+' | b'.', ..]) {
        return None;
    }
    let sign: i8 = if text.starts_with('-') { -1 } else { 1 };
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text).to_ascii_lowercase();
    match unsigned.as_str() {
        ".inf" => return Some(Kind::Float(f64::INFINITY * f64::from(sign))),
        ".nan" => return Some(Kind::Float(f64::NAN)),
        other if !other.starts_with(|c: char| c.is_ascii_digit() || c == '.') => return None,
        _ => {}
    }
    let digits = unsigned.replace('_', "");
    let int = |digits: &str, radix: u32| {
        let number = i128::try_from(u128::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?);
        Some(Kind::Int(number.ok()? * i128::from(sign)))
    };
    if let Some(hex) = digits.strip_prefix("0x") {
        int(hex, 16)
    } else if let Some(octal) = digits.strip_prefix("0o") {
        int(octal, 8)
    } else if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        // `007` stays text: it could be decimal, octal or a code.
        (digits.len() == 1 || !digits.starts_with('0')).then(|| int(&digits, 10))?
    } else {
        digits
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite())
            .map(|number| Kind::Float(number * f64::from(sign)))
    }
}
