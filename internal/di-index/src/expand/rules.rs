//! Reads a macro's rules.

use std::cell::OnceCell;

use super::fragments::{Fragment, tree_end};
use crate::syntax::{Excerpt, Kind, Tokens};

/// Brackets in a rule nest no deeper than this, since matching and transcribing recurse.
const MAX_NESTING: usize = 48;

pub struct Rule {
    pub pattern: Vec<Pattern>,
    text: Excerpt,
    /// Most rules are never taken.
    template: OnceCell<Option<Vec<Template>>>,
}

impl Rule {
    /// `None` if it isn't valid.
    pub fn template(&self) -> Option<&[Template]> {
        let read = || {
            let mut template = Vec::new();
            add_template(&self.text, MAX_NESTING, &mut template, &mut Vec::new())?;
            Some(template)
        };
        self.template.get_or_init(read).as_deref()
    }
}

pub enum Pattern {
    Token(String),
    /// With its opening bracket.
    Group(u8, Vec<Pattern>),
    Capture(String, Fragment),
    Repetition(Repetition<Pattern>),
}

pub enum Template {
    Text(Excerpt),
    /// `$name`, and where that is. If nothing was captured under the name, it belongs to a macro that this one defines.
    Variable(String, Excerpt),
    Repetition(Repetition<Template>),
}

/// `$(…) separator *`
pub struct Repetition<T> {
    pub parts: Vec<T>,
    /// Of all that is captured or used inside it.
    pub names: Vec<String>,
    /// Its tokens, of which an operator has several.
    pub separator: Vec<String>,
    pub least: usize,
    pub most: usize,
}

pub fn parse(body: &Excerpt) -> Option<Vec<Rule>> {
    let tokens = Tokens::of(body)?;
    let (mut rules, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        let pattern = pattern(&tokens.inside(at)?, MAX_NESTING, &mut Vec::new())?;
        rules.push(Rule { pattern, text: tokens.content(at + 3)?, template: OnceCell::new() });
        at += if tokens.is_mark(at + 4, b';') { 5 } else { 4 };
    }
    Some(rules)
}

/// The names that it captures are added to `names`.
fn pattern(tokens: &Tokens, nesting: usize, names: &mut Vec<String>) -> Option<Vec<Pattern>> {
    let (mut parts, mut at, nesting) = (Vec::new(), 0, nesting.checked_sub(1)?);
    while let Some(kind) = tokens.kind(at) {
        let is_dollar = kind == Kind::Mark(b'$');
        let part;
        (part, at) = match (kind, tokens.name(at + 1)) {
            (Kind::Group(open), _) => (Pattern::Group(open, pattern(&tokens.inside(at)?, nesting, names)?), at + 1),
            (_, Some(name)) if is_dollar && tokens.is_mark(at + 2, b':') => {
                names.push(name.to_owned());
                (Pattern::Capture(name.to_owned(), Fragment::named(tokens.word(at + 3))?), at + 4)
            }
            _ if is_dollar && tokens.is_group(at + 1, b'(') => {
                let mut inner_names = Vec::new();
                let inner = pattern(&tokens.inside(at + 1)?, nesting, &mut inner_names)?;
                names.extend_from_slice(&inner_names);
                let (repetition, end) = repetition(inner, inner_names, tokens, at + 2)?;
                (Pattern::Repetition(repetition), end)
            }
            _ => (Pattern::Token(tokens.text(at).to_owned()), at + 1),
        };
        parts.push(part);
    }
    Some(parts)
}

/// Brackets are only text here. The names that it uses are added to `names`.
fn add_template(text: &Excerpt, nesting: usize, parts: &mut Vec<Template>, names: &mut Vec<String>) -> Option<()> {
    if !text.text().contains('$') {
        parts.push(Template::Text(text.clone()));
        return Some(());
    }
    let (tokens, nesting) = (Tokens::of(text)?, nesting.checked_sub(1)?);
    let (mut at, mut copied) = (0, text.range.start);
    while let Some(token) = tokens.list.get(at) {
        let is_dollar = token.kind == Kind::Mark(b'$');
        at += 1;
        if let Some(content) = tokens.content(at - 1) {
            parts.push(Template::Text(text.at(copied..content.range.start)));
            add_template(&content, nesting, parts, names)?;
            copied = content.range.end;
        } else if let Some(name) = tokens.name(at).filter(|_| is_dollar) {
            parts.push(Template::Text(text.at(copied..token.start)));
            parts.push(Template::Variable(name.to_owned(), tokens.span(at - 1, at + 1)));
            names.push(name.to_owned());
            copied = tokens.list[at].end;
            at += 1;
        } else if is_dollar && tokens.is_group(at, b'(') {
            let (mut inner, mut inner_names) = (Vec::new(), Vec::new());
            add_template(&tokens.content(at)?, nesting, &mut inner, &mut inner_names)?;
            names.extend_from_slice(&inner_names);
            let (repetition, end) = repetition(inner, inner_names, &tokens, at + 1)?;
            parts.push(Template::Text(text.at(copied..token.start)));
            parts.push(Template::Repetition(repetition));
            (at, copied) = (end, tokens.list[end - 1].end);
        }
    }
    parts.push(Template::Text(text.at(copied..text.range.end)));
    Some(())
}

/// Reads what follows `$(…)` from `at` on, and returns its end too.
fn repetition<T>(parts: Vec<T>, names: Vec<String>, tokens: &Tokens, at: usize) -> Option<(Repetition<T>, usize)> {
    let bounds = |at: usize| match tokens.kind(at) {
        Some(Kind::Mark(b'*')) => Some((0, usize::MAX)),
        Some(Kind::Mark(b'+')) => Some((1, usize::MAX)),
        Some(Kind::Mark(b'?')) => Some((0, 1)),
        _ => None,
    };
    let first_end = tree_end(tokens, at)?;
    let is_operator = first_end == at + 1 && bounds(at).is_some();
    let operator = if is_operator { at } else { first_end };
    let (least, most) = bounds(operator)?;
    let mut separator = Vec::new();
    for position in at..operator {
        separator.push(tokens.text(position).to_owned());
    }
    Some((Repetition { parts, names, separator, least, most }, operator + 1))
}
