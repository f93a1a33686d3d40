//! Builds values from a TOML document. Nothing outside this module knows the parser.

use ::toml::Spanned;
use ::toml::de::{DeTable, DeValue};

use crate::limits::{self, MAX_FAULTS};
use crate::{CollectVec, Diagnostic, Error, Kind, Map, OrderBy, Source, Value, codes};

/// Reads a document. A date or a time is text.
///
/// # Errors
///
/// The text isn't TOML, or nests too deeply.
pub fn read(source: &Source) -> Result<Value, Error> {
    if let Some(at) = lone_carriage_return(source.text()) {
        let fault =
            Diagnostic::harmless_syntax_error("a line ends in a carriage return alone, which TOML doesn't allow");
        return Err(fault.at(&source.origin(at..at + 1), "").harmless_help("save it with LF or CRLF line ends").into());
    }
    let (root, errors) = DeTable::parse_recoverable(source.text());
    let mut faults = errors.iter().take(MAX_FAULTS).map(|error| syntax_error(source, error)).collect_vec();
    // The first fault of a line brings others with it.
    faults.order_by(|fault| fault.labels().first().map(|label| label.origin().position()));
    faults.dedup_by_key(|fault| Some(fault.labels().first()?.origin().position()?.0));
    if !faults.is_empty() {
        return Err(faults.into_iter().collect());
    }
    Ok(Value::new(table(source, root.get_ref(), 1)?, source.origin(0..source.text().len())))
}

fn lone_carriage_return(text: &str) -> Option<usize> {
    text.match_indices('\r').map(|(at, _)| at).find(|at| !text[at + 1..].starts_with('\n'))
}

/// The parser's messages say what it expected, and quote nothing of the file.
fn syntax_error(source: &Source, error: &::toml::de::Error) -> Diagnostic {
    Diagnostic::harmless_syntax_error(format!("this is not valid TOML: {}", error.message()))
        .at(&source.origin(error.span().unwrap_or(0..0)), "")
        .harmless_help(
            "write `key = value` and each key once, with text in quotes; between single quotes, `\\` is text",
        )
}

fn table(source: &Source, entries: &DeTable<'_>, depth: usize) -> Result<Kind, Diagnostic> {
    let mut written = entries.iter().collect_vec();
    written.order_by(|(key, _)| key.span().start);
    let mut map = Map::default();
    for (key, item) in written {
        map.insert(&**key.get_ref(), source.origin(key.span()), value(source, item, depth + 1)?);
    }
    Ok(Kind::Map(map))
}

fn value(source: &Source, written: &Spanned<DeValue<'_>>, depth: usize) -> Result<Value, Diagnostic> {
    let origin = source.origin(written.span());
    limits::check_depth(depth, &origin)?;
    let too_large = || {
        let fault = Diagnostic::error(codes::INVALID_VALUE, "this number is too large");
        fault.at(&origin, "").help("put it in quotes if it is text")
    };
    let kind = match written.get_ref() {
        DeValue::Boolean(flag) => Kind::Bool(*flag),
        DeValue::Integer(it) => Kind::Int(i128::from_str_radix(it.as_str(), it.radix()).map_err(|_| too_large())?),
        DeValue::Float(it) => Kind::Float(it.as_str().parse().map_err(|_| too_large())?),
        DeValue::String(text) => Kind::String(multiline(text, &source.text()[written.span()])),
        DeValue::Datetime(_) => Kind::String(source.text()[written.span()].to_owned()),
        DeValue::Array(items) => Kind::List(items.iter().map(|item| value(source, item, depth + 1)).try_collect_vec()?),
        DeValue::Table(entries) => table(source, entries, depth)?,
    };
    Ok(Value::new(kind, origin))
}

/// Text over several lines has `\n` between them, whichever line ends the file has.
fn multiline(text: &str, written: &str) -> String {
    if !written.contains('\r') {
        return text.to_owned();
    }
    let clean = written.replace("\r\n", "\n");
    DeValue::parse(&clean)
        .ok()
        .and_then(|it| Some(it.get_ref().as_str()?.to_owned()))
        .unwrap_or_else(|| text.to_owned())
}
