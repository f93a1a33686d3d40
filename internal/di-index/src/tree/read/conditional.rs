//! `cfg_if!` and `cfg_select!`. Knowing them spares most crates a question to Cargo.

use super::{Place, Reader};
use crate::cfg::Formula;
use crate::syntax::{Excerpt, Tokens};

/// A condition, where that was written, and the items under it.
struct Arm {
    condition: Formula,
    written: Excerpt,
    items: Excerpt,
}

impl Reader<'_> {
    /// The items of each arm that can be taken, each in its place. `None` if the call has another form.
    pub(super) fn arms(&self, place: &Place, name: &str, arguments: &Excerpt) -> Option<Vec<(Place, Excerpt)>> {
        let tokens = Tokens::of(arguments)?;
        let arms = if name == "cfg_if" { self.chain_of_ifs(&tokens)? } else { self.list_of_arms(&tokens)? };
        let (mut found, mut rest) = (Vec::new(), place.gate.clone());
        for Arm { condition, written, items } in arms {
            let gate = rest.and(condition.clone(), &written);
            if gate.can_hold() {
                found.push((Place { gate, ..place.clone() }, items));
            } else {
                self.note_absent_items(place, &items, &written);
            }
            rest = rest.and(!condition, &written);
        }
        Some(found)
    }

    /// `if #[cfg(a)] { … } else if #[cfg(b)] { … } else { … }`
    fn chain_of_ifs(&self, tokens: &Tokens) -> Option<Vec<Arm>> {
        let (mut arms, mut at) = (Vec::new(), 0);
        while tokens.word(at) == "if" {
            let condition = self.krate.cfg.condition(&tokens.inside(at + 2)?.inside(1)?, 0);
            arms.push(Arm { condition, written: tokens.span(at + 1, at + 3), items: tokens.content(at + 3)? });
            at += 5;
        }
        if at < tokens.len() {
            arms.push(Arm { condition: Formula::Is(true), written: tokens.span(at, at), items: tokens.content(at)? });
        }
        Some(arms)
    }

    /// `a => { … } b => { … } _ => { … }`
    fn list_of_arms(&self, tokens: &Tokens) -> Option<Vec<Arm>> {
        let (mut arms, mut at) = (Vec::new(), 0);
        while at < tokens.len() {
            let arrow = (at..tokens.len()).find(|&position| tokens.is_pair(position, b"=>"))?;
            let condition =
                if tokens.word(at) == "_" { Formula::Is(true) } else { self.krate.cfg.condition(tokens, at) };
            arms.push(Arm { condition, written: tokens.span(at, arrow), items: tokens.content(arrow + 2)? });
            at = arrow + if tokens.is_mark(arrow + 3, b',') { 4 } else { 3 };
        }
        Some(arms)
    }
}
