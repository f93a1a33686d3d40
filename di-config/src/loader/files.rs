//! Reads a settings file in the format that its name or its first character shows.

use std::path::Path;

use di_source::ValueExt;

use crate::{Diagnostic, Error, Kind, Source, Value, codes};

/// Gives nothing for an optional file that isn't there.
pub fn read(path: &Path, is_optional: bool) -> Result<Option<Value>, Error> {
    let is_missing = matches!(path.try_exists(), Ok(false));
    if is_missing && is_optional {
        return Ok(None);
    }
    let source = Source::read(path, path.display().to_string()).map_err(|fault| match std::env::current_dir() {
        Ok(folder) if is_missing && path.is_relative() => {
            fault.help(format!("create it, or fix the path, which starts at `{}`", folder.display()))
        }
        _ if is_missing => fault.help("create it, or fix the path"),
        _ => fault,
    })?;
    parse(&source).map(Some)
}

pub fn parse(source: &Source) -> Result<Value, Error> {
    let extension = Path::new(source.name()).extension().map(|extension| extension.to_string_lossy().to_lowercase());
    match extension.as_deref() {
        Some("yaml" | "yml" | "json") => yaml(source),
        Some("xml") => xml(source),
        Some(format @ ("toml" | "ini" | "properties" | "ron" | "json5")) => Err(unsupported(
            source,
            &format.to_uppercase(),
            "write it as YAML, JSON or XML, or parse it yourself and pass the result to `Loader::layer`",
        )),
        _ if source.text().trim_start().starts_with('<') => xml(source),
        _ => yaml(source),
    }
}

/// A top-level `$schema` is how a JSON file tells an editor where its schema is.
fn yaml(source: &Source) -> Result<Value, Error> {
    let mut value = Value::from_yaml(source)?;
    if let Kind::Map(map) = value.kind_mut() {
        map.remove("$schema");
    }
    Ok(value)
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
