//! The secrets that a run has met. Each is marked on its origin, so that no diagnostic quotes its line.
//!
//! A bundle's code can pass a secret on as plain text, so they are known by their content too.

use di_source::{CollectVec, Diagnostic, KeyMap, KeySet, MASK, OrderBy, Origin, OriginExt, PushAll, discretion};

use super::codes;
use super::definition::{Kind, Value};
use super::text::{Piece, Template};

/// A shorter part of a secret, such as `db` in a URL, would be found in too much other text.
const SHORTEST_PART: usize = 4;
/// What the codes of di-config start with.
const OF_SETTINGS: &str = "DI05";

#[derive(Clone, Debug, Default)]
pub struct Secrets {
    /// The longest first, since one may hold another.
    texts: Vec<String>,
    /// Those that builder calls have made, which have no file to be marked in.
    calls: Vec<Origin>,
    /// Whether a service file may have one. If it then can't be read, nothing tells which lines do.
    pub are_expected: bool,
}

impl Secrets {
    /// Adds a value, and the parameters and the defaults of variables that it is made from.
    pub fn add(&mut self, value: &Value, parameters: &KeyMap<String, Value>) {
        value.walk(&mut |part| self.add_part(part, 1));
        self.add_sources_of(value, parameters);
    }

    pub fn add_sources_of(&mut self, value: &Value, parameters: &KeyMap<String, Value>) {
        let (mut pending, mut seen) = (vec![value], KeySet::new());
        while let Some(value) = pending.pop() {
            pending.push_all(value.parts());
            let names = value.template().map_or(&[][..], Template::pieces).iter().flat_map(|piece| match piece {
                Piece::Parameter(name) => vec![name.clone()],
                Piece::Variable(variable) => variable.fallbacks(),
                Piece::Text(_) | Piece::Setting(_) => Vec::new(),
            });
            let new = names.filter(|name| !name.starts_with("kernel.") && seen.insert(name.clone()));
            for parameter in new.filter_map(|name| parameters.get(&name)) {
                parameter.walk(&mut |part| self.add_part(part, SHORTEST_PART));
                pending.push(parameter);
            }
        }
        self.texts.order_by(|text| std::cmp::Reverse(text.len()));
    }

    fn add_part(&mut self, value: &Value, shortest: usize) {
        let spellings = match &value.kind {
            Kind::Map(entries) => {
                let keys = entries.iter().map(|(key, _)| key).filter(|key| key.origin.secret_around().is_some());
                return self
                    .texts
                    .push_all(keys.map(|key| key.text.to_string()).filter(|it| it.len() >= SHORTEST_PART));
            }
            Kind::List(_) => return,
            Kind::Text(text) if !only_names_things(text) => {
                vec![Some(text.to_string()), text.literal().map(str::to_owned)]
            }
            Kind::Int(number) => vec![Some(number.to_string()), value.scalar_text()],
            Kind::Float(_) => vec![value.scalar_text()],
            // A secret that starts with `@` is read as one of these.
            Kind::Reference(id, _) => vec![Some(id.to_string())],
            Kind::Expression { code, .. } => vec![Some(code.clone())],
            _ => Vec::new(),
        };
        value.origin.mark_secret();
        self.calls.push_all(value.origin.is_call().then(|| value.origin.clone()));
        self.texts.push_all(spellings.into_iter().flatten().filter(|text| text.len() >= shortest));
    }

    pub fn texts(&self) -> &[String] {
        &self.texts
    }

    /// Whether nothing of a value may be shown.
    pub fn covers(&self, value: &Value) -> bool {
        let text = match &value.kind {
            Kind::Text(text) if !only_names_things(text) => text.to_string(),
            Kind::Int(number) => number.to_string(),
            Kind::Bool(_) | Kind::Float(_) => value.scalar_text().unwrap_or_default(),
            Kind::Reference(..) | Kind::Expression { .. } => return value.origin.holds_secret(),
            Kind::Map(entries) => return entries.iter().any(|(key, _)| key.origin.secret_around().is_some()),
            _ => return false,
        };
        value.origin.holds_secret() || self.texts.contains(&text) || self.calls.contains(&value.origin)
    }

    pub fn hide(&self, text: &str) -> String {
        replace_all(text, self.texts.iter().cloned())
    }

    /// For a message, which quotes values and lines of source.
    pub fn hide_in_message(&self, message: &str) -> String {
        let long = self.texts.iter().filter(|text| text.len() >= SHORTEST_PART);
        replace_all(message, long.flat_map(|text| [text.escape_debug().to_string(), text.clone()]))
    }

    /// The diagnostic as it may be shown. It may have been made before a secret in it was known to be one.
    pub fn discreet(&self, diagnostic: Diagnostic) -> Diagnostic {
        use di_source::codes::{DUPLICATE_KEY, SYNTAX};

        if self.are_expected && [SYNTAX, DUPLICATE_KEY].contains(&diagnostic.code()) {
            return discretion::without_content(diagnostic);
        }
        // These are about a name in `%env(…)%` or `%setting(…)%`, and those of settings are discreet already.
        let code = diagnostic.code();
        let quotes_names = [codes::INVALID_ENV, codes::SETTING].contains(&code) || code.starts_with(OF_SETTINGS);
        let own =
            diagnostic.labels().first().and_then(|label| label.origin().secret_around()).filter(|_| !quotes_names);
        let own = own.filter(|written| !only_names_a_setting(written)).unwrap_or_default().to_owned();
        if self.texts.is_empty() && own.is_empty() {
            return diagnostic;
        }
        let diagnostic = discretion::reworded(diagnostic, &|text| self.hide_in_message(&without_parts_of(&own, text)));
        // A line of Rust may have a secret too.
        let rendered = diagnostic.to_string();
        if self.hide_in_message(&rendered) == rendered { diagnostic } else { discretion::unquoted(diagnostic) }
    }
}

/// Masks what a message quotes of a secret, such as the `b` that `a%b%c` seems to name.
fn without_parts_of(secret: &str, message: &str) -> String {
    let is_part = |quoted: &str| {
        let core = quoted.trim_matches(['%', '@', '!', '?', '\'', '"']);
        !core.is_empty() && secret.contains(core)
    };
    let pieces = message.split('`').enumerate().map(|(at, it)| if at % 2 == 1 && is_part(it) { MASK } else { it });
    pieces.collect_vec().join("`")
}

/// Whether text is only `%name%`, `%env(NAME)%` or `%setting(path)%`, which gives nothing away.
fn only_names_things(text: &Template) -> bool {
    !text.pieces().iter().any(|piece| matches!(piece, Piece::Text(_)))
}

fn only_names_a_setting(written: &str) -> bool {
    Template::parse(written.trim_matches(['\'', '"']).to_owned()).as_setting().is_some()
}

pub fn replace_all(text: &str, secrets: impl Iterator<Item = String>) -> String {
    // In two steps, so that no secret is found in the mask of another.
    const MARK: &str = "\u{e000}";
    let marked = secrets.fold(text.replace(MASK, MARK), |text, secret| text.replace(&secret, MARK));
    marked.replace(MARK, MASK)
}
