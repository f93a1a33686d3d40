//! The processors of `%env(processor:NAME)%`. Generated code names those it uses, so the linker drops the rest.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use serde::Deserialize;

use super::{Data, convert};

type Processed = Result<Data, String>;

/// `string:`
pub fn string(data: Data) -> Processed {
    data.into_text().map(Data::Text)
}

/// `int:`
pub fn int(data: Data) -> Processed {
    convert(&data).map(Data::Int).map_err(|_| "is not a whole number".to_owned())
}

/// `float:`
pub fn float(data: Data) -> Processed {
    convert(&data).map(Data::Float).map_err(|_| "is not a number".to_owned())
}

/// `bool:`
pub fn bool(data: Data) -> Processed {
    truth(&data).map(Data::Bool)
}

/// `not:`
pub fn not(data: Data) -> Processed {
    truth(&data).map(|flag| Data::Bool(!flag))
}

fn truth(data: &Data) -> Result<bool, String> {
    if matches!(data, Data::Text(text) if text.trim().is_empty()) {
        return Ok(false);
    }
    let flag = convert(data).or_else(|_| convert::<f64>(data).map(|number| number != 0.0));
    flag.map_err(|_| "is not a boolean; use true, false, yes, no, on, off or a number".to_owned())
}

/// `trim:`
pub fn trim(data: Data) -> Processed {
    Ok(Data::Text(data.into_text()?.trim().to_owned()))
}

/// `file:`
pub fn file(data: Data) -> Processed {
    let content = std::fs::read_to_string(data.into_text()?);
    content.map(Data::Text).map_err(|error| format!("names a file that can't be read: {}", error.kind()))
}

/// `base64:`, in the standard or the URL-safe alphabet, padded or not.
pub fn base64(data: Data) -> Processed {
    let text = data.into_text()?.replace('-', "+").replace('_', "/").replace(char::is_whitespace, "");
    let bytes = STANDARD_NO_PAD.decode(text.trim_end_matches('=')).map_err(|_| "is not base64".to_owned())?;
    Ok(String::from_utf8(bytes).map_or_else(|binary| Data::Bytes(binary.into_bytes()), Data::Text))
}

/// `json:`
pub fn json(data: Data) -> Processed {
    let parsed = serde_json::from_str(&data.into_text()?);
    parsed.map(from_json).map_err(|error| format!("is not JSON, from line {}, column {}", error.line(), error.column()))
}

/// A user's processor, which may give a reason for refusing.
pub fn own(name: &str, data: Data, process: fn(&str) -> Result<Option<Data>, Option<&'static str>>) -> Processed {
    match process(&data.into_text()?) {
        Ok(Some(data)) => Ok(data),
        Ok(None) => Err(format!("is made by `{name}:` into something that is not plain data")),
        Err(Some(reason)) => Err(format!("is refused by `{name}:`: {reason}")),
        Err(None) => Err(format!("is refused by `{name}:`")),
    }
}

/// The result of a user's processor.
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
        return Err("has a quote that is never closed".to_owned());
    }
    fields.extend((!text.is_empty()).then_some(Data::Text(field)));
    Ok(Data::List(fields))
}
