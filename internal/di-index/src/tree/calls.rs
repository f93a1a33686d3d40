//! The macro calls that couldn't be expanded, such as those of procedural macros. All that is known is their words.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use di_source::{CollectVec, KeyMap};

use crate::cfg::Gate;
use crate::ids::ItemId;
use crate::syntax::Excerpt;

pub struct MacroCall {
    pub path: Excerpt,
    pub arguments: Excerpt,
    /// Its rules, if they were found.
    pub rules: Option<Excerpt>,
    /// The heading of the impl that it is in.
    pub within: Option<Excerpt>,
    pub module: ItemId,
    pub file: Rc<Path>,
    pub gate: Gate,
}

impl MacroCall {
    pub fn mentions(&self, word: &str) -> bool {
        self.texts().any(|text| text.mentions(word))
    }

    pub fn each_word(&self, visit: &mut dyn FnMut(&str)) {
        for text in self.texts() {
            text.any_word(&mut |word| {
                visit(word);
                false
            });
        }
    }

    fn texts(&self) -> impl Iterator<Item = &Excerpt> {
        [Some(&self.arguments), self.rules.as_ref(), self.within.as_ref()].into_iter().flatten()
    }
}

/// The calls of one crate, by their words.
#[derive(Default)]
pub struct CallsByWord(RefCell<Words>);

#[derive(Default)]
struct Words {
    /// How many calls have been read.
    count: usize,
    positions: KeyMap<String, Vec<usize>>,
}

impl CallsByWord {
    /// `calls` may have grown since the last time.
    pub fn find(&self, calls: &[Rc<MacroCall>], word: &str) -> Vec<Rc<MacroCall>> {
        let Words { count, positions } = &mut *self.0.borrow_mut();
        for (position, call) in calls.iter().enumerate().skip(*count) {
            call.each_word(&mut |word| {
                let known = positions.entry(word.to_owned()).or_default();
                if known.last() != Some(&position) {
                    known.push(position);
                }
            });
        }
        *count = calls.len();
        positions.get(word).into_iter().flatten().map(|&position| Rc::clone(&calls[position])).collect_vec()
    }
}
