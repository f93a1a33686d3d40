//! Fills in `%name%`. A fault is recorded once, and leaves [`Kind::Invalid`] behind.

pub mod template;

use std::collections::HashMap;

use di_source::{Diagnostic, Origin, limit_passed};
use indexmap::{IndexMap, IndexSet};
use template::Piece;

use crate::codes;
use crate::model::definition::{Kind, Value, Written};
use crate::model::suggestions::Suggestions;

/// How the name of a parameter starts that holds the path of a processor for `%env(…)%`.
pub const PROCESSOR: &str = "env_processor(";

const MAX_EXPANDED_MIB: usize = 32;
/// Roughly what each `%` costs while a text is taken apart.
const PIECE_BYTES: usize = 256;
const MAX_DEPTH: usize = 64;

pub struct Resolver<'a> {
    parameters: &'a IndexMap<String, Value>,
    resolved: HashMap<&'a str, Value>,
    expanded_bytes: usize,
    is_past_limit: bool,
    suggestions: Suggestions,
    pub faults: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    pub fn new(parameters: &'a IndexMap<String, Value>) -> Self {
        Self {
            parameters,
            resolved: HashMap::new(),
            expanded_bytes: 0,
            is_past_limit: false,
            suggestions: Suggestions::default(),
            faults: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn resolve(&mut self, value: &mut Value) {
        for name in self.used_by(value) {
            self.prepare(name);
        }
        self.substitute(value);
    }

    pub fn parameter(&mut self, name: &str) -> Option<Value> {
        let (name, _) = self.parameters.get_key_value(name)?;
        self.prepare(name);
        self.resolved.get(name.as_str()).cloned()
    }

    /// For a class or a path, which must be known at build time.
    pub fn text(&mut self, written: &Written) -> Option<String> {
        let mut value = Value::new(Kind::Text(written.text.clone()), &written.origin);
        self.resolve(&mut value);
        let text = value.as_str().and_then(template::literal);
        if text.is_none() && !matches!(value.kind, Kind::Invalid) {
            self.faults.push(
                Diagnostic::error(codes::PARAMETER_IN_TEXT, "this must be text that is known at build time")
                    .at(&written.origin, format!("this is {}", value.describe()))
                    .help("use a parameter that holds plain text; to choose a service at run time, use `select`"),
            );
        }
        text
    }

    fn used_by(&self, value: &Value) -> Vec<&'a str> {
        let mut names = Vec::new();
        value.walk(&mut |part| {
            let texts: Vec<&str> = match &part.kind {
                Kind::Text(text) => vec![text],
                Kind::Map(entries) => entries.iter().map(|(key, _)| key.text.as_str()).collect(),
                _ => return,
            };
            for piece in texts.into_iter().filter(|text| text.contains('%')).flat_map(template::parse) {
                if let Piece::Parameter(name) = piece {
                    names.extend(self.parameters.get_key_value(&name).map(|(name, _)| name.as_str()));
                }
            }
        });
        names
    }

    /// Resolves a parameter after those it uses. The stack is explicit, since a chain may be long.
    fn prepare(&mut self, name: &'a str) {
        if self.resolved.contains_key(name) {
            return;
        }
        let mut path: IndexSet<&str> = IndexSet::new();
        let mut pending = vec![vec![name]];
        while let Some(siblings) = pending.last_mut() {
            let Some(next) = siblings.pop() else {
                pending.pop();
                if let Some(finished) = path.pop().filter(|name| !self.resolved.contains_key(name)) {
                    let mut value = self.parameters[finished].clone();
                    self.substitute(&mut value);
                    self.resolved.insert(finished, value);
                }
                continue;
            };
            if self.resolved.contains_key(next) {
                continue;
            }
            match path.insert_full(next) {
                (_, true) => pending.push(self.used_by(&self.parameters[next])),
                (start, false) => {
                    let steps: Vec<_> =
                        path[start..].iter().map(|name| (*name, &self.parameters[*name].origin)).collect();
                    self.faults.push(
                        crate::compiler::graph::cycle_error("parameters", &steps)
                            .help("give one of them a value of its own"),
                    );
                    self.resolved
                        .extend(steps.into_iter().map(|(name, origin)| (name, Value::new(Kind::Invalid, origin))));
                }
            }
        }
    }

    fn substitute(&mut self, value: &mut Value) {
        if let Kind::Map(entries) = &mut value.kind {
            for (key, _) in entries.iter_mut().filter(|(key, _)| key.text.contains('%')) {
                key.text = self.join(template::parse(&key.text), &key.origin).unwrap_or_default();
            }
        }
        let Some(text) = value.as_str().filter(|text| text.contains('%')) else {
            return value.each_part_mut(|part| self.substitute(part));
        };
        let pieces = template::parse(text);
        self.warnings.extend(unclosed_variable(text, &pieces, &value.origin));
        let resolved = match pieces.as_slice() {
            [Piece::Parameter(name)] => self.look_up(name, &value.origin).map(|found| Value {
                used_at: Some(value.origin.clone()),
                parameter: Some(name.as_str().into()),
                ..found
            }),
            _ => self.join(pieces, &value.origin).map(|text| Value { kind: Kind::Text(text), ..value.clone() }),
        };
        *value = resolved.unwrap_or_else(|| Value::new(Kind::Invalid, &value.origin));
    }

    fn join(&mut self, pieces: Vec<Piece>, origin: &Origin) -> Option<String> {
        let (mut joined, mut is_valid) = (Vec::new(), true);
        for piece in pieces {
            let parts = match piece {
                Piece::Parameter(name) => self.pieces_of(&name, origin),
                other => Some(vec![other]),
            };
            is_valid &= parts.is_some();
            parts.into_iter().flatten().for_each(|part| template::push(&mut joined, part));
        }
        is_valid.then(|| template::write(&joined))
    }

    fn pieces_of(&mut self, name: &str, origin: &Origin) -> Option<Vec<Piece>> {
        let value = self.look_up(name, origin)?;
        match &value.kind {
            Kind::Text(text) => return Some(template::parse(text)),
            Kind::Int(number) => return Some(vec![Piece::Text(number.to_string())]),
            Kind::Float(number) => {
                self.warnings.extend(respelt(name, &value, &number.to_string(), origin));
                return Some(vec![Piece::Text(number.to_string())]);
            }
            Kind::Bool(_) => return value.scalar_text().map(|text| vec![Piece::Text(text)]),
            _ => {}
        }
        self.faults.push(
            Diagnostic::error(
                codes::PARAMETER_IN_TEXT,
                format!("the parameter `{name}` is {}, which can't be part of a text", value.describe()),
            )
            .at(&origin.narrow(&format!("%{name}%")), "used inside text here")
            .also(&value.origin, "its value")
            .help(format!("pass it alone, as '%{name}%', or make it text")),
        );
        None
    }

    fn look_up(&mut self, name: &str, origin: &Origin) -> Option<Value> {
        crate::describe::notes::parameter(name);
        let here = || origin.narrow(&format!("%{name}%"));
        let Some(value) = self.resolved.get(name) else {
            self.faults.push(unknown(name, &here(), self.suggestions.among(self.parameters.keys())));
            return None;
        };
        if matches!(value.kind, Kind::Invalid) || self.is_past_limit {
            return None;
        }
        self.expanded_bytes +=
            value.bytes() + PIECE_BYTES * value.as_str().map_or(0, |text| text.split('%').count() - 1);
        let limit = if self.expanded_bytes > MAX_EXPANDED_MIB << 20 {
            format!("expand past the limit of {MAX_EXPANDED_MIB} MiB")
        } else if depth(value) > MAX_DEPTH {
            format!("nest deeper than the limit of {MAX_DEPTH} levels")
        } else {
            return Some(value.clone());
        };
        self.is_past_limit = true;
        self.faults.push(limit_passed(
            format!("parameters {limit}"),
            &here(),
            "use fewer parameters inside parameters",
        ));
        None
    }
}

pub fn unknown<'a>(name: &str, origin: &Origin, known: impl Iterator<Item = &'a String>) -> Diagnostic {
    let fault = Diagnostic::error(codes::UNKNOWN_PARAMETER, format!("there is no parameter `{name}`"))
        .at(origin, "unknown parameter");
    // Two escapes in a URL, such as `%40` and `%21`, enclose what looks like a name.
    let is_escape =
        name.starts_with(|c: char| c.is_ascii_digit()) && name.as_bytes().get(1).is_some_and(u8::is_ascii_hexdigit);
    if is_escape {
        return fault.help(format!("if these are percent signs, as in a URL, double them: `%%{name}%%`"));
    }
    fault.suggest(name, known, "define it under `parameters:`, or write `%%` for a percent sign")
}

fn unclosed_variable(text: &str, pieces: &[Piece], origin: &Origin) -> Option<Diagnostic> {
    let is_text = pieces.iter().any(|piece| matches!(piece, Piece::Text(text) if text.contains("%env(")));
    // Once resolved, an escaped one looks the same, but then the file doesn't show it so.
    let is_bare = |text: &str| text.contains("%env(") && !text.contains("%%env(");
    (is_text && is_bare(text) && origin.text().is_some_and(is_bare)).then(|| {
        Diagnostic::warning(codes::NO_EFFECT, "this is plain text, and reads no variable")
            .at(&origin.narrow("%env("), "no `%` closes this")
            .help("write `%env(NAME)%` without spaces, or `%%env(` for the text itself")
    })
}

/// A version such as `1.10` is easily taken for text.
fn respelt(name: &str, number: &Value, text: &str, origin: &Origin) -> Option<Diagnostic> {
    let written = number.scalar_text().filter(|written| written.trim() != text)?;
    let message = format!("the parameter `{name}` is a number, so `{written}` becomes `{text}` inside text");
    let warning = Diagnostic::warning(codes::PARAMETER_IN_TEXT, message)
        .at(&origin.narrow(&format!("%{name}%")), "used inside text here")
        .also(&number.origin, "its value");
    Some(warning.help(format!("write `{text}`, or make it text: '{written}' in YAML, `type=\"string\"` in XML")))
}

fn depth(value: &Value) -> usize {
    let mut deepest = 0;
    value.each_part(|part| deepest = deepest.max(depth(part) + 1));
    deepest
}
