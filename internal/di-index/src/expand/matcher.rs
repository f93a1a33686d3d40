//! Matches a call against a rule's pattern.
//!
//! rustc refuses a rule in which a token could either go on with a repetition or follow it. So a repetition takes all it
//! can, and nothing is tried twice.

use super::fragments::Fragment;
use super::rules::{Pattern, Repetition};
use crate::syntax::{Excerpt, Tokens};

pub enum Captured {
    One {
        text: Excerpt,
        fragment: Fragment,
        token_count: usize,
    },
    /// One for each turn of a repetition.
    Many(Vec<Captured>),
}

pub type Captures<'p> = Vec<(&'p str, Captured)>;

pub fn captures<'p>(pattern: &'p [Pattern], tokens: &Tokens) -> Option<Captures<'p>> {
    let mut captures = Captures::new();
    (sequence(pattern, tokens, 0, &mut captures)? == tokens.len()).then_some(captures)
}

/// Returns the position after what it matched.
fn sequence<'p>(pattern: &'p [Pattern], tokens: &Tokens, mut at: usize, found: &mut Captures<'p>) -> Option<usize> {
    for part in pattern {
        at = match part {
            Pattern::Token(text) if tokens.text(at) == text => at + 1,
            Pattern::Group(open, inner) if tokens.is_group(at, *open) => {
                found.append(&mut captures(inner, &tokens.inside(at)?)?);
                at + 1
            }
            Pattern::Token(_) | Pattern::Group(..) => return None,
            Pattern::Capture(name, fragment) => {
                let end = fragment.end(tokens, at)?;
                found.push((
                    name,
                    Captured::One { text: tokens.span(at, end), fragment: *fragment, token_count: end - at },
                ));
                end
            }
            Pattern::Repetition(repetition) => repeat(repetition, tokens, at, found)?,
        };
    }
    Some(at)
}

fn repeat<'p>(
    repetition: &'p Repetition<Pattern>,
    tokens: &Tokens,
    mut at: usize,
    found: &mut Captures<'p>,
) -> Option<usize> {
    let mut lists: Vec<Vec<Captured>> = Vec::new();
    lists.resize_with(repetition.names.len(), Vec::new);
    let mut turns = 0;
    while turns < repetition.most {
        let separator = if turns == 0 { &[][..] } else { &repetition.separator };
        if !(at..).zip(separator).all(|(position, text)| tokens.text(position) == text) {
            break;
        }
        let mut of_turn = Captures::new();
        match sequence(&repetition.parts, tokens, at + separator.len(), &mut of_turn) {
            Some(end) if end > at => at = end,
            _ => break,
        }
        // A turn captures each of the names once, in their order.
        for (list, (_, captured)) in lists.iter_mut().zip(of_turn) {
            list.push(captured);
        }
        turns += 1;
    }
    for (name, list) in repetition.names.iter().zip(lists) {
        found.push((name, Captured::Many(list)));
    }
    (turns >= repetition.least).then_some(at)
}
