//! Makes a value by `FromStr`, for a type that serde can't make.

use std::str::FromStr;

use super::{Data, Misfit, convert};
use crate::Error;

/// Words a type's own error. Generated code passes it in, since only that knows what the error implements.
pub type Explain<T> = fn(<T as FromStr>::Err) -> Error;

/// Makes a `V` of a value, by parsing one `T` or several.
pub type Parser<T, V> = fn(&Data, Explain<T>) -> Result<V, Misfit>;

fn parse<T: FromStr>(text: &str, explain: Explain<T>) -> Result<T, Misfit> {
    text.parse().map_err(|error| serde::de::Error::custom(explain(error)))
}

/// For a `T`.
pub fn one<T: FromStr>(data: &Data, explain: Explain<T>) -> Result<T, Misfit> {
    parse(&convert::<String>(data)?, explain)
}

/// For an `Option<T>`.
pub fn option<T: FromStr>(data: &Data, explain: Explain<T>) -> Result<Option<T>, Misfit> {
    convert::<Option<String>>(data)?.map(|text| parse(&text, explain)).transpose()
}

/// For a `Vec<T>`.
pub fn list<T: FromStr>(data: &Data, explain: Explain<T>) -> Result<Vec<T>, Misfit> {
    convert::<Vec<String>>(data)?.iter().map(|text| parse(text, explain)).collect()
}
