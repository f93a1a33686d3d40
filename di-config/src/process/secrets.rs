//! Keeps secrets out of diagnostics.
//!
//! A secret may share a line with the fault, or sit under a misspelt key. So in a tree with secrets every value counts
//! as one until a node that isn't secret takes it, and a diagnostic quotes no line that holds such a value.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use di_source::{CollectVec, MASK, OrderBy, OriginExt, PushAll};

use crate::tree::spec::Spec;
use crate::value::TreeValue;
use crate::{Diagnostic, Origin, Severity, Value, codes};

pub struct Exposure {
    has_secrets: bool,
    all: Vec<Origin>,
    cleared: Vec<Origin>,
    /// An anchor may put one value under both kinds of node.
    hidden: Vec<Origin>,
}

impl Exposure {
    pub fn new(root: &Spec, layers: &[Value]) -> Self {
        let has_secrets = root.has_secrets();
        let all = layers.iter().filter(|_| has_secrets).flat_map(origins).collect_vec();
        Self { has_secrets, all, cleared: Vec::new(), hidden: Vec::new() }
    }

    pub fn has_secrets(&self) -> bool {
        self.has_secrets
    }

    pub fn hide(&mut self, value: &Value) {
        // Null too: `password: #abc` is null.
        self.hidden.push_all(value.leaves().into_iter().map(|leaf| leaf.origin().clone()));
    }

    pub fn clear(&mut self, value: &Value) {
        // A list or a map where one value belongs may be a block of settings at the wrong depth.
        if self.has_secrets && !value.is_collection() {
            self.cleared.push_all(origins(value));
        }
    }

    pub fn protect(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        if !self.has_secrets || diagnostics.is_empty() {
            return diagnostics;
        }
        let cleared: HashSet<_> = self.cleared.iter().filter_map(start).collect();
        let unknown = self.all.iter().filter(|origin| start(origin).is_some_and(|start| !cleared.contains(&start)));
        let mut closed: HashMap<&str, HashSet<usize>> = HashMap::new();
        for (file, lines) in unknown.chain(&self.hidden).filter_map(lines) {
            closed.entry(file).or_default().extend(lines);
        }

        let is_exposing = |diagnostic: &Diagnostic| {
            let places = diagnostic.labels().iter().filter_map(|label| lines(label.origin())).collect_vec();
            // The lines between two labels may be shown too.
            let pairs = places.iter().flat_map(|one| places.iter().map(move |other| (one, other)));
            pairs.filter(|(one, other)| one.0 == other.0).any(|((file, one), (_, other))| {
                closed.get(file).is_some_and(|closed| (*one.start()..=*other.start()).any(|at| closed.contains(&at)))
            })
        };
        diagnostics.into_iter().map(|each| if is_exposing(&each) { unquoted(&each) } else { each }).collect_vec()
    }
}

fn origins(value: &Value) -> impl Iterator<Item = Origin> {
    value.leaves().into_iter().filter(|leaf| !leaf.is_null()).map(|leaf| leaf.origin().clone())
}

fn start(origin: &Origin) -> Option<(&str, usize)> {
    origin.span().map(|(source, range)| (source.name(), range.start))
}

fn lines(origin: &Origin) -> Option<(&str, RangeInclusive<usize>)> {
    let (source, range) = origin.span()?;
    let end = range.start + source.text()[range.clone()].trim_end().len();
    Some((source.name(), di_source::line_of(source, range.start)..=di_source::line_of(source, end)))
}

/// For a fault in a file that couldn't be read, where nothing tells the secrets from the rest.
pub fn without_content(old: &Diagnostic) -> Diagnostic {
    if old.code() != codes::SYNTAX {
        return unquoted(old);
    }
    let message = di_source::harmless_message(old).unwrap_or("the file's syntax is invalid");
    let help = di_source::harmless_help(old)
        .unwrap_or("in YAML, put text with punctuation in quotes; in XML, write `&amp;` for `&` and `&lt;` for `<`");
    let fault = Diagnostic::error(codes::SYNTAX, message).note("the line is not shown, as it may hold a secret");
    match old.labels().first() {
        Some(label) => fault.help(help).at(&label.origin().concealed(), "here"),
        None => fault.help(help),
    }
}

/// The same diagnostic, which names its places but doesn't show them.
fn unquoted(old: &Diagnostic) -> Diagnostic {
    let mut new = match old.severity() {
        Severity::Warning => Diagnostic::warning(old.code(), old.message()),
        _ => Diagnostic::error(old.code(), old.message()),
    };
    new = old.labels().iter().fold(new, |new, label| new.also(&label.origin().concealed(), label.text()));
    new = old.notes().iter().fold(new, Diagnostic::note);
    old.helps().iter().fold(new, Diagnostic::help)
}

/// A validation function's message, without the secrets that it was given.
pub fn scrubbed(message: String, value: &Value) -> String {
    let secrets = value.leaves().into_iter().filter(|leaf| leaf.is_secret()).filter_map(Value::spelling);
    let mut forms: Vec<String> = secrets.flat_map(|text| [text.escape_debug().to_string(), text]).collect_vec();
    forms.order_by(|form| std::cmp::Reverse(form.len()));
    let hidden = forms.iter().filter(|form| !form.is_empty()).fold(message, |text, form| text.replace(form, "\0"));
    hidden.replace('\0', MASK)
}
