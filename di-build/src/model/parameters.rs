//! Fills in `%name%`. A fault is recorded once, and leaves [`Kind::Invalid`] behind.

use std::borrow::Cow;

use di_source::{CollectVec, Diagnostic, KeyMap, KeySet, Origin, OriginExt, PushAll, limit_passed};

use super::definition::{Kind, Value};
use super::fault::Fault;
use super::lookups::Lookups;
use super::suggestions::Suggestions;
use super::text::{Piece, Template, Written};
use super::{codes, graph};

const MAX_EXPANDED_MIB: usize = 32;
/// Roughly what each `%` costs while a text is taken apart.
const PIECE_BYTES: usize = 256;
const MAX_DEPTH: usize = 64;

pub struct Resolver<'a> {
    parameters: Cow<'a, KeyMap<String, Value>>,
    lookups: Lookups,
    /// By the parameter's position.
    resolved: KeyMap<usize, Value>,
    expanded_bytes: usize,
    passed_limit: Option<Fault>,
    suggestions: Suggestions,
    pub faults: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    pub fn new(parameters: Cow<'a, KeyMap<String, Value>>, lookups: &Lookups) -> Self {
        Self {
            lookups: lookups.clone(),
            parameters,
            resolved: KeyMap::new(),
            expanded_bytes: 0,
            passed_limit: None,
            suggestions: Suggestions::default(),
            faults: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn resolve(&mut self, value: &mut Value) {
        for position in self.used_by(value) {
            self.prepare(position);
        }
        self.substitute(value);
    }

    pub fn parameter(&mut self, name: &str) -> Option<Value> {
        let position = self.parameters.get_index_of(name)?;
        self.prepare(position);
        self.resolved.get(&position).cloned()
    }

    /// For a class or a path, which must be known at build time.
    pub fn text(&mut self, written: &Written) -> Result<String, Fault> {
        let mut value = Value::new(Kind::Text(written.text.as_str().into()), &written.origin);
        self.resolve(&mut value);
        if let Kind::Invalid(fault) = value.kind {
            return Err(fault);
        }
        match value.template().and_then(Template::literal) {
            Some(text) => Ok(text.to_owned()),
            None => Err(self.fail(
                Diagnostic::error(codes::PARAMETER_IN_TEXT, "this must be text that is known at build time")
                    .at(&written.origin, format!("this is {}", value.describe()))
                    .help("use a parameter that holds plain text; to choose a service at run time, use `select`"),
            )),
        }
    }

    fn fail(&mut self, fault: Diagnostic) -> Fault {
        self.faults.push(fault.clone());
        fault.into()
    }

    /// The parameter that a piece names. One that is called `setting(…)` comes before the setting.
    fn name_in<'p>(&self, piece: &'p Piece) -> Option<Cow<'p, str>> {
        match piece {
            Piece::Parameter(name) => Some(name.into()),
            Piece::Setting(path) => {
                Some(format!("setting({path})")).filter(|it| self.parameters.contains_key(it)).map(Cow::from)
            }
            _ => None,
        }
    }

    /// The positions of the parameters that a value names.
    fn used_by(&self, value: &Value) -> Vec<usize> {
        let mut positions = Vec::new();
        let mut add = |template: &Template| {
            for piece in template.pieces() {
                positions.push_all(self.name_in(piece).and_then(|name| self.parameters.get_index_of(&*name)));
            }
        };
        value.walk(&mut |part| match &part.kind {
            Kind::Text(template) => add(template),
            Kind::Map(entries) => entries.iter().for_each(|(key, _)| add(&key.text)),
            _ => {}
        });
        positions
    }

    /// Resolves a parameter after those it uses. The stack is explicit, since a chain may be long.
    fn prepare(&mut self, position: usize) {
        if self.resolved.contains_key(&position) {
            return;
        }
        let mut path: KeySet<usize> = KeySet::new();
        let mut pending = vec![vec![position]];
        while let Some(siblings) = pending.last_mut() {
            let Some(next) = siblings.pop() else {
                pending.pop();
                if let Some(finished) = path.pop().filter(|it| !self.resolved.contains_key(it)) {
                    let mut value = self.parameters[finished].clone();
                    self.substitute(&mut value);
                    self.resolved.insert(finished, value);
                }
                continue;
            };
            if self.resolved.contains_key(&next) {
                continue;
            }
            match path.insert_full(next) {
                (_, true) => pending.push(self.used_by(&self.parameters[next])),
                (start, false) => self.fail_cycle(&path.iter().skip(start).copied().collect_vec()),
            }
        }
    }

    fn fail_cycle(&mut self, members: &[usize]) {
        let found = members.iter().filter_map(|&at| self.parameters.get_index(at));
        let steps = found.map(|(name, value)| (name.as_str(), &value.origin)).collect_vec();
        let cycle = graph::cycle_error("parameters", &steps);
        let fault = self.fail(cycle.help("give one of them a value of its own"));
        for &at in members {
            self.resolved.insert(at, Value::new(Kind::Invalid(fault.clone()), &self.parameters[at].origin));
        }
    }

    fn substitute(&mut self, value: &mut Value) {
        if let Kind::Map(entries) = &mut value.kind {
            for (key, _) in entries.iter_mut().filter(|(key, _)| key.text.percent_signs() > 0) {
                // `faults` has the cause of an empty key.
                key.text = self.join(&key.text, &key.origin).unwrap_or_else(|_| "".into());
            }
        }
        let Some(template) = value.template().filter(|template| template.percent_signs() > 0) else {
            return value.each_part_mut(&mut |part| self.substitute(part));
        };
        self.warnings.push_all(unclosed(template, &value.origin, "env", "variable"));
        self.warnings.push_all(unclosed(template, &value.origin, "setting", "setting"));
        let only = if let [only] = template.pieces() { self.name_in(only) } else { None };
        let resolved = match only {
            Some(name) => self.look_up(&name, &value.origin).map(|found| Value {
                used_at: Some(value.origin.clone()),
                parameter: Some(name.into()),
                ..found
            }),
            None => self.join(template, &value.origin).map(|text| Value { kind: Kind::Text(text), ..value.clone() }),
        };
        *value = resolved.unwrap_or_else(|fault| Value::new(Kind::Invalid(fault), &value.origin));
    }

    /// It tries every piece, so that each unknown parameter is reported.
    fn join(&mut self, template: &Template, origin: &Origin) -> Result<Template, Fault> {
        let (mut joined, mut failure) = (Vec::new(), None);
        for piece in template.pieces() {
            match self.name_in(piece) {
                Some(name) => match self.pieces_of(&name, origin) {
                    Ok(pieces) => joined.push_all(pieces),
                    Err(fault) => failure = Some(fault),
                },
                None => joined.push(piece.clone()),
            }
        }
        match failure {
            Some(fault) => Err(fault),
            None => Ok(Template::joining(joined)),
        }
    }

    fn pieces_of(&mut self, name: &str, origin: &Origin) -> Result<Vec<Piece>, Fault> {
        let value = self.look_up(name, origin)?;
        let text = match &value.kind {
            Kind::Text(template) => return Ok(template.pieces().to_vec()),
            Kind::Int(number) => number.to_string(),
            Kind::Float(number) => {
                self.warnings.push_all(respelt(name, &value, &number.to_string(), origin));
                number.to_string()
            }
            Kind::Bool(_) => value.scalar_text().unwrap_or_default(),
            _ => return Err(self.fail(no_text(name, &value, origin))),
        };
        Ok(vec![Piece::Text(text)])
    }

    fn look_up(&mut self, name: &str, origin: &Origin) -> Result<Value, Fault> {
        self.lookups.parameter(name);
        let here = || origin.narrow(&format!("%{name}%"));
        let Some(value) = self.parameters.get_index_of(name).and_then(|position| self.resolved.get(&position)) else {
            return Err(self.fail(unknown(name, &here(), self.suggestions.among(self.parameters.keys()))));
        };
        if let (Kind::Invalid(fault), _) | (_, Some(fault)) = (&value.kind, &self.passed_limit) {
            return Err(fault.clone());
        }
        self.expanded_bytes += value.bytes() + PIECE_BYTES * value.template().map_or(0, Template::percent_signs);
        let limit = if self.expanded_bytes > MAX_EXPANDED_MIB << 20 {
            format!("expand past the limit of {MAX_EXPANDED_MIB} MiB")
        } else if depth(value) > MAX_DEPTH {
            format!("nest deeper than the limit of {MAX_DEPTH} levels")
        } else {
            return Ok(value.clone());
        };
        let way_out = "use fewer parameters inside parameters";
        let fault = self.fail(limit_passed(format!("parameters {limit}"), &here(), way_out));
        self.passed_limit = Some(fault.clone());
        Err(fault)
    }
}

fn no_text(name: &str, value: &Value, origin: &Origin) -> Diagnostic {
    let message = format!("the parameter `{name}` is {}, which can't be part of a text", value.describe());
    Diagnostic::error(codes::PARAMETER_IN_TEXT, message)
        .at(&origin.narrow(&format!("%{name}%")), "used inside text here")
        .also(&value.origin, "its value")
        .help(format!("pass it alone, as '%{name}%', or make it text"))
}

pub fn unknown<'a>(name: &str, origin: &Origin, known: impl Iterator<Item = &'a String>) -> Diagnostic {
    let fault = Diagnostic::error(codes::UNKNOWN_PARAMETER, format!("there is no parameter `{name}`"))
        .at(origin, "unknown parameter");
    // Two escapes in a URL, such as `%40` and `%21`, enclose what looks like a name.
    let is_escape =
        name.starts_with(|c: char| c.is_ascii_digit()) && name.as_bytes().get(1).is_some_and(u8::is_ascii_hexdigit);
    if let Some(path) = ["settings(", "config("].iter().find_map(|start| name.strip_prefix(start)) {
        return fault.help(format!("for a setting, write `%setting({path}%`"));
    }
    if is_escape {
        return fault.help(format!("if these are percent signs, as in a URL, double them: `%%{name}%%`"));
    }
    fault.suggest(name, known, "define it under `parameters:`, or write `%%` for a percent sign")
}

/// `word` is `env` or `setting`, and `what` the thing that it reads.
fn unclosed(template: &Template, origin: &Origin, word: &str, what: &str) -> Option<Diagnostic> {
    let start = format!("%{word}(");
    let is_text = template.pieces().iter().any(|piece| matches!(piece, Piece::Text(text) if text.contains(&start)));
    // Once resolved, an escaped one looks the same, but then the file doesn't show it so.
    let is_bare = |text: &str| text.contains(&start) && !text.contains(&format!("%{start}"));
    let is_written_so = || origin.span().is_some_and(|(source, range)| is_bare(&source.text()[range]));
    (is_text && is_bare(template) && is_written_so()).then(|| {
        Diagnostic::warning(codes::NO_EFFECT, format!("this is plain text, and reads no {what}"))
            .at(&origin.narrow(&start), "no `%` closes this")
            .help(format!("write `{start}NAME)%` without spaces, or `%{start}` for the text itself"))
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
    value.each_part(&mut |part| deepest = deepest.max(depth(part) + 1));
    deepest
}
