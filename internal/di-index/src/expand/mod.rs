//! Expands a call of a `macro_rules!` macro to text.
//!
//! Items have no hygiene, so text is enough. Fragments are recognised by their outline, and not parsed: rustc has the
//! last word on whether a call is valid.

mod fragments;
mod matcher;
mod rules;
#[cfg(test)]
mod tests;
mod transcriber;

use std::cell::{Cell, OnceCell};

use rules::Rule;

use crate::syntax::lexical::line_end;
use crate::syntax::{Excerpt, TextBuilder, Tokens};

/// `$crate` becomes this word, followed by the number that the macro was given.
pub const CRATE_PREFIX: &str = "__di_crate_";

/// rustc's own default.
pub const MAX_DEPTH: usize = 128;
/// For one written call, with all the calls in its expansion.
const MAX_EXPANDED_MIB: usize = 8;
/// What an expansion counts for besides its text, so that many empty ones reach the limit too.
const CALL_BYTES: usize = 256;

pub struct Macro {
    /// All its rules.
    pub body: Excerpt,
    crate_number: usize,
    /// `None` if they aren't valid.
    rules: OnceCell<Option<Vec<Rule>>>,
}

/// How much text the expansions of one written call may still make.
pub struct Budget(Cell<usize>);

impl Default for Budget {
    fn default() -> Self {
        Self(Cell::new(MAX_EXPANDED_MIB << 20))
    }
}

impl Macro {
    pub fn new(body: Excerpt, crate_number: usize) -> Self {
        Self { body, crate_number, rules: OnceCell::new() }
    }

    /// `None` if no rule matches, or the budget is spent.
    pub fn expand(&self, arguments: &Excerpt, budget: &Budget) -> Option<Excerpt> {
        budget.0.set(budget.0.get().checked_sub(CALL_BYTES)?);
        let rules = self.rules.get_or_init(|| rules::parse(&self.body)).as_ref()?;
        let first_match = |arguments: &Excerpt| {
            let tokens = Tokens::with_fragments(arguments)?;
            rules.iter().find_map(|rule| Some((rule, matcher::captures(&rule.pattern, &tokens)?)))
        };
        // Few macros mind whether documentation is there, so it counts as a comment at first.
        let (rule, captures) = first_match(arguments).or_else(|| first_match(&with_doc_attributes(arguments)))?;
        let expansion = transcriber::transcribe(rule.template()?, &captures, self.crate_number, budget.0.get());
        budget.0.set(expansion.as_ref().map_or(0, |text| budget.0.get().saturating_sub(text.range.len())));
        expansion
    }
}

/// The text with an attribute in place of each `///` line.
fn with_doc_attributes(arguments: &Excerpt) -> Excerpt {
    let bytes = &arguments.whole().as_bytes()[..arguments.range.end];
    let (mut made, mut copied) = (TextBuilder::default(), arguments.range.start);
    for (offset, _) in arguments.text().match_indices("///") {
        let start = arguments.range.start + offset;
        if start > copied && bytes[start - 1].is_ascii_whitespace() || start == arguments.range.start {
            made.copy(&arguments.at(copied..start));
            copied = line_end(bytes, start);
            made.replace(&arguments.at(start..copied), "#[doc = \"\"]");
        }
    }
    made.copy(&arguments.at(copied..arguments.range.end));
    made.finish()
}
