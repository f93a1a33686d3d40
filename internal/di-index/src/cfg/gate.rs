//! Under which `cfg`s an item is compiled.

use std::rc::Rc;

use di_source::{CollectVec, OrderBy, Origin};

use super::{Flag, Formula};
use crate::answer::Answer;
use crate::syntax::Excerpt;

/// Every choice among this many flags is tried. Further ones in the same condition are tried only one by one.
const MAX_COMBINED_FLAGS: usize = 6;

/// The flags that are on. All others are taken to be off.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct World(pub Vec<Flag>);

impl World {
    pub fn has(&self, flag: &Flag) -> bool {
        self.0.contains(flag)
    }

    /// The same, with each of these flags the other way.
    pub fn flipped(&self, flags: &[Flag]) -> Self {
        let kept = self.0.iter().filter(|flag| !flags.contains(flag));
        Self(kept.chain(flags.iter().filter(|flag| !self.has(flag))).cloned().collect_vec())
    }
}

/// All conditions on an item and around it. The default always holds.
#[derive(Clone, Default)]
pub struct Gate(Option<Rc<Condition>>);

struct Condition {
    formula: Formula,
    flags: Vec<Flag>,
    /// The innermost `cfg`.
    written: Excerpt,
}

impl Gate {
    pub fn and(&self, formula: Formula, written: &Excerpt) -> Self {
        let formula = match (&self.0, formula) {
            (_, Formula::Is(true)) => return self.clone(),
            (Some(outer), formula) => Formula::all(vec![outer.formula.clone(), formula]),
            (None, formula) => formula,
        };
        let mut flags = Vec::new();
        formula.add_flags(&mut flags);
        Self(Some(Rc::new(Condition { formula, flags, written: written.clone() })))
    }

    pub fn is_always_open(&self) -> bool {
        self.0.is_none()
    }

    /// Whether both are the same `cfg`s, and not only equal ones.
    pub fn is_same(&self, other: &Self) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    pub fn formula(&self) -> Formula {
        self.0.as_ref().map_or(Formula::Is(true), |it| it.formula.clone())
    }

    pub fn flags(&self) -> &[Flag] {
        self.0.as_ref().map_or(&[], |it| &it.flags)
    }

    pub fn origin(&self) -> Origin {
        self.0.as_ref().map(|it| it.written.origin()).unwrap_or_default()
    }

    pub fn holds_in(&self, world: &World) -> bool {
        self.0.as_ref().is_none_or(|it| it.formula.holds(&|flag| world.has(flag)))
    }

    /// `Unknown` if it holds only with flags of a dependency that may be on.
    pub fn presence(&self, world: &World) -> Answer {
        if self.holds_in(world) {
            return Answer::Yes;
        }
        Answer::unknown_if(!self.changes(world, &Flag::is_hidden).is_empty())
    }

    pub fn can_hold(&self) -> bool {
        let world = World::default();
        self.holds_in(&world) || !self.changes(&world, &|_| true).is_empty()
    }

    /// Each least set of these flags with which the other way it would give the other answer.
    pub fn changes(&self, world: &World, is_free: &dyn Fn(&Flag) -> bool) -> Vec<Vec<Flag>> {
        let free: Vec<&Flag> = self.flags().iter().filter(|flag| is_free(flag)).collect_vec();
        let (combined, single) = free.split_at(free.len().min(MAX_COMBINED_FLAGS));
        let mut choices: Vec<Vec<Flag>> = single.iter().map(|&flag| vec![flag.clone()]).collect_vec();
        for bits in 1..1_usize << combined.len() {
            let chosen = (0..combined.len()).filter(|at| bits >> at & 1 == 1);
            choices.push(chosen.map(|at| combined[at].clone()).collect_vec());
        }
        choices.order_by(Vec::len);

        let (holds, mut least): (_, Vec<Vec<Flag>>) = (self.holds_in(world), Vec::new());
        for choice in choices {
            let is_larger = least.iter().any(|smaller| smaller.iter().all(|flag| choice.contains(flag)));
            if !is_larger && self.holds_in(&world.flipped(&choice)) != holds {
                least.push(choice);
            }
        }
        least
    }
}
