//! Reads a settings file in the format that its name or its first character shows.

use std::path::Path;

use di_source::ValueExt;

use crate::value::TreeValue;
use crate::{Diagnostic, Error, Kind, Source, Value, codes};

/// Gives null for an optional file that isn't there.
pub fn read(path: &Path, is_optional: bool) -> Result<Value, Error> {
    let is_missing = matches!(path.try_exists(), Ok(false));
    if is_missing && is_optional {
        return Ok(().into());
    }
    let source = Source::read(path, path.display().to_string()).map_err(|fault| match std::env::current_dir() {
        Ok(folder) if is_missing && path.is_relative() => {
            fault.help(format!("create it, or fix the path, which starts at `{}`", folder.display()))
        }
        _ if is_missing => fault.help("create it, or fix the path"),
        _ => fault,
    })?;
    parse(&source)
}

pub fn parse(source: &Source) -> Result<Value, Error> {
    let extension = Path::new(source.name()).extension().map(|extension| extension.to_string_lossy().to_lowercase());
    match extension.as_deref() {
        Some("yaml" | "yml" | "json") => yaml(source),
        Some("xml") => xml(source),
        Some("toml") => toml(source),
        Some(format @ ("ini" | "properties" | "ron" | "json5")) => Err(unsupported(
            source,
            &format.to_uppercase(),
            "write it as TOML, YAML, JSON or XML, or parse it yourself and pass the result to `Loader::layer`",
        )),
        _ if source.text().trim_start().starts_with('<') => xml(source),
        _ => match yaml(source) {
            Ok(value) if value.is_collection() || value.is_null() => Ok(value),
            _ if is_named_like_env_file(source.name()) => {
                let message = format!("`{}` has variables, and is no file of settings", source.name());
                Err(Diagnostic::error(codes::UNUSABLE_LAYER, message).help("read it with `env_file`").into())
            }
            other => other,
        },
    }
}

/// `.env`, `.env.local` or `prod.env`.
fn is_named_like_env_file(path: &str) -> bool {
    let name = Path::new(path).file_name().unwrap_or_default().to_string_lossy();
    name.ends_with(".env") || name.starts_with(".env.")
}

#[cfg(feature = "toml")]
fn toml(source: &Source) -> Result<Value, Error> {
    di_source::from_toml(source).map(without_schema)
}

#[cfg(not(feature = "toml"))]
fn toml(source: &Source) -> Result<Value, Error> {
    Err(unsupported(source, "TOML", "write it as YAML or JSON, or turn on di-config's `toml` feature"))
}

fn yaml(source: &Source) -> Result<Value, Error> {
    Value::from_yaml(source).map(without_schema)
}

/// A top-level `$schema` is how a file tells an editor where its schema is.
fn without_schema(mut value: Value) -> Value {
    if let Kind::Map(map) = value.kind_mut() {
        map.remove("$schema");
    }
    value
}

#[cfg(feature = "xml")]
fn xml(source: &Source) -> Result<Value, Error> {
    crate::Element::from_xml(source).map(|root| Value::from_element(&root))
}

#[cfg(not(feature = "xml"))]
fn xml(source: &Source) -> Result<Value, Error> {
    Err(unsupported(source, "XML", "write it as YAML or JSON, or turn on di-config's `xml` feature"))
}

fn unsupported(source: &Source, format: &str, way_out: &str) -> Error {
    let message = format!("`{}` is {format}, which this program does not read", source.name());
    Diagnostic::error(codes::UNUSABLE_LAYER, message).help(way_out).into()
}
