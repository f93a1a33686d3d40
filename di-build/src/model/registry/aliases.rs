//! The aliases, with shortcuts through their chains.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use di_source::KeyMap;

use crate::model::definition::Alias;
use crate::model::text::Id;

/// Aliases by id. Any change forgets the shortcuts.
#[derive(Clone, Default)]
pub struct Aliases {
    by_id: KeyMap<Id, Alias>,
    /// From a position to that of the last alias of its run, or to `None` in a cycle.
    shortcuts: RefCell<KeyMap<usize, Option<usize>>>,
}

impl Aliases {
    /// The position that repeating `next` ends at, unless it never ends. Each step is taken once for all callers, so
    /// that many uses of one long chain take linear time.
    pub fn last_of_run(&self, start: usize, next: impl Fn(&Alias) -> Option<usize>) -> Option<usize> {
        let mut shortcuts = self.shortcuts.borrow_mut();
        let (mut passed, mut at) = (Vec::new(), start);
        let last = loop {
            if let Some(&known) = shortcuts.get(&at) {
                break known;
            }
            shortcuts.insert(at, None);
            passed.push(at);
            match next(&self.by_id[at]) {
                Some(following) => at = following,
                None => break Some(at),
            }
        };
        shortcuts.extend(passed.into_iter().map(|position| (position, last)));
        last
    }
}

impl Deref for Aliases {
    type Target = KeyMap<Id, Alias>;

    fn deref(&self) -> &Self::Target {
        &self.by_id
    }
}

impl DerefMut for Aliases {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.shortcuts.take();
        &mut self.by_id
    }
}
