//! Reads a setting as a `Deserialize` type. A variable has no kind of its own, so the type decides.

use std::borrow::Cow;
use std::cell::RefCell;

use serde::de::DeserializeOwned;

use super::{deserializer, unread_keys};
use crate::{CollectVec, Diagnostic, Kind, Origin, Source, Value, ValueExt, codes};

/// The name by which `Secret` makes itself known to the reader.
pub const SECRET: &str = "$di_config::Secret";

/// Each such part doubles the readings that are tried.
const MOST_DOUBTFUL: usize = 10;

/// The result, and the origins of what was read as a `Secret`.
pub fn read<T: DeserializeOwned>(value: &Value) -> (Result<T, Diagnostic>, Vec<Origin>) {
    let (secrets, mut value) = (RefCell::default(), Cow::Borrowed(value));
    let fits = |value: &Value| deserializer::read::<T>(value, &RefCell::default()).is_ok();
    let outcome = loop {
        let (read, reading) = match first_reading::<T>(&value, &secrets) {
            Ok(found) => found,
            Err(fault) => break Err(fault),
        };
        let reading = reading.as_ref().unwrap_or(&value);
        let Some(unread) = unread_keys::find(reading, &fits) else { break Ok(read) };
        let Some(respelt) = unread.respelt(reading, &fits) else {
            let fault = Diagnostic::error(codes::INVALID_VALUE, deserializer::NO_SUCH_KEY);
            break Err(fault.at(unread.entry.value().origin(), "this value does not fit"));
        };
        value = Cow::Owned(respelt);
    };
    (outcome, secrets.into_inner())
}

/// The result, and the reading of the value that gave it, unless that is the value itself.
fn first_reading<T: DeserializeOwned>(
    value: &Value,
    secrets: &RefCell<Vec<Origin>>,
) -> Result<(T, Option<Value>), Diagnostic> {
    let mut fault = match deserializer::read(value, secrets) {
        Ok(read) => return Ok((read, None)),
        Err(fault) => fault,
    };
    // A flattened or untagged type doesn't say which kind it wants, so the other readings are tried.
    let doubtful = doubtful_parts(value);
    let mut choices = (1..1_u32 << doubtful.len().min(MOST_DOUBTFUL)).collect_vec();
    choices.push(u32::MAX);
    for choice in choices {
        let reading = with_readings(value, &doubtful, choice);
        match deserializer::read(&reading, secrets) {
            Ok(read) => return Ok((read, Some(reading))),
            Err(other) if fault.is_of_kind && !other.is_of_kind => fault = other,
            Err(_) => {}
        }
    }
    Err(fault.at(value))
}

/// What a variable's text means as YAML. A number that isn't spelt plainly, such as `007` or `1.10`, stays text.
pub fn spelt_out(variable: &Value) -> Option<Value> {
    let text = variable.origin().variable().and(variable.as_str())?;
    let mut read = Value::from_yaml(&Source::new("", text)).ok()?;
    let is_scalar = !matches!(read.kind(), Kind::List(_) | Kind::Map(_));
    read.walk(&mut |part| {
        let plain = match part.kind() {
            Kind::Bool(flag) => flag.to_string(),
            Kind::Int(number) => number.to_string(),
            Kind::Float(number) => format!("{number:?}"),
            _ => return,
        };
        if let Some(written) = part.origin().text().filter(|written| !is_scalar && *written != plain) {
            *part.kind_mut() = Kind::String(written.to_owned());
        }
    });
    Some(read.relocated(&|_| variable.origin().clone()))
}

/// A variable's name has no case and only underscores, so `MAX_SIZE` is `max-size` or `maxSize`.
pub fn matching_name<'n>(key: &str, names: &[&'n str]) -> Option<&'n str> {
    let folded = |name: &str, sign| name.to_lowercase().replace(['_', '-', '.'], sign);
    let alike = |sign| names.iter().find(|name| folded(name, sign) == folded(key, sign));
    names.iter().find(|name| **name == key).or_else(|| alike("_")).or_else(|| alike("")).copied()
}

/// The parts that have another reading, each by its position in a walk.
fn doubtful_parts(value: &Value) -> Vec<(usize, Kind)> {
    let (mut parts, mut position) = (Vec::new(), 0);
    value.clone().walk(&mut |part| {
        let is_untyped = part.origin().variable().is_some();
        let other = match part.kind() {
            Kind::String(_) => spelt_out(part).map(Value::into_kind).filter(|kind| kind != part.kind()),
            Kind::Bool(flag) if is_untyped => Some(Kind::String(flag.to_string())),
            Kind::Int(number) if is_untyped => Some(Kind::String(number.to_string())),
            Kind::Float(number) if is_untyped => Some(Kind::String(format!("{number:?}"))),
            _ => None,
        };
        parts.extend(other.map(|kind| (position, kind)));
        position += 1;
    });
    parts
}

/// Each bit of `choice` gives one of the doubtful parts its other reading.
fn with_readings(value: &Value, doubtful: &[(usize, Kind)], choice: u32) -> Value {
    let is_chosen = |number: usize| choice == u32::MAX || (number < MOST_DOUBTFUL && choice >> number & 1 == 1);
    let (mut value, mut position, mut inserted) = (value.clone(), 0, 0);
    value.walk(&mut |part| {
        // The walk goes on into what was just put in.
        if inserted > 0 {
            inserted -= 1;
            return;
        }
        if let Ok(number) = doubtful.binary_search_by_key(&position, |(at, _)| *at)
            && is_chosen(number)
        {
            *part.kind_mut() = doubtful[number].1.clone();
            part.walk(&mut |_| inserted += 1);
            inserted -= 1;
        }
        position += 1;
    });
    value
}
