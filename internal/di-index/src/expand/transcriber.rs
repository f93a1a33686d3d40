//! Fills a rule's template with what its pattern captured.

use super::CRATE_PREFIX;
use super::fragments::Fragment;
use super::matcher::{Captured, Captures};
use super::rules::{Repetition, Template};
use crate::syntax::{Excerpt, FRAGMENT_END, FRAGMENT_START, TextBuilder};

struct Transcriber<'c> {
    text: TextBuilder,
    /// What each name stands for. Inside a repetition, a later entry hides the list that it is from.
    names: Vec<(&'c str, &'c Captured)>,
    crate_number: usize,
    most_bytes: usize,
}

/// `None` if the template repeats otherwise than the pattern, or the text passes `most_bytes`.
pub fn transcribe(
    template: &[Template],
    captures: &Captures<'_>,
    crate_number: usize,
    most_bytes: usize,
) -> Option<Excerpt> {
    let mut transcriber = Transcriber { text: TextBuilder::default(), names: Vec::new(), crate_number, most_bytes };
    for (name, captured) in captures {
        transcriber.names.push((name, captured));
    }
    transcriber.add(template)?;
    Some(transcriber.text.finish())
}

impl<'c> Transcriber<'c> {
    fn add(&mut self, template: &'c [Template]) -> Option<()> {
        for part in template {
            match part {
                Template::Text(text) => self.text.copy(text),
                Template::Variable(name, written) => self.add_variable(name, written)?,
                Template::Repetition(repetition) => self.add_repetition(repetition)?,
            }
            if self.text.len() > self.most_bytes {
                return None;
            }
        }
        Some(())
    }

    fn captured(&self, name: &str) -> Option<&'c Captured> {
        self.names.iter().rfind(|(known, _)| *known == name).map(|(_, captured)| *captured)
    }

    fn add_variable(&mut self, name: &str, written: &Excerpt) -> Option<()> {
        self.text.add(" ");
        match self.captured(name) {
            Some(Captured::One { text, fragment, token_count }) => self.add_fragment(text, *fragment, *token_count),
            Some(Captured::Many(_)) => return None,
            None if name == "crate" => self.text.replace(written, &format!("{CRATE_PREFIX}{}", self.crate_number)),
            None => self.text.copy(written),
        }
        self.text.add(" ");
        Some(())
    }

    fn add_fragment(&mut self, text: &Excerpt, fragment: Fragment, token_count: usize) {
        let Some(letter) = fragment.letter() else { return self.text.copy(text) };
        // `$size * 2` doubles all of `1 + 1`.
        let (open, close) = if fragment == Fragment::Expression && token_count > 1 { ("(", ")") } else { ("", "") };
        self.text.add(&format!("{FRAGMENT_START}{letter}*/{open}"));
        self.text.copy(text);
        self.text.add(close);
        self.text.add(FRAGMENT_END);
    }

    fn add_repetition(&mut self, repetition: &'c Repetition<Template>) -> Option<()> {
        let mut lists: Vec<(&str, &[Captured])> = Vec::new();
        for name in &repetition.names {
            if let Some(Captured::Many(list)) = self.captured(name) {
                lists.push((name, list));
            }
        }
        let outer = self.names.len();
        for turn in 0..lists.first()?.1.len() {
            self.text.add(" ");
            if turn > 0 {
                self.text.add(&repetition.separator.concat());
                self.text.add(" ");
            }
            for &(name, list) in &lists {
                self.names.push((name, list.get(turn)?));
            }
            self.add(&repetition.parts)?;
            self.names.truncate(outer);
        }
        self.text.add(" ");
        Some(())
    }
}
