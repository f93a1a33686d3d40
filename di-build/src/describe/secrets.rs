//! Keeps the bundles' secret settings out of the description, wherever they have been copied.
//!
//! A bundle's code can pass a secret on as plain text, so secrets are known by their content as well as by their place.

use std::collections::HashSet;

use di_source::{CollectVec, Kind as Plain, OrderBy, Origin, PushAll, Value as Node};
use proc_macro2::{Literal, TokenStream, TokenTree};

use super::BundleFacts;
use crate::model::definition::{Kind, Value};
use crate::model::registry::Registry;
use crate::model::text::{Piece, Template};

pub const MASK: &str = "<secret>";
/// A shorter part of a secret, such as `db` in a URL, would be found in too much other text.
const SHORTEST_PART: usize = 4;

#[derive(Default)]
pub struct Secrets {
    places: Vec<Origin>,
    /// The longest first, since one may hold another.
    texts: Vec<String>,
}

impl Secrets {
    pub fn find(written: &Registry, bundles: &[BundleFacts]) -> Self {
        let mut secrets = Self::default();
        let leaves_of = |key: &'static str| {
            written.sections.iter().filter(move |it| it.key == key).flat_map(|section| leaves(&section.value))
        };
        // Nothing tells a faulty bundle's secrets from its other settings.
        let unsorted = bundles.iter().filter(|bundle| bundle.settings.is_none() && bundle.has_secrets);
        let mut sources: Vec<Value> = unsorted.flat_map(|bundle| leaves_of(bundle.key)).map(Value::from).collect_vec();

        let merged = bundles.iter().filter_map(|bundle| bundle.settings.as_ref());
        let known = merged.flat_map(|merged| leaves(&merged.value)).filter(|leaf| leaf.is_secret());
        for secret in known.map(Value::from) {
            secrets.add(&secret, 1);
            sources.push(secret);
        }
        let in_files = bundles.iter().flat_map(|bundle| leaves_of(bundle.key)).map(Value::from);
        let as_written = in_files.chain(written.parameters.values().cloned());
        sources.push_all(as_written.filter(|value| secrets.places.contains(&value.origin)));
        secrets.add_parameters(sources, written);
        secrets.texts.order_by(|text| std::cmp::Reverse(text.len()));
        secrets
    }

    /// Adds the parameters and the defaults of variables that these values are made from.
    fn add_parameters(&mut self, mut pending: Vec<Value>, written: &Registry) {
        let mut seen = HashSet::new();
        while let Some(value) = pending.pop() {
            pending.push_all(value.parts().into_iter().cloned());
            let names = value.template().map_or(&[][..], Template::pieces).iter().flat_map(|piece| match piece {
                Piece::Parameter(name) => vec![name.clone()],
                Piece::Variable(variable) => variable.fallbacks(),
                Piece::Text(_) => Vec::new(),
            });
            let new = names.filter(|name| !name.starts_with("kernel.") && seen.insert(name.clone()));
            for parameter in new.filter_map(|name| written.parameters.get(&name)) {
                parameter.walk(&mut |part| self.add(part, SHORTEST_PART));
                pending.push(parameter.clone());
            }
        }
    }

    fn add(&mut self, value: &Value, shortest: usize) {
        self.places.push_all(value.origin.file().map(|_| value.origin.clone()));
        let spellings = match &value.kind {
            Kind::Text(text) if !only_names_things(text) => {
                vec![Some(text.to_string()), text.literal().map(str::to_owned)]
            }
            Kind::Int(number) => vec![Some(number.to_string()), value.scalar_text()],
            Kind::Float(_) => vec![value.scalar_text()],
            _ => Vec::new(),
        };
        self.texts.push_all(spellings.into_iter().flatten().filter(|text| text.len() >= shortest));
    }

    /// Whether nothing of a value may be shown.
    pub fn covers(&self, value: &Value) -> bool {
        let text = match &value.kind {
            Kind::Text(text) if !only_names_things(text) => text.to_string(),
            Kind::Int(number) => number.to_string(),
            Kind::Bool(_) | Kind::Float(_) => value.scalar_text().unwrap_or_default(),
            _ => return false,
        };
        self.texts.contains(&text) || self.places.contains(&value.origin)
    }

    pub fn hide(&self, text: &str) -> String {
        replace_all(text, self.texts.iter().cloned())
    }

    /// For a message, which quotes values and lines of source.
    pub fn hide_in_message(&self, message: &str) -> String {
        let long = self.texts.iter().filter(|text| text.len() >= SHORTEST_PART);
        replace_all(message, long.flat_map(|text| [text.escape_debug().to_string(), text.clone()]))
    }

    /// Masks the secrets in the literals of generated code.
    pub fn hide_in_code(&self, code: &str) -> String {
        let escaped = |text: &str| {
            let quoted = Literal::string(text).to_string();
            quoted[1..quoted.len() - 1].to_owned()
        };
        // Text with a variable in it is generated in pieces.
        let mut pieces = Vec::new();
        for secret in &self.texts {
            for piece in Template::from(secret.as_str()).pieces() {
                if let Piece::Text(text) = piece {
                    pieces.push(format!("\"{}\"", escaped(text)));
                }
            }
        }
        let mut ranges = Vec::new();
        if !self.texts.is_empty() {
            literals(code.parse().unwrap_or_default(), &mut ranges);
        }
        let mut shown = code.to_owned();
        for range in ranges.into_iter().rev() {
            let literal = &code[range.clone()];
            let number = literal.split(['u', 'i', 'f']).next().unwrap_or_default().replace('_', "");
            if pieces.iter().any(|piece| piece == literal) {
                shown.replace_range(range, &format!("\"{MASK}\""));
            } else if literal.starts_with('"') {
                shown.replace_range(range, &replace_all(literal, self.texts.iter().map(|text| escaped(text))));
            } else if self.texts.iter().any(|text| text.trim_start_matches('-') == number) {
                shown.replace_range(range, MASK);
            }
        }
        shown
    }
}

/// Whether text is only `%name%` or `%env(NAME)%`, which gives nothing away.
fn only_names_things(text: &Template) -> bool {
    !text.pieces().iter().any(|piece| matches!(piece, Piece::Text(_)))
}

fn replace_all(text: &str, secrets: impl Iterator<Item = String>) -> String {
    // In two steps, so that no secret is found in the mask of another.
    const MARK: &str = "\u{e000}";
    let marked = secrets.fold(text.to_owned(), |text, secret| text.replace(&secret, MARK));
    if marked == text { marked } else { marked.replace(MARK, MASK) }
}

fn leaves(node: &Node) -> Vec<&Node> {
    match node.kind() {
        Plain::List(items) => items.iter().flat_map(leaves).collect_vec(),
        Plain::Map(map) => map.iter().flat_map(|entry| leaves(entry.value())).collect_vec(),
        _ => vec![node],
    }
}

fn literals(tokens: TokenStream, ranges: &mut Vec<std::ops::Range<usize>>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => literals(group.stream(), ranges),
            TokenTree::Literal(literal) => ranges.push(literal.span().byte_range()),
            _ => {}
        }
    }
}
