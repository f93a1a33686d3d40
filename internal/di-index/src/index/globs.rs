//! Narrows down which glob imports may bring a name. Trying each takes quadratic time in a crate with many.

use std::rc::Rc;

use di_source::{CollectVec, KeyMap, OrderBy};

use super::Index;
use super::names::{Depth, Namespace};
use crate::ids::ItemId;
use crate::tree::Import;
use crate::ty::Name;

/// A module with at most this many globs needs no table.
const FEW: usize = 4;

/// Positions among one module's globs.
#[derive(Default)]
pub struct GlobTable {
    globs: Vec<Rc<Import>>,
    by_name: KeyMap<String, Vec<usize>>,
    /// The globs that may bring any name, since they pass on other globs.
    open: Vec<usize>,
}

impl Index {
    /// The globs that are worth trying, in order, where libraries aren't followed.
    pub(super) fn globs_for(&self, module: ItemId, name: &str) -> Vec<Rc<Import>> {
        let Some(table) = self.glob_table(module) else {
            return self.content(module).map(|content| content.globs.clone()).unwrap_or_default();
        };
        let mut positions = [table.by_name.get(name).map_or(&[][..], Vec::as_slice), &table.open].concat();
        positions.order_by(|&position| position);
        positions.into_iter().map(|position| Rc::clone(&table.globs[position])).collect_vec()
    }

    fn glob_table(&self, module: ItemId) -> Option<Rc<GlobTable>> {
        if module.is_in_library() || self.content(module)?.globs.len() <= FEW {
            return None;
        }
        if let Some(known) = self.memo.globs.borrow().get(&module) {
            return known.clone();
        }
        self.memo.globs.borrow_mut().insert(module, None);
        let mut table = GlobTable { globs: self.content(module)?.globs.clone(), ..GlobTable::default() };
        for (position, glob) in table.globs.iter().enumerate() {
            let Some(Name::Item(source)) = self.resolver(Depth::Local).import(module, glob, Namespace::Types) else {
                continue;
            };
            let Some(source) = self.content(source) else { continue };
            if source.globs.iter().any(|further| self.is_visible(further.visibility, module)) {
                table.open.push(position);
            } else {
                for name in source.items.keys().chain(source.imports.keys()) {
                    table.by_name.entry(name.clone()).or_default().push(position);
                }
            }
        }
        let table = Some(Rc::new(table));
        self.memo.globs.borrow_mut().insert(module, table.clone());
        table
    }
}
