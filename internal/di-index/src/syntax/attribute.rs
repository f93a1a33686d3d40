//! An attribute, as tokens.

use std::rc::Rc;

use super::{Excerpt, Tokens};

/// One `name`, `name(…)` or `name = …`.
#[derive(Clone)]
pub struct Attribute {
    tokens: Rc<Tokens>,
    start: usize,
    /// The position after its path.
    arguments: usize,
    /// With its `#[…]`.
    pub written: Excerpt,
}

impl Attribute {
    /// The one in the brackets at this position, whose `#` is at `start`.
    pub fn at(tokens: &Tokens, start: usize, brackets: usize) -> Option<Self> {
        Self::of(Rc::new(tokens.inside(brackets)?), 0, tokens.span(start, brackets + 1))
    }

    fn of(tokens: Rc<Tokens>, start: usize, written: Excerpt) -> Option<Self> {
        let mut arguments = start;
        while !tokens.word(arguments).is_empty() || tokens.is_mark(arguments, b':') {
            arguments += 1;
        }
        (arguments > start).then_some(Self { tokens, start, arguments, written })
    }

    /// The last segment of its path.
    pub fn name(&self) -> &str {
        self.tokens.text(self.arguments - 1)
    }

    pub fn path(&self) -> Vec<String> {
        self.tokens.path(self.start).0
    }

    /// What is in its parentheses.
    pub fn list(&self) -> Option<Tokens> {
        self.tokens.inside(self.arguments)
    }

    /// The text after its `=`.
    pub fn value(&self) -> Option<String> {
        self.tokens.string(self.arguments + 1)
    }

    /// For a `cfg_attr` whose list is `list`, the attributes after its condition.
    pub fn conditional(&self, list: &Rc<Tokens>) -> Vec<Self> {
        let (mut found, mut comma) = (Vec::new(), list.find(0, b','));
        while comma < list.len() {
            found.extend(Self::of(Rc::clone(list), comma + 1, self.written.clone()));
            comma = list.find(comma + 1, b',');
        }
        found
    }
}
