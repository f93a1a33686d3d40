//! Reads `use` and `extern crate`.

use std::rc::Rc;

use super::attributes::Attributes;
use super::{MacroScope, Place, Reader};
use crate::syntax::{Excerpt, RawItem, Tokens};
use crate::tree::{Import, ItemKind};

/// Braces in a `use` nest no deeper than this.
const MAX_NESTING: usize = 64;

/// One end of a `use`.
struct Leaf {
    path: Vec<String>,
    is_absolute: bool,
    /// The name that it gives, and where that is. `None` for a glob.
    name: Option<(String, Excerpt)>,
}

impl Reader<'_> {
    pub(super) fn add_use(&self, place: &Place, scope: &MacroScope, item: &RawItem<'_>) {
        let visibility = self.visibility_of(place, item);
        for Leaf { path, is_absolute, name } in leaves(item) {
            let textual = if let [only] = path.as_slice() { scope.nearest(only) } else { None };
            let import = Rc::new(Import { path, is_absolute, visibility, gate: place.gate.clone() });
            let Some((name, written)) = name else {
                self.content(place).globs.push(import);
                continue;
            };
            // So a macro that has only been in scope below its definition gets a path.
            if let Some(found) = textual {
                self.declare(place, written, visibility, ItemKind::Macro(found));
            }
            self.content(place).imports.entry(name).or_default().push(import);
        }
    }

    /// The names that a `use` would give.
    pub(super) fn names_of_use(item: &RawItem<'_>) -> Vec<String> {
        leaves(item).into_iter().filter_map(|leaf| Some(leaf.name?.0)).collect()
    }

    pub(super) fn add_extern_crate(&self, place: &Place, item: &RawItem<'_>, attributes: &Attributes) {
        let Some(original) = item.tokens.name(item.name) else { return };
        let is_own = original == "self";
        let import = Import {
            path: vec![if is_own { "crate" } else { original }.to_owned()],
            is_absolute: !is_own,
            visibility: self.visibility_of(place, item),
            gate: place.gate.clone(),
        };
        let renamed = item.tokens.name(item.name + 2).filter(|_| item.tokens.word(item.name + 1) == "as");
        self.content(place).imports.entry(renamed.unwrap_or(original).to_owned()).or_default().push(Rc::new(import));
        if attributes.has("macro_use") && !is_own {
            self.tree.macro_crates.borrow_mut().push(original.to_owned());
        }
    }
}

fn leaves(item: &RawItem<'_>) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    add_leaves(item.tokens, item.name, &Leaf { path: Vec::new(), is_absolute: false, name: None }, 0, &mut leaves);
    leaves
}

fn add_leaves(tokens: &Tokens, at: usize, prefix: &Leaf, nesting: usize, leaves: &mut Vec<Leaf>) {
    let (segments, end) = tokens.path(at);
    let mut leaf =
        Leaf { path: prefix.path.clone(), is_absolute: prefix.is_absolute || tokens.is_pair(at, b"::"), name: None };
    // The `self` of `use mail::{self}` adds no segment.
    if prefix.path.is_empty() || segments != ["self"] {
        leaf.path.extend_from_slice(&segments);
    }
    let next = if tokens.is_pair(end, b"::") { end + 2 } else { end };
    if tokens.is_mark(next, b'*') {
        leaves.push(leaf);
    } else if let Some(group) = tokens.inside(next).filter(|_| nesting < MAX_NESTING) {
        let mut start = 0;
        while start < group.len() {
            add_leaves(&group, start, &leaf, nesting + 1, leaves);
            start = group.find(start, b',') + 1;
        }
    } else if end > at {
        let (name, position) = match tokens.word(end) {
            "as" => (tokens.name(end + 1).map(str::to_owned), end + 1),
            _ => (leaf.path.last().cloned(), end - 1),
        };
        if let Some(name) = name.filter(|name| name != "_") {
            leaves.push(Leaf { name: Some((name, tokens.span(position, position + 1))), ..leaf });
        }
    }
}
