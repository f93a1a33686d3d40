//! The limits that a bundle gives a setting, for a value that is only known at run time. Null has none.

use std::fmt::Display;

use serde::de::DeserializeOwned;

use super::{Data, Misfit, convert};

/// `min` and `max` of a number.
pub fn number<T>(data: &Data, min: Option<T>, max: Option<T>) -> Result<(), Misfit>
where
    T: DeserializeOwned + Display + PartialOrd,
{
    let Some(number) = convert::<Option<T>>(data)? else { return Ok(()) };
    let holds = min.as_ref().is_none_or(|min| number >= *min) && max.as_ref().is_none_or(|max| number <= *max);
    if holds { Ok(()) } else { Err(outside(min, max)) }
}

/// `min` and `max` of a duration, as they were written.
pub fn duration(data: &Data, min: Option<&str>, max: Option<&str>) -> Result<(), Misfit> {
    let Some(duration) = convert::<Option<std::time::Duration>>(data)? else { return Ok(()) };
    let bound = |text: Option<&str>| text.and_then(di_env::text::duration);
    let holds = bound(min).is_none_or(|min| duration >= min) && bound(max).is_none_or(|max| duration <= max);
    if holds { Ok(()) } else { Err(outside(min, max)) }
}

/// `not_empty`
pub fn not_empty(data: &Data) -> Result<(), Misfit> {
    let is_empty = match data {
        Data::List(items) => items.is_empty(),
        Data::Map(entries) => entries.is_empty(),
        other => !other.is_null() && other.is_empty_text(),
    };
    if is_empty { Err(Misfit::harmless("it must not be empty".to_owned())) } else { Ok(()) }
}

fn outside(min: Option<impl Display>, max: Option<impl Display>) -> Misfit {
    Misfit::harmless(match (min, max) {
        (Some(min), Some(max)) => format!("it must be from {min} to {max}"),
        (Some(min), None) => format!("it must be at least {min}"),
        (None, Some(max)) => format!("it must be at most {max}"),
        (None, None) => String::new(),
    })
}
