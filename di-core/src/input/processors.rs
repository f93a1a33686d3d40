//! The processors of `%env(processor:NAME)%`. Generated code names those it uses, so the linker drops the rest.

use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD};
use serde::Deserialize;

pub use super::urls::{query_string, url, urlencode};
use super::{Data, convert};

/// What a processor gives.
pub type Processed = Result<Data, Refusal>;

/// Why a processor gives nothing, in words that follow the variable's name.
pub enum Refusal {
    /// `default:` makes up for this.
    Missing(String),
    /// The value is there, and wrong.
    Malformed(String),
}

impl<T: Into<String>> From<T> for Refusal {
    fn from(words: T) -> Self {
        Self::Malformed(words.into())
    }
}

/// `string:`
pub fn string(data: Data) -> Processed {
    Ok(Data::Text(data.into_text()?))
}

/// `int:`
pub fn int(data: Data) -> Processed {
    // Up to here, a float has every whole number.
    const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    let from_float =
        || convert::<f64>(&data).ok().filter(|it| it.fract() == 0.0 && it.abs() < EXACT).map(|it| it as i128);
    let number = if data.is_null() { Some(0) } else { convert(&data).ok().or_else(from_float) };
    Ok(Data::Int(number.ok_or("is not a whole number")?))
}

/// `float:`
pub fn float(data: Data) -> Processed {
    Ok(Data::Float(if data.is_null() { 0.0 } else { convert(&data).map_err(|_| "is not a number")? }))
}

/// `bool:`
pub fn bool(data: Data) -> Processed {
    truth(&data).map(Data::Bool)
}

/// `not:`
pub fn not(data: Data) -> Processed {
    truth(&data).map(|flag| Data::Bool(!flag))
}

fn truth(data: &Data) -> Result<bool, Refusal> {
    if data.is_null() || convert::<String>(data).is_ok_and(|text| text.trim().is_empty()) {
        return Ok(false);
    }
    let from_number = || convert::<f64>(data).ok().filter(|number| number.is_finite()).map(|number| number != 0.0);
    let flag = convert(data).ok().or_else(from_number);
    Ok(flag.ok_or("is not a boolean; use true, false, yes, no, on, off or a number")?)
}

/// `trim:`
pub fn trim(data: Data) -> Processed {
    Ok(match data {
        Data::Bytes(bytes) => Data::Bytes(match std::str::from_utf8(&bytes) {
            Ok(text) => text.trim().into(),
            Err(_) => bytes.trim_ascii().to_vec(),
        }),
        other => Data::Text(other.into_text()?.trim().to_owned()),
    })
}

/// `file:`
pub fn file(data: Data) -> Processed {
    let path = data.into_text()?;
    std::fs::read(&path).map(Data::Bytes).map_err(|error| {
        let words = format!("names a file that can't be read: {}", error.kind());
        let is_absent = !Path::new(&path).is_file() && error.kind() != std::io::ErrorKind::PermissionDenied;
        if is_absent { Refusal::Missing(words) } else { Refusal::Malformed(words) }
    })
}

/// `base64:`, in the standard or the URL-safe alphabet, padded or not.
pub fn base64(data: Data) -> Processed {
    let text = data.into_text()?.replace('-', "+").replace('_', "/").replace(char::is_whitespace, "");
    let engine = GeneralPurpose::new(&base64::alphabet::STANDARD, NO_PAD.with_decode_allow_trailing_bits(true));
    Ok(Data::Bytes(engine.decode(text.trim_end_matches('=')).map_err(|_| "is not base64")?))
}

/// `json:`
pub fn json(data: Data) -> Processed {
    let parsed = serde_json::from_str(data.into_text()?.trim_start_matches('\u{feff}'));
    Ok(from_json(
        parsed.map_err(|error| format!("is not JSON, from line {}, column {}", error.line(), error.column()))?,
    ))
}

/// A user's processor, which may give a reason for refusing.
pub fn own(name: &str, data: Data, process: fn(&str) -> Result<Option<Data>, Option<&'static str>>) -> Processed {
    match process(&data.into_text()?) {
        Ok(Some(data)) => Ok(data),
        Ok(None) => Err(format!("is made by `{name}:` into something that is not plain data").into()),
        Err(Some(reason)) => Err(format!("is refused by `{name}:`: {reason}").into()),
        Err(None) => Err(format!("is refused by `{name}:`").into()),
    }
}

/// The result of a user's processor, or a setting.
pub fn plain(value: &impl serde::Serialize) -> Option<Data> {
    serde_json::to_value(value).ok().map(from_json)
}

fn from_json(value: serde_json::Value) -> Data {
    use serde_json::Value;
    match value {
        Value::Null => Data::Null,
        Value::Bool(flag) => Data::Bool(flag),
        Value::Number(number) => {
            // `Number::as_i128` would need a much newer `serde_json`.
            i128::deserialize(&number).ok().map(Data::Int).or(number.as_f64().map(Data::Float)).unwrap_or(Data::Null)
        }
        Value::String(text) => Data::Text(text),
        Value::Array(items) => Data::List(items.into_iter().map(from_json).collect()),
        Value::Object(entries) => Data::Map(entries.into_iter().map(|(key, value)| (key, from_json(value))).collect()),
    }
}

/// `csv:`, one line of fields. A field in double quotes may hold commas, and `""` for a quote.
pub fn csv(data: Data) -> Processed {
    let text = data.into_text()?;
    let text = text.trim_end_matches(['\r', '\n']);
    let (mut fields, mut field, mut quoted) = (Vec::new(), String::new(), false);
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '"' if quoted && characters.next_if_eq(&'"').is_some() => field.push('"'),
            '"' if quoted => quoted = false,
            '"' if field.trim().is_empty() => (field, quoted) = (String::new(), true),
            ',' if !quoted => fields.push(Data::Text(std::mem::take(&mut field))),
            other => field.push(other),
        }
    }
    if quoted {
        return Err("has a quote that is never closed".into());
    }
    fields.extend((!text.is_empty()).then_some(Data::Text(field)));
    Ok(Data::List(fields))
}
